// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/crystallography/point_group.h"

#include "core/crystallography/cubic_symmetry.h"

namespace martensite {

namespace {

/// Takes the one, two or four largest components.
Orientation nearest_of_cube(const Orientation &q)
{
  const float w = std::abs(q.w), x = std::abs(q.x), y = std::abs(q.y), z = std::abs(q.z);
  // Each one's place by size. Of two equal ones, the first is the larger.
  const auto wins = [](float first, float second) { return static_cast<int>(first >= second); };
  const int wx = wins(w, x), wy = wins(w, y), wz = wins(w, z);
  const int xy = wins(x, y), xz = wins(x, z), yz = wins(y, z);
  const int places[4] = {3 - wx - wy - wz, 2 + wx - xy - xz, 1 + wy + xy - yz, wz + xz + yz};
  const auto [one, two, four] = cubic_alignments(q);
  const int count = four > std::max(one, two) ? 4 : two > one ? 2 : 1;
  constexpr float sizes[5] = {0.0F, 1.0F, 0.70710678F, 0.0F, 0.5F};
  const auto part = [&](int k, float own) {
    return std::copysign(sizes[count] * static_cast<float>(places[k] < count), own);
  };
  return {part(0, q.w), part(1, q.x), part(2, q.y), part(3, q.z)};
}

/// The hexagon's lie in the plane of w and z or in that of x and y, 30 degrees apart.
Orientation nearest_of_hexagon(const Orientation &q)
{
  const auto in_plane = [](float u, float v) {
    const float high = std::max(std::abs(u), std::abs(v)), low = std::min(std::abs(u), std::abs(v));
    const bool on_axis = high >= 0.8660254F * high + 0.5F * low, u_is_high = std::abs(u) == high;
    const float large = on_axis ? 1.0F : 0.8660254F, small = on_axis ? 0.0F : 0.5F;
    return std::pair{std::copysign(u_is_high ? large : small, u),
                     std::copysign(u_is_high ? small : large, v)};
  };
  const auto [w, z] = in_plane(q.w, q.z);
  const auto [x, y] = in_plane(q.x, q.y);
  return w * q.w + z * q.z >= x * q.x + y * q.y ? Orientation{w, 0.0F, 0.0F, z}
                                                : Orientation{0.0F, x, y, 0.0F};
}

}  // namespace

const PointGroup &PointGroup::cubic()
{
  static const PointGroup group = [] {
    PointGroup made;
    for (const Mat3 &rotation : cube_rotations())
      made.rotations[made.order++] = orientation_of(rotation);
    return made;
  }();
  return group;
}

const PointGroup &PointGroup::hexagonal()
{
  static const PointGroup group = [] {
    PointGroup made;
    for (int k = 0; k < 6; ++k) {
      const auto cosine = static_cast<float>(std::cos(k * pi / 6.0));
      const auto sine = static_cast<float>(std::sin(k * pi / 6.0));
      made.rotations[made.order++] = {cosine, 0.0F, 0.0F, sine};  // about c
      made.rotations[made.order++] = {0.0F, cosine, sine, 0.0F};  // half a turn across c
    }
    return made;
  }();
  return group;
}

Orientation PointGroup::search(const Orientation &q, const Orientation &target) const
{
  // inner(q s, target) = inner(s, q^-1 target)
  const Orientation between = product(reversed(q), target);
  return product(q, order == 12 ? nearest_of_hexagon(between) : nearest_of_cube(between));
}

}  // namespace martensite
