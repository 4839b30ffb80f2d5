// SPDX-License-Identifier: GPL-2.0-or-later
// Sorts atoms into rows of cells, for the search of their nearest neighbours.
//
// Lengths are in units of the reach of that search, and are rounded so that the separation of two
// near atoms is exact in floats. The cells are fixed in space and the order within one follows from
// the positions. So a search gives the same bits however the atoms are divided among ranks.
#pragma once

#include "core/algebra/linear.h"

#include <cstdint>
#include <vector>

namespace martensite {

/// Without a call of the library, which the oldest instruction set would need.
MARTENSITE_INLINE std::int64_t whole_part(double x)
{
  const auto towards_zero = static_cast<std::int64_t>(x);
  return towards_zero - (x < static_cast<double>(towards_zero) ? 1 : 0);
}

/// The cells along one axis. If the atoms are spread too far, distant cells share their storage.
struct CellAxis {
  double cells_per_length = 1.0;
  std::int64_t first = 0, count = 1;
  int stored = 1;

  /// From 0 to count - 1, within the atoms' bounds.
  [[nodiscard]] MARTENSITE_INLINE std::int64_t cell(double x) const
  {
    return whole_part(x * cells_per_length) - first;
  }
  [[nodiscard]] MARTENSITE_INLINE std::int64_t clamped_cell(double x) const
  {
    const std::int64_t c = cell(x);
    if (c < 0) return 0;
    return c < count ? c : count - 1;
  }
  [[nodiscard]] MARTENSITE_INLINE int place(std::int64_t c) const
  {
    return static_cast<int>(c < stored ? c : c % stored);
  }
};

/// Points into AtomBins, or into a copy on a device.
struct BinView {
  const Vec3 *points = nullptr;
  const int *starts = nullptr;
  int count = 0;
  CellAxis axes[3];

  [[nodiscard]] MARTENSITE_INLINE int row_start(std::int64_t y, std::int64_t z) const
  {
    return (axes[2].place(z) * axes[1].stored + axes[1].place(y)) * axes[0].stored;
  }

  /// Calls visit(first, end) for runs of points, among which are all between these corners. Those
  /// come by their cell in z, their cell in y, and then by x, y and z.
  template <class Visit>
  MARTENSITE_INLINE void each_run(const Vec3 &low, const Vec3 &high, const Visit &visit) const
  {
    const std::int64_t x_first = axes[0].clamped_cell(low[0]),
                       y_first = axes[1].clamped_cell(low[1]);
    const std::int64_t x_last = axes[0].clamped_cell(high[0]),
                       y_last = axes[1].clamped_cell(high[1]);
    const std::int64_t z_last = axes[2].clamped_cell(high[2]);
    for (std::int64_t z = axes[2].clamped_cell(low[2]); z <= z_last; ++z) {
      for (std::int64_t y = y_first; y <= y_last; ++y) {
        const int *row = starts + row_start(y, z);
        for (std::int64_t x = x_first; x <= x_last;) {
          const int place = axes[0].place(x), left = axes[0].stored - place;
          const int cells = x_last - x < left ? static_cast<int>(x_last - x) + 1 : left;
          visit(row[place], row[place + cells]);
          x += cells;
        }
      }
    }
  }
};

/// A point is an owned atom or an image, numbered in the order of the cells.
class AtomBins {
 public:
  /// The first `owned_count` of the positions are the owned atoms.
  void fill(const std::vector<Vec3> &positions, int owned_count, double reach_to_use);

  [[nodiscard]] BinView view() const
  {
    return {points.data(), starts.data(), size(), {axes[0], axes[1], axes[2]}};
  }
  [[nodiscard]] int size() const { return static_cast<int>(points.size()); }
  [[nodiscard]] std::size_t bytes() const;

  /// The unit of `points`.
  double reach = 1.0;
  std::vector<Vec3> points;
  /// The first point of each cell, and then the number of points.
  std::vector<int> starts;
  /// For each point its place among the positions, and the reverse.
  std::vector<int> source, point_of;
  /// The points that are owned atoms, in ascending order.
  std::vector<int> owned;

 private:
  void choose_axes(const std::vector<Vec3> &positions);
  [[nodiscard]] Vec3 rounded(const Vec3 &position) const;

  CellAxis axes[3];
};

}  // namespace martensite
