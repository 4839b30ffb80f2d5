// SPDX-License-Identifier: GPL-2.0-or-later
// The rotations that leave a crystal as it is. Orientations that differ by one are equivalent.
#pragma once

#include "core/crystallography/orientation.h"

namespace martensite {

struct PointGroup {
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
    // No rotation of either group is under 60 degrees, so within 30 there is no nearer one.
    constexpr float cosine_of_15_degrees = 0.966F;
    return inner(q, target) > cosine_of_15_degrees ? q : search(q, target);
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
