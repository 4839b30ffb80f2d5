// SPDX-License-Identifier: GPL-2.0-or-later
// The axes of an atom's crystal, from its state and its deformation gradient.
#pragma once

#include "core/variants/state.h"
#include "core/variants/variant_stencil.h"

namespace martensite {

struct SiteOrientation {
  /// Its columns are the crystal's axes in the box: X along a and Z along c in alpha and omega,
  /// in B19' X along a and Y along b, and in FCC its cube axes, with Z the long axis of the parent.
  Mat3 axes = identity();
  /// Of alpha, in radians: about c, from where the pure stretch would leave it. Of B19', about n,
  /// from where a would be along e.
  double turn = 0.0;
};

SiteOrientation orientation_of(const LocalCrystal &crystal, const Mat3 &to_cubic,
                               const VariantStencil &stencil, Product product);

}  // namespace martensite
