// SPDX-License-Identifier: GPL-2.0-or-later
// Vectors and 3x3 matrices.
#pragma once

#include "core/algebra/portable.h"

#include <array>
#include <cmath>

namespace martensite {

constexpr double pi = 3.14159265358979323846, two_pi = 2.0 * pi;

/// Which edges of a cell repeat.
using Periodicity = std::array<bool, 3>;

struct Vec3 {
  double v[3] = {0.0, 0.0, 0.0};
  MARTENSITE_INLINE double &operator[](int i) { return v[i]; }
  MARTENSITE_INLINE double operator[](int i) const { return v[i]; }
};

MARTENSITE_INLINE Vec3 operator+(const Vec3 &a, const Vec3 &b)
{
  return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
}
MARTENSITE_INLINE Vec3 operator-(const Vec3 &a, const Vec3 &b)
{
  return {{a[0] - b[0], a[1] - b[1], a[2] - b[2]}};
}
MARTENSITE_INLINE Vec3 operator*(double s, const Vec3 &a)
{
  return {{s * a[0], s * a[1], s * a[2]}};
}
MARTENSITE_INLINE Vec3 &operator+=(Vec3 &a, const Vec3 &b)
{
  return a = a + b;
}
MARTENSITE_INLINE Vec3 elementwise(const Vec3 &a, const Vec3 &b)
{
  return {{a[0] * b[0], a[1] * b[1], a[2] * b[2]}};
}
MARTENSITE_INLINE double dot(const Vec3 &a, const Vec3 &b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
MARTENSITE_INLINE Vec3 cross(const Vec3 &a, const Vec3 &b)
{
  return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
}
MARTENSITE_INLINE double norm(const Vec3 &a)
{
  return sqrt(dot(a, a));
}

MARTENSITE_INLINE Vec3 unit(const Vec3 &a)
{
  return (1.0 / norm(a)) * a;
}

/// Row i of a per-atom array or view.
template <class Array> MARTENSITE_INLINE Vec3 load_row(const Array &array, int i)
{
  return {{array(i, 0), array(i, 1), array(i, 2)}};
}
template <class Array> MARTENSITE_INLINE void store_row(const Array &array, int i, const Vec3 &a)
{
  for (int k = 0; k < 3; ++k) array(i, k) = a[k];
}

struct Mat3 {
  Vec3 row[3];
  MARTENSITE_INLINE Vec3 &operator[](int i) { return row[i]; }
  MARTENSITE_INLINE const Vec3 &operator[](int i) const { return row[i]; }
};

MARTENSITE_INLINE Mat3 diagonal(double x, double y, double z)
{
  return {{{{x, 0.0, 0.0}}, {{0.0, y, 0.0}}, {{0.0, 0.0, z}}}};
}
MARTENSITE_INLINE Mat3 identity()
{
  return diagonal(1.0, 1.0, 1.0);
}
MARTENSITE_INLINE Vec3 column(const Mat3 &a, int j)
{
  return {{a[0][j], a[1][j], a[2][j]}};
}
MARTENSITE_INLINE void set_column(Mat3 &a, int j, const Vec3 &value)
{
  for (int i = 0; i < 3; ++i) a[i][j] = value[i];
}
MARTENSITE_INLINE Mat3 transpose(const Mat3 &a)
{
  return {{column(a, 0), column(a, 1), column(a, 2)}};
}
MARTENSITE_INLINE Mat3 operator+(const Mat3 &a, const Mat3 &b)
{
  return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
}
MARTENSITE_INLINE Mat3 operator-(const Mat3 &a, const Mat3 &b)
{
  return {{a[0] - b[0], a[1] - b[1], a[2] - b[2]}};
}
MARTENSITE_INLINE Mat3 operator*(double s, const Mat3 &a)
{
  return {{s * a[0], s * a[1], s * a[2]}};
}
MARTENSITE_INLINE Mat3 &operator+=(Mat3 &a, const Mat3 &b)
{
  return a = a + b;
}
MARTENSITE_INLINE Vec3 operator*(const Mat3 &a, const Vec3 &x)
{
  return {{dot(a[0], x), dot(a[1], x), dot(a[2], x)}};
}
MARTENSITE_INLINE Mat3 operator*(const Mat3 &a, const Mat3 &b)
{
  const Mat3 columns = transpose(b);
  return {{columns * a[0], columns * a[1], columns * a[2]}};
}
MARTENSITE_INLINE Mat3 outer(const Vec3 &a, const Vec3 &b)
{
  return {{a[0] * b, a[1] * b, a[2] * b}};
}
/// A:B, the sum of the products of the components.
MARTENSITE_INLINE double contract(const Mat3 &a, const Mat3 &b)
{
  return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
}
MARTENSITE_INLINE Mat3 symmetric_part(const Mat3 &a)
{
  return 0.5 * (a + transpose(a));
}
MARTENSITE_INLINE double determinant(const Mat3 &a)
{
  return dot(a[0], cross(a[1], a[2]));
}
/// det(A) A^-T, the derivative of the determinant.
MARTENSITE_INLINE Mat3 cofactor(const Mat3 &a)
{
  return {{cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])}};
}
MARTENSITE_INLINE Mat3 inverse(const Mat3 &a)
{
  return (1.0 / determinant(a)) * transpose(cofactor(a));
}

/// Component k of a symmetric tensor in LAMMPS's order of output: xx yy zz xy xz yz.
MARTENSITE_INLINE double symmetric_component(const Mat3 &a, int k)
{
  return k < 3 ? a[k][k] : a[k == 5 ? 1 : 0][k == 3 ? 1 : 2];
}
MARTENSITE_INLINE Mat3 from_symmetric_components(const double *c)
{
  return {{{{c[0], c[3], c[4]}}, {{c[3], c[1], c[5]}}, {{c[4], c[5], c[2]}}}};
}

}  // namespace martensite
