// SPDX-License-Identifier: GPL-2.0-or-later
// Ideal martensite, built from the paper's table of stretch tensors and not from the core's
// stencil.
#pragma once

#include "core/algebra/linear.h"

namespace martensite {

constexpr double titanium_a0 = 3.324;

struct IdealVariant {
  /// `number` is 1 to 6, and `sign` is that of the shuffle.
  IdealVariant(int number, int sign, double a0 = titanium_a0);

  /// The (011)-type plane that a site is on. Sites are in half lattice constants.
  [[nodiscard]] int plane(const Vec3 &site) const;
  /// Where the site goes, in the parent's cubic axes.
  [[nodiscard]] Vec3 position(const Vec3 &site) const;
  [[nodiscard]] Vec3 c_axis() const { return (1.0 / norm(normal)) * normal; }

  int number, sign;
  double a0;
  Mat3 stretch;
  Vec3 normal;
  Vec3 shuffle;  ///< of an odd plane against an even one
};

/// `axis` is 1 to 4.
Vec3 omega_axis(int axis);
/// Where a site goes when two of every three planes across that axis collapse into one.
Vec3 omega_position(const Vec3 &site, int axis, double a0 = titanium_a0);

Mat3 rotation_about(const Vec3 &axis, double angle);

}  // namespace martensite
