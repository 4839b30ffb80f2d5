// SPDX-License-Identifier: GPL-2.0-or-later
// Leaves the long empty stretches out of an axis. One far atom would otherwise make every cell of a
// search huge, and every position in floats coarse.
#pragma once

#include <algorithm>
#include <vector>

namespace martensite {

class EmptyGaps {
 public:
  EmptyGaps() = default;
  /// It keeps `clearance` on each side of every one of these coordinates.
  EmptyGaps(std::vector<double> coordinates, double clearance);

  /// No two coordinates are further apart after this than before.
  [[nodiscard]] double closed(double x) const
  {
    if (gaps.empty() || !(x > gaps.front().start)) return x;
    const Gap &gap = *std::prev(std::partition_point(
        gaps.begin(), gaps.end(), [x](const Gap &other) { return other.start < x; }));
    return gap.place + std::max(x - gap.end, 0.0);
  }

 private:
  struct Gap {
    double start, end;
    double place;  ///< where it is once it is closed
  };
  std::vector<Gap> gaps;
};

}  // namespace martensite
