// SPDX-License-Identifier: GPL-2.0-or-later
// Gives each site of a lattice in a periodic box one key, and a plane index for each variant.
#pragma once

#include "core/crystal/variant_analysis.h"

#include <array>
#include <optional>
#include <vector>

namespace martensite {

/// Sites are whole numbers of half lattice constants. With the periods as the columns of B, the key
/// of s is det(B) B^-1 s, modulo det(B) along each period. It is linear in s, so the keys of an
/// atom's neighbours follow from its own by addition.
class Supercell {
 public:
  /// A direction in which the lattice does not repeat has no period.
  using Periods = std::array<std::optional<Vec3>, 3>;
  explicit Supercell(const Periods &periods);

  [[nodiscard]] SiteKey key_of(const Vec3 &site) const;
  [[nodiscard]] StencilKeys keys_of(const VariantStencil &stencil) const;

  /// Bit k is set if the site, taken into the first cell, is on an odd plane of variant k + 1.
  [[nodiscard]] unsigned odd_planes(const Vec3 &site, const VariantStencil &stencil) const;

  /// The variants, from 1, with an odd number of planes along some period.
  [[nodiscard]] std::vector<int> frustrated_variants(const VariantStencil &stencil) const;

 private:
  [[nodiscard]] Vec3 in_first_cell(const Vec3 &site) const;

  Periods periods;
  Mat3 adjugate;
  double size = 0.0;  ///< |det B|
};

}  // namespace martensite
