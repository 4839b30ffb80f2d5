// SPDX-License-Identifier: GPL-2.0-or-later
// Gives each site of a lattice in a periodic box one key.
#pragma once

#include "core/sites/site_table.h"

#include <array>
#include <optional>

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
  /// The numbers at which the parts of a key wrap, or 0.
  [[nodiscard]] SiteKey key_periods() const;
  [[nodiscard]] Vec3 in_first_cell(const Vec3 &site) const;

 private:
  Periods periods;
  Mat3 adjugate;
  double size = 0.0;  ///< |det B|
};

}  // namespace martensite
