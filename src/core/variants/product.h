// SPDX-License-Identifier: GPL-2.0-or-later
// What BCC becomes: HCP or an orthorhombic crystal, with six variants, or B19', in which a
// monoclinic shear splits each in two.
#pragma once

#include "core/algebra/portable.h"

#include <cstdint>

namespace martensite {

enum class Product : std::uint8_t { hcp, b19prime, orthorhombic };

/// The parent's {110} planes, each of which can become the plane that shuffles.
constexpr int plane_count = 6, most_variants = 2 * plane_count;

MARTENSITE_INLINE int variants_of(Product product)
{
  return product == Product::b19prime ? most_variants : plane_count;
}

/// The number, from 1, of a variant on plane k, from 0. `shear` has the sign of U_et.
MARTENSITE_INLINE int variant_on(Product product, int k, double shear)
{
  if (product != Product::b19prime) return k + 1;
  return 2 * k + (shear < 0.0 ? 2 : 1);
}

/// The plane, from 0, of a variant.
MARTENSITE_INLINE int plane_of(Product product, int variant)
{
  return product == Product::b19prime ? (variant - 1) / 2 : variant - 1;
}

/// The sign of U_et in a variant of B19'.
MARTENSITE_INLINE double shear_of(int variant)
{
  return variant % 2 == 1 ? 1.0 : -1.0;
}

}  // namespace martensite
