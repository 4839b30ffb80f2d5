// SPDX-License-Identifier: GPL-2.0-or-later
// The rotations that leave a crystal as it is. Orientations that differ by one are equivalent.
#pragma once

#include "core/crystallography/orientation.h"

#include <algorithm>
#include <array>

namespace martensite {

struct PointGroup {
  /// Of inner(). No rotation of either group is under 60 degrees, so within 30 none is nearer.
  static constexpr float surely_nearest = 0.966F;

  int order = 0;
  /// The first is the identity.
  Orientation rotations[24] = {};

  /// 432.
  static const PointGroup &cubic();
  /// 622, with X along a and Z along c.
  static const PointGroup &hexagonal();

  /// The equivalent of `q` that is nearest to `target`, with the sign that makes inner() positive.
  [[nodiscard]] Orientation nearest(const Orientation &q, const Orientation &target) const
  {
    return inner(q, target) >= surely_nearest ? q : search(q, target);
  }

  /// The cosine of half the misorientation angle.
  [[nodiscard]] float alignment(const Orientation &a, const Orientation &b) const
  {
    return inner(nearest(a, b), b);
  }

  /// The equivalent with the smallest angle of rotation.
  [[nodiscard]] Orientation reduced(const Orientation &q) const { return nearest(q, rotations[0]); }

 private:
  [[nodiscard]] Orientation search(const Orientation &q, const Orientation &target) const;
};

/// The cube's quaternions have one, two or four components of equal size, with any signs. This is
/// the largest inner() of `q` with one of each kind.
inline std::array<float, 3> cubic_alignments(const Orientation &q)
{
  const float w = std::abs(q.w), x = std::abs(q.x), y = std::abs(q.y), z = std::abs(q.z);
  const float first = std::max(w, x), second = std::max(y, z);
  return {std::max(first, second), 0.70710678F * std::max({w + x, y + z, first + second}),
          0.5F * (w + x + y + z)};
}

/// As PointGroup::cubic().alignment, without finding the equivalent.
inline float cubic_alignment(const Orientation &a, const Orientation &b)
{
  const auto [one, two, four] = cubic_alignments(product(reversed(a), b));
  return std::max({one, two, four});
}

/// The same for the hexagonal group, whose quaternions are 30 degrees apart in two planes.
inline float hexagonal_alignment(const Orientation &a, const Orientation &b)
{
  const Orientation q = product(reversed(a), b);
  const auto in_plane = [](float u, float v) {
    const float high = std::max(std::abs(u), std::abs(v)), low = std::min(std::abs(u), std::abs(v));
    return std::max(high, 0.8660254F * high + 0.5F * low);
  };
  return std::max(in_plane(q.w, q.z), in_plane(q.x, q.y));
}

}  // namespace martensite
