// SPDX-License-Identifier: GPL-2.0-or-later
// The polar decomposition F = R U in closed form, and rotations.
#pragma once

#include "core/algebra/decompose.h"

namespace martensite {

MARTENSITE_INLINE double trace(const Mat3 &a)
{
  return a[0][0] + a[1][1] + a[2][2];
}

/// The sum, the sum of pair products, and the product of the principal stretches.
struct StretchInvariants {
  double sum = 0.0, pairs = 0.0, product = 0.0;

  MARTENSITE_INLINE explicit StretchInvariants(const Mat3 &gradient) :
      product(fabs(determinant(gradient)))
  {
    // The sum t is the largest root of (t^2 - |F|^2)^2 / 4 = |cof F|^2 + 2 t |det F|. Newton's
    // method falls towards it from this upper bound.
    const Mat3 areas = cofactor(gradient);
    const double squares = contract(gradient, gradient), area_squares = contract(areas, areas);
    sum = sqrt(squares + 2.0 * sqrt(3.0 * area_squares));
    for (int step = 0; step < 60; ++step) {
      pairs = 0.5 * (sum * sum - squares);
      const double change =
          (pairs * pairs - area_squares - 2.0 * sum * product) / (2.0 * (pairs * sum - product));
      if (!(change > 0.0)) break;
      sum -= change;
      if (change < 1e-9 * sum) break;
    }
    pairs = 0.5 * (sum * sum - squares);
  }
};

/// U, for any F.
MARTENSITE_INLINE Mat3 stretch_tensor(const Mat3 &gradient)
{
  const StretchInvariants u(gradient);
  const double denominator = u.sum * u.pairs - u.product;
  // That is 8/27 of the cubed sum if the stretches are equal, and 0 if two of them vanish.
  if (!(denominator > 0.05 * u.sum * u.sum * u.sum)) return principal_stretches(gradient).tensor();
  const Mat3 c = transpose(gradient) * gradient;
  return (1.0 / denominator) *
         ((u.sum * u.sum - u.pairs) * c - c * c + u.sum * u.product * identity());
}

/// The root of sum (stretch / mean stretch - 1)^2.
MARTENSITE_INLINE double distortion_of(const Mat3 &gradient)
{
  const double sum = StretchInvariants(gradient).sum;
  if (!(sum > 0.0)) return HUGE_VAL;
  return sqrt(fmax(9.0 * contract(gradient, gradient) / (sum * sum) - 3.0, 0.0));
}

/// R, the rotation nearest to a matrix of positive determinant.
MARTENSITE_INLINE Mat3 nearest_rotation(const Mat3 &gradient)
{
  return gradient * inverse(stretch_tensor(gradient));
}

/// In radians.
inline double angle_of(const Mat3 &rotation)
{
  return std::acos(std::fmin(std::fmax(0.5 * (trace(rotation) - 1.0), -1.0), 1.0));
}

/// Of a rotation by an angle about an axis: the cosine of half of it, and its sine times the axis.
struct Quaternion {
  double w = 0.0;
  Vec3 axis;
};

/// The one with w >= 0.
inline Quaternion quaternion_of(const Mat3 &r)
{
  // Each row is a multiple of the quaternion. That of its largest component is the most accurate.
  const double t = trace(r);
  const double rows[4][4] = {
      {1.0 + t, r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]},
      {r[2][1] - r[1][2], 1.0 + 2.0 * r[0][0] - t, r[0][1] + r[1][0], r[0][2] + r[2][0]},
      {r[0][2] - r[2][0], r[0][1] + r[1][0], 1.0 + 2.0 * r[1][1] - t, r[1][2] + r[2][1]},
      {r[1][0] - r[0][1], r[0][2] + r[2][0], r[1][2] + r[2][1], 1.0 + 2.0 * r[2][2] - t}};
  int best = 0;
  for (int k = 1; k < 4; ++k)
    if (rows[k][k] > rows[best][best]) best = k;
  const double *q = rows[best];
  const double scale = std::copysign(0.5 / std::sqrt(q[best]), q[0]);
  return {scale * q[0], scale * Vec3{{q[1], q[2], q[3]}}};
}

}  // namespace martensite
