// SPDX-License-Identifier: GPL-2.0-or-later
// Comparing and printing the core's types.
#pragma once

#include "core/algebra/linear.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ostream>
#include <random>

namespace martensite {

inline std::ostream &operator<<(std::ostream &out, const Vec3 &a)
{
  return out << '(' << a[0] << ' ' << a[1] << ' ' << a[2] << ')';
}
inline std::ostream &operator<<(std::ostream &out, const Mat3 &a)
{
  return out << a[0] << a[1] << a[2];
}

inline double distance(const Vec3 &a, const Vec3 &b)
{
  return norm(a - b);
}
inline double distance(const Mat3 &a, const Mat3 &b)
{
  return std::sqrt(contract(a - b, a - b));
}

template <class T> testing::AssertionResult close(const T &a, const T &b, double tolerance)
{
  if (distance(a, b) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << a << " is " << distance(a, b) << " from " << b;
}

/// Seeded inputs for property tests.
class Random {
 public:
  explicit Random(unsigned seed) : engine(seed) {}

  /// Between -size and size. By hand, since the standard distributions differ between libraries.
  double number(double size) { return size * (static_cast<double>(engine()) * 0x1p-31 - 1.0); }
  Vec3 vector(double size) { return {{number(size), number(size), number(size)}}; }
  Mat3 matrix(double size) { return {{vector(size), vector(size), vector(size)}}; }
  Mat3 rotation()
  {
    const Vec3 first = unit(vector(1.0)), second = unit(cross(first, vector(1.0)));
    return {{first, second, cross(first, second)}};
  }

 private:
  std::mt19937 engine;
};

}  // namespace martensite
