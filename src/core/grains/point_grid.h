// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the points near a place, among a few thousand.
#pragma once

#include "core/algebra/linear.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace martensite {

class PointGrid {
 public:
  /// It keeps a reference to the points. Bins are at least `width` wide.
  PointGrid(const std::vector<Vec3> &points, double width) : points(points), low(points.at(0))
  {
    Vec3 high = low;
    for (const Vec3 &point : points) {
      for (int k = 0; k < 3; ++k) {
        low[k] = std::min(low[k], point[k]);
        high[k] = std::max(high[k], point[k]);
      }
    }
    for (int k = 0; k < 3; ++k) {
      bins[k] = static_cast<int>(std::clamp((high[k] - low[k]) / width, 1.0, 32.0));
      per_length[k] = bins[k] / std::max(high[k] - low[k], width);
    }

    const auto bin_of = [this](const Vec3 &p) {
      return row(along(1, p[1]), along(2, p[2])) + along(0, p[0]);
    };
    // Counted two places up, so that filling the bins leaves each start in its own place.
    starts.assign(row(0, bins[2]) + 2, 0);
    for (const Vec3 &point : points) ++starts[bin_of(point) + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    members.resize(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      members[starts[bin_of(points[i]) + 1]++] = static_cast<int>(i);
  }

  /// Calls visit(index) for each point within the radius.
  template <class Visit> void each_near(const Vec3 &centre, double radius, const Visit &visit) const
  {
    const int left = along(0, centre[0] - radius), right = along(0, centre[0] + radius);
    for (int z = along(2, centre[2] - radius); z <= along(2, centre[2] + radius); ++z) {
      for (int y = along(1, centre[1] - radius); y <= along(1, centre[1] + radius); ++y) {
        for (int k = starts[row(y, z) + left]; k < starts[row(y, z) + right + 1]; ++k) {
          const Vec3 apart = points[members[k]] - centre;
          if (dot(apart, apart) < radius * radius) visit(members[k]);
        }
      }
    }
  }

 private:
  [[nodiscard]] int along(int k, double place) const
  {
    return static_cast<int>(std::clamp((place - low[k]) * per_length[k], 0.0, bins[k] - 1.0));
  }
  [[nodiscard]] int row(int y, int z) const { return (z * bins[1] + y) * bins[0]; }

  const std::vector<Vec3> &points;
  Vec3 low, per_length;
  int bins[3] = {1, 1, 1};
  std::vector<int> starts, members;
};

}  // namespace martensite
