// SPDX-License-Identifier: GPL-2.0-or-later
// Finds where vacuum divides a periodic box, from the thin layers that have an atom.
#pragma once

#include "core/algebra/linear.h"

#include <vector>

namespace martensite {

/// A face of the box that no bond crosses.
struct OpenFace {
  Vec3 normal;
  /// The height of a plane in the vacuum, and the period. Both are 0 if the direction has none.
  double start = 0.0, thickness = 0.0;

  MARTENSITE_INLINE double height_of(const Vec3 &position) const
  {
    const double height = dot(normal, position) - start;
    return thickness > 0.0 ? height - floor(height / thickness) * thickness : height;
  }
};

class BoxLayers {
 public:
  BoxLayers(const Mat3 &cell, const Periodicity &periodic, double lattice_constant);

  /// The number of marks.
  [[nodiscard]] int size() const { return counts[0] + counts[1] + counts[2]; }

  /// Sets the marks of the layers that have this position.
  MARTENSITE_INLINE void mark(const Vec3 &position, int *marks) const
  {
    for (int k = 0; k < 3; marks += counts[k++]) {
      const double place = dot(to_fractional[k], position);
      const double layer = (place - floor(place)) * counts[k];
      if (layer < counts[k] && marks[static_cast<int>(layer)] == 0)
        marks[static_cast<int>(layer)] = 1;
    }
  }

  /// One for each direction that is not periodic or has vacuum.
  [[nodiscard]] std::vector<OpenFace> open_faces(const std::vector<int> &marks) const;

 private:
  Mat3 to_fractional;
  double lattice_constant;
  int counts[3] = {0, 0, 0};  ///< 0 along a direction that is not periodic
};

}  // namespace martensite
