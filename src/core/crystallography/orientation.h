// SPDX-License-Identifier: GPL-2.0-or-later
// A crystal's orientation in floats, which hold it to a hundred-thousandth of a degree.
#pragma once

#include "core/algebra/rotation.h"
#include "core/algebra/triple.h"

#include <algorithm>

namespace martensite {

#include "core/crystallography/orientation.inc"

using Orientation = Quat<float>;

inline Orientation reversed(const Orientation &q)
{
  return {q.w, -q.x, -q.y, -q.z};
}

inline Orientation plus(const Orientation &a, const Orientation &b)
{
  return {a.w + b.w, a.x + b.x, a.y + b.y, a.z + b.z};
}

inline Orientation normalized(const Orientation &q)
{
  return scaled(1.0F / std::sqrt(inner(q, q)), q);
}

/// The columns of `axes` are the crystal's axes in the box.
inline Orientation orientation_of(const Mat3 &axes)
{
  const Quaternion q = quaternion_of(axes);
  return {static_cast<float>(q.w), static_cast<float>(q.axis[0]), static_cast<float>(q.axis[1]),
          static_cast<float>(q.axis[2])};
}

inline Vec3 as_doubles(const Triple<float> &v)
{
  return {{v.x, v.y, v.z}};
}

inline Triple<float> as_floats(const Vec3 &v)
{
  return {static_cast<float>(v[0]), static_cast<float>(v[1]), static_cast<float>(v[2])};
}

/// The reverse of orientation_of.
inline Mat3 matrix_of(const Orientation &q)
{
  const Axes<float> axes = axes_of(q, 1.0F);
  return transpose({{as_doubles(axes.x), as_doubles(axes.y), as_doubles(axes.z)}});
}

/// What inner() gives for two orientations that are this many degrees apart.
inline float alignment_at(double degrees)
{
  return static_cast<float>(std::cos(degrees * pi / 360.0));
}

/// The reverse.
inline double degrees_at(float alignment)
{
  return 360.0 / pi * std::acos(std::min(static_cast<double>(alignment), 1.0));
}

}  // namespace martensite
