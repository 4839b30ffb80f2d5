// SPDX-License-Identifier: GPL-2.0-or-later
// The rotations that leave a crystal as it is. Orientations that differ by one are equivalent.
#pragma once

#include "core/crystallography/orientation.h"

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

}  // namespace martensite
