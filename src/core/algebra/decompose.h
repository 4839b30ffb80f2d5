// SPDX-License-Identifier: GPL-2.0-or-later
// Factorisations of 3x3 matrices.
#pragma once

#include "core/algebra/linear.h"

namespace martensite {

struct QR {
  Mat3 rotation;
  Mat3 upper;  ///< upper triangular, with a positive diagonal
};

/// Modified Gram-Schmidt. det(a) must be positive.
MARTENSITE_HD inline QR qr_decompose(const Mat3 &a)
{
  QR result;
  for (int j = 0; j < 3; ++j) {
    Vec3 rest = column(a, j);
    for (int i = 0; i < j; ++i) {
      const Vec3 axis = column(result.rotation, i);
      result.upper[i][j] = dot(axis, rest);
      rest = rest - result.upper[i][j] * axis;
    }
    result.upper[j][j] = norm(rest);
    for (int i = 0; i < 3; ++i) result.rotation[i][j] = rest[i] / result.upper[j][j];
  }
  return result;
}

/// The stretch U of a polar decomposition F = R U.
struct PrincipalStretches {
  Vec3 values;
  Mat3 axes;  ///< row i belongs to values[i]

  MARTENSITE_INLINE Mat3 tensor() const
  {
    Mat3 sum;
    for (int i = 0; i < 3; ++i) sum += values[i] * outer(axes[i], axes[i]);
    return sum;
  }
};

/// One Jacobi rotation, which makes images P and Q orthogonal. False if they already are.
template <int P, int Q> MARTENSITE_INLINE bool orthogonalize_pair(Mat3 &images, Mat3 &axes)
{
  const double pp = dot(images[P], images[P]), qq = dot(images[Q], images[Q]);
  const double pq = dot(images[P], images[Q]);
  if (!(fabs(pq) > 1e-15 * (pp + qq))) return false;

  const double cot = (qq - pp) / (2.0 * pq);
  const double tangent = copysign(1.0, cot) / (fabs(cot) + sqrt(1.0 + cot * cot));
  const double cosine = 1.0 / sqrt(1.0 + tangent * tangent), sine = cosine * tangent;
  const Vec3 image = images[P], axis = axes[P];
  images[P] = cosine * image - sine * images[Q];
  images[Q] = sine * image + cosine * images[Q];
  axes[P] = cosine * axis - sine * axes[Q];
  axes[Q] = sine * axis + cosine * axes[Q];
  return true;
}

/// One-sided Jacobi: turns three axes until F maps them to orthogonal vectors. It never divides by
/// a stretch, so a singular or inverted F gives finite results too.
MARTENSITE_HD inline PrincipalStretches principal_stretches(const Mat3 &gradient)
{
  Mat3 images = transpose(gradient), axes = identity();
  for (int sweep = 0; sweep < 16; ++sweep) {
    const bool first = orthogonalize_pair<0, 1>(images, axes);
    const bool second = orthogonalize_pair<0, 2>(images, axes);
    const bool third = orthogonalize_pair<1, 2>(images, axes);
    if (!first && !second && !third) break;
  }
  return {{{norm(images[0]), norm(images[1]), norm(images[2])}}, axes};
}

/// Sylvester's criterion. False for a matrix that holds a NaN.
MARTENSITE_INLINE bool is_positive_definite(const Mat3 &symmetric)
{
  const Mat3 &s = symmetric;
  return s[0][0] > 0.0 && s[0][0] * s[1][1] > s[0][1] * s[1][0] && determinant(s) > 0.0;
}

}  // namespace martensite
