// SPDX-License-Identifier: GPL-2.0-or-later
// The virial of each atom in MEAM, shared out as LAMMPS does. `add(atom, k, part)` takes component
// k of an atom's share.
#pragma once

#include "core/algebra/linear.h"

namespace martensite::meam {

/// Gives each of these atoms an equal share of -a (x) b, made symmetric.
template <int count, class Add>
MARTENSITE_INLINE void share_virial(const int (&atoms)[count], const Vec3 &a, const Vec3 &b,
                                    const Add &add)
{
  const Mat3 share = (-1.0 / count) * symmetric_part(outer(a, b));
  MARTENSITE_UNROLLED
  for (int k = 0; k < 6; ++k)
    for (const int atom : atoms) add(atom, k, symmetric_component(share, k));
}

/// The ends of a bond share its virial. `gradient` is that at fixed screening.
template <class Add>
MARTENSITE_INLINE void share_bond_virial(int centre, int j, const Vec3 &to_j, const Vec3 &gradient,
                                         const Add &add)
{
  const int ends[] = {centre, j};
  share_virial(ends, to_j, gradient, add);
}

/// The slopes of the energy through one screen, by d_j . d_k, by r_j^2 and by r_k^2.
struct ScreenSlopes {
  double by_product, by_bond, by_screener;
};

/// The three atoms of a triangle share the virial of the two sides to the screening atom k.
template <class Add>
MARTENSITE_INLINE void share_screen_virial(int centre, int j, int k, const Vec3 &to_j,
                                           const Vec3 &to_k, const ScreenSlopes &slopes,
                                           const Add &add)
{
  // With p = (r_j^2 + r_k^2 - r_jk^2) / 2, each side's slope takes a part of that by p.
  const int corners[] = {centre, j, k};
  const Vec3 side = to_k - to_j;
  share_bond_virial(centre, j, to_j, (2.0 * slopes.by_bond + slopes.by_product) * to_j, add);
  share_virial(corners, to_k, (2.0 * slopes.by_screener + slopes.by_product) * to_k, add);
  share_virial(corners, side, -slopes.by_product * side, add);
}

}  // namespace martensite::meam
