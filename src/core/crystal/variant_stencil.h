// SPDX-License-Identifier: GPL-2.0-or-later
// The six variants, and the parent's lattice sites that tell them apart.
#pragma once

#include "core/algebra/linear.h"

#include <cstdint>

namespace martensite {

constexpr int variant_count = 6;

/// Lattice vectors are in units of half the lattice constant, in the parent's cubic axes.
struct VariantStencil {
  static constexpr int fitted_per_variant = 14, shuffled_per_variant = 8;
  /// The first 44 sites are fitted by some variant. The other 6 only shuffle.
  static constexpr int fitted = 44, sites = 50;

  struct Variant {
    Vec3 n;                                   ///< the plane that becomes the basal plane
    Vec3 e;                                   ///< the cube axis in it
    Vec3 t;                                   ///< n x e, the direction of the shuffle
    std::uint8_t fitted[fitted_per_variant];  ///< ±e±t, ±2n, ±2n±e±t: the atom's sublattice
    std::uint8_t shuffled[shuffled_per_variant];  ///< ±n±e, ±n±t: the planes on either side
  };

  VariantStencil();

  MARTENSITE_INLINE Vec3 offset(int site) const
  {
    const std::int8_t *o = offsets[site];
    return {{static_cast<double>(o[0]), static_cast<double>(o[1]), static_cast<double>(o[2])}};
  }

  Variant variants[variant_count]{};
  std::int8_t offsets[sites][3]{};
};

}  // namespace martensite
