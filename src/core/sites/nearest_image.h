// SPDX-License-Identifier: GPL-2.0-or-later
// The shortest periodic image of a vector, however far the cell is tilted.
#pragma once

#include "core/algebra/linear.h"

namespace martensite {

class NearestImage {
 public:
  /// The columns of `cell` are its edges.
  NearestImage(const Mat3 &cell, const Periodicity &periodic);

  MARTENSITE_INLINE Vec3 operator()(Vec3 separation) const
  {
    if (dot(separation, separation) < safe_squared) return separation;
    for (int k = 0; k < 3; ++k)
      separation = separation - rint(dot(reciprocal[k], separation)) * edges[k];
    if (dot(separation, separation) < safe_squared) return separation;

    Vec3 best = separation;
    for (int image = 0; image < 27; ++image) {
      const Vec3 other = separation + translation(image);
      if (dot(other, other) < dot(best, best)) best = other;
    }
    return best;
  }

  /// The image that is nearest to `expected`.
  MARTENSITE_INLINE Vec3 near(const Vec3 &expected, const Vec3 &separation) const
  {
    return expected + (*this)(separation - expected);
  }

  /// The 27 shortest translations; number 13 is zero.
  MARTENSITE_INLINE Vec3 translation(int image) const
  {
    const int a = image % 3 - 1, b = image / 3 % 3 - 1, c = image / 9 - 1;
    return a * edges[0] + b * edges[1] + c * edges[2];
  }

  /// One of three shortest translations that give all others. Zero if that direction is open.
  [[nodiscard]] const Vec3 &edge(int k) const { return edges[k]; }

 private:
  Mat3 edges, reciprocal;  ///< by rows; zero along a non-periodic direction
  double safe_squared = HUGE_VAL;
};

}  // namespace martensite
