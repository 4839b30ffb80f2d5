// SPDX-License-Identifier: GPL-2.0-or-later
// The 24 rotations that leave a cube as it is.
#pragma once

#include "core/algebra/rotation.h"

#include <algorithm>

namespace martensite {

/// The first is the identity.
inline const std::array<Mat3, 24> &cube_rotations()
{
  static const std::array<Mat3, 24> all = [] {
    std::array<Mat3, 24> rotations;
    Mat3 *next = rotations.data();
    for (int first = 0; first < 6; ++first) {
      for (int second = 0; second < 6; ++second) {
        if (first % 3 == second % 3) continue;
        const Vec3 x = (first < 3 ? 1.0 : -1.0) * identity()[first % 3];
        const Vec3 y = (second < 3 ? 1.0 : -1.0) * identity()[second % 3];
        *next++ = {{x, y, cross(x, y)}};
      }
    }
    return rotations;
  }();
  return all;
}

/// The place of the one that scores highest.
template <class Score> std::size_t best_cube_rotation(const Score &score)
{
  std::size_t best = 0;
  double highest = -HUGE_VAL;
  for (std::size_t k = 0; k < cube_rotations().size(); ++k) {
    if (const double value = score(cube_rotations()[k]); value > highest) {
      highest = value;
      best = k;
    }
  }
  return best;
}

/// For a rotation that is near one of the cube's, 1 + 2 cos of the angle between them.
inline double cube_alignment(const Mat3 &rotation)
{
  double sum = 0.0;
  for (const Vec3 &row : rotation.row)
    sum += std::max({std::abs(row[0]), std::abs(row[1]), std::abs(row[2])});
  return sum;
}

inline Mat3 nearest_cube_rotation(const Mat3 &matrix)
{
  return cube_rotations()[best_cube_rotation(
      [&](const Mat3 &rotation) { return contract(rotation, matrix); })];
}

}  // namespace martensite
