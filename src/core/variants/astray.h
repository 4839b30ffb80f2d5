// SPDX-License-Identifier: GPL-2.0-or-later
// Finds astray atoms: those whose neighbours are no longer the ones of the reference.
#pragma once

#include "core/variants/atom_fits.h"

namespace martensite {

/// Third neighbours are 1.63 times as far as the nearest in BCC and 1.41 in FCC. The shear of a
/// {112} twin brings some to 1.07.
constexpr double crowded_ratio = 1.22;

/// Whether a nearest neighbour has gone farther than any transformation takes it.
template <class Pairs> MARTENSITE_INLINE bool is_torn(const AtomFits<Pairs> &atom)
{
  const VariantRule &rule = atom.rule;
  const double limit = rule.torn_length * rule.measured_ratio * rule.lattice_constant;
  return atom.around.longest_bond_squared() > limit * limit;
}

/// In HCP the next plane lies over the centre of a triangle of atoms, at (s, s_e) = (1, 0). It came
/// from the bridge site in the middle of one side, (0, 0). If it has moved on to a different bridge
/// site, (1.5, ±0.87), the atom belongs to a new BCC crystal.
template <class Pairs>
MARTENSITE_INLINE bool has_changed_bridge_site(const AtomFits<Pairs> &atom,
                                               const VariantResult &result, const Vec3 &shift)
{
  constexpr double root_of_3 = 1.7320508075688772;
  const Vec3 &e = atom.stencil.variants[result.best].e;
  const double along_e = root_of_3 * fabs(dot(inverse(result.gradient) * shift, e));
  return 0.5 * (fabs(result.shuffle) - 1.0) + 0.5 * root_of_3 * along_e > 0.5;
}

/// `is_fitted` says whether `result` and `shift` can be trusted.
template <class Pairs>
MARTENSITE_INLINE bool is_astray(const AtomFits<Pairs> &atom, bool is_fitted,
                                 const VariantResult &result, const Vec3 &shift)
{
  return is_torn(atom) || atom.around.has_third_neighbors_within(crowded_ratio) ||
         (is_fitted && has_changed_bridge_site(atom, result, shift));
}

}  // namespace martensite
