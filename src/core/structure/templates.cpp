// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/structure/templates.h"

#include "core/structure/match.h"

#include <algorithm>

namespace martensite {

namespace {

using Point = Triple<float>;

/// Separates the edges of a template's tetrahedra, at most 1.09, from the next distance, 1.41.
bool touch(const Point &a, const Point &b)
{
  const float squared = inner(minus(a, b), minus(a, b));
  return squared > 0.0F && squared < 1.5F;
}

bool same_points(const std::vector<Point> &first, const std::vector<Point> &second)
{
  return std::is_permutation(
      first.begin(), first.end(), second.begin(),
      [](const Point &a, const Point &b) { return inner(minus(a, b), minus(a, b)) < 1e-4F; });
}

TriangleFrames frames_of(Structure structure)
{
  const std::vector<Point> points = points_of(structure);
  TriangleFrames frames;
  std::vector<std::vector<Point>> views;
  const auto add_if_new = [&](const Orientation &frame) {
    std::vector<Point> view(points.size());
    std::transform(points.begin(), points.end(), view.begin(),
                   [&](const Point &point) { return axes_of(frame, 1.0F).resolve(point); });
    for (const std::vector<Point> &known : views)
      if (same_points(view, known)) return;
    views.push_back(view);
    frames.crystal[frames.count++] = reversed(frame);
  };
  for (const Point &a : points)
    for (const Point &b : points)
      for (const Point &c : points)
        if (touch(a, b) && touch(b, c) && touch(c, a))
          add_if_new(matching::frame_of<OneLane>(a, b, c));
  return frames;
}

}  // namespace

std::vector<Triple<float>> points_of(Structure structure)
{
  const Template shape = template_of(structure);
  std::vector<Point> points(shape.representatives,
                            shape.representatives + shape.representative_count);
  const auto add_images = [&points](float Point::*component) {
    for (Point image : std::vector<Point>(points)) {
      if (image.*component == 0.0F) continue;
      image.*component = -(image.*component);
      points.push_back(image);
    }
  };
  add_images(&Point::x);
  if (shape.mirrored_in_y) add_images(&Point::y);
  add_images(&Point::z);
  return points;
}

const MatchTables &MatchTables::get()
{
  static const MatchTables tables = [] {
    MatchTables made;
    for (int place = 0; place < structure_count; ++place) {
      made.frames[place] = frames_of(structure_at(place));
      made.groups[place] = point_group_of(structure_at(place));
    }
    return made;
  }();
  return tables;
}

}  // namespace martensite
