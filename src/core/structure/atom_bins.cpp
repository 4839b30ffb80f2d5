// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/structure/atom_bins.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace martensite {

namespace {

/// A float then holds each separation below 16 reaches exactly.
constexpr double steps_per_reach = 1 << 20;
/// In reaches. Atoms beyond it are moved to it, so that their cells have numbers.
constexpr double furthest = 1e12;
/// Along an axis with fewer cells, one search could meet the same storage twice.
constexpr int fewest_shared_cells = 32;

bool comes_first(const Vec3 &a, const Vec3 &b)
{
  return std::tie(a.v[0], a.v[1], a.v[2]) < std::tie(b.v[0], b.v[1], b.v[2]);
}

}  // namespace

Vec3 AtomBins::rounded(const Vec3 &position) const
{
  constexpr double most_steps = furthest * steps_per_reach;
  const double steps_per_length = steps_per_reach / reach;
  Vec3 point;
  for (int k = 0; k < 3; ++k) {
    const double steps = std::clamp(position[k] * steps_per_length, -most_steps, most_steps);
    point[k] = static_cast<double>(whole_part(steps)) / steps_per_reach;
  }
  return point;
}

void AtomBins::choose_axes(const std::vector<Vec3> &positions)
{
  Vec3 low = positions.empty() ? Vec3{} : positions[0], high = low;
  for (const Vec3 &position : positions) {
    for (int k = 0; k < 3; ++k) {
      low[k] = std::min(low[k], position[k]);
      high[k] = std::max(high[k], position[k]);
    }
  }
  const double most_cells = std::clamp(4.0 * static_cast<double>(positions.size()), 3e5, 2e9);
  double stored[3];
  for (int k = 0; k < 3; ++k) {
    axes[k] = {k == 0 ? 4.0 : 1.0};
    axes[k].first = axes[k].cell(rounded(low)[k]);
    axes[k].count = axes[k].cell(rounded(high)[k]) + 1;
    stored[k] = static_cast<double>(axes[k].count);
  }
  while (stored[0] * stored[1] * stored[2] > most_cells) {
    double &longest = *std::max_element(stored, stored + 3);
    longest = std::max<double>(std::ceil(0.5 * longest), fewest_shared_cells);
  }
  for (int k = 0; k < 3; ++k) axes[k].stored = static_cast<int>(stored[k]);
}

void AtomBins::fill(const std::vector<Vec3> &positions, int owned_count, double reach_to_use)
{
  reach = reach_to_use;
  choose_axes(positions);
  const auto count = static_cast<int>(positions.size());
  const BinView layout = view();

  // Counted two places up and advanced one place up, a cell's start ends in its own place.
  starts.assign(static_cast<std::size_t>(axes[0].stored) * axes[1].stored * axes[2].stored + 2, 0);
  std::vector<int> &cell_of = point_of;
  cell_of.resize(count);
  for (int i = 0; i < count; ++i) {
    const Vec3 point = rounded(positions[i]);
    cell_of[i] = layout.row_start(axes[1].cell(point[1]), axes[2].cell(point[2])) +
                 axes[0].place(axes[0].cell(point[0]));
    ++starts[cell_of[i] + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  source.resize(count);
  for (int i = 0; i < count; ++i) source[starts[cell_of[i] + 1]++] = i;
  starts.pop_back();

  points.resize(count);
  for (int p = 0; p < count; ++p) points[p] = rounded(positions[source[p]]);
  for (std::size_t cell = 0; cell + 1 < starts.size(); ++cell) {
    const int first = starts[cell], end = starts[cell + 1];
    if (end - first < 2 || std::is_sorted(&points[first], &points[end - 1] + 1, comes_first))
      continue;
    std::sort(&source[first], &source[end - 1] + 1, [&](int a, int b) {
      return comes_first(rounded(positions[a]), rounded(positions[b]));
    });
    for (int p = first; p < end; ++p) points[p] = rounded(positions[source[p]]);
  }

  owned.clear();
  owned.reserve(owned_count);
  for (int p = 0; p < count; ++p) {
    point_of[source[p]] = p;
    if (source[p] < owned_count) owned.push_back(p);
  }
}

std::size_t AtomBins::bytes() const
{
  return points.size() * sizeof(Vec3) +
         (starts.size() + source.size() + point_of.size() + owned.size()) * sizeof(int);
}

}  // namespace martensite
