// SPDX-License-Identifier: GPL-2.0-or-later
// Finds FCC, and single planes that are stacked as in HCP, from the 14 nearest neighbours alone.
// So it works in a sheet that is too thin for D^2.
#pragma once

#include "core/variants/atom_fits.h"

namespace martensite {

/// FCC is BCC with one cube axis longer by the root of 2.
constexpr double least_fcc_ratio = 1.28;
/// The scatter of 15 atoms about the lattice sites of FCC or HCP, in lattice constants.
constexpr double most_stacking_scatter = 0.11;

template <class Pairs>
MARTENSITE_INLINE void look_for_fcc(const AtomFits<Pairs> &atom, const AffineFit &fit,
                                    LocalCrystal &crystal)
{
  const Mat3 axes = transpose(fit.gradient);
  const Vec3 lengths{{norm(axes[0]), norm(axes[1]), norm(axes[2])}};
  for (int k = 0; k < 3; ++k) {
    const double others = 0.5 * (lengths[0] + lengths[1] + lengths[2] - lengths[k]);
    const bool is_longest = lengths[k] > lengths[(k + 1) % 3] && lengths[k] > lengths[(k + 2) % 3];
    if (is_longest && lengths[k] > least_fcc_ratio * others &&
        atom.is_within(atom.stencil.touching, fit, most_stacking_scatter))
      crystal = {State::fcc(k + 1), fit.gradient};
  }
}

template <class Pairs>
MARTENSITE_INLINE void look_for_hcp_plane(const AtomFits<Pairs> &atom, const AffineFit &fit,
                                          unsigned odd_planes, LocalCrystal &crystal)
{
  const VariantStencil &stencil = atom.stencil;
  int count = 0;
  const Vec3 all = atom.around.residual_sum(stencil.touching, fit.gradient, count);
  const double limit = most_stacking_scatter * atom.rule.lattice_constant;
  double least = limit * limit;
  MARTENSITE_ROLLED
  for (int k = 0; k < plane_count; ++k) {
    int shuffled = 0;
    const Vec3 between =
        atom.around.residual_sum(stencil.variants[k].shuffled, fit.gradient, shuffled);
    const double own = count + 1 - shuffled;
    const Vec3 shift = (1.0 / shuffled) * between - (1.0 / own) * (all - between);
    const double shuffle = atom.shuffle_of(shift, fit.gradient, k);
    const double left = atom.around.scatter_squared(stencil.touching, fit) -
                        dot(shift, shift) * shuffled * own / ((count + 1) * (count + 1));
    if (!(fabs(shuffle) >= atom.rule.shuffle_min && left < least)) continue;
    least = left;
    crystal = {State{}, fit.gradient};
    crystal.of_plane = State::alpha(atom.variant_of(k, fit.gradient),
                                    (shuffle < 0.0) != is_on_odd_plane(odd_planes, k));
  }
}

template <class Pairs>
MARTENSITE_INLINE void look_at_stacking(const AtomFits<Pairs> &atom, unsigned odd_planes,
                                        LocalCrystal &crystal)
{
  const AffineFit fit = atom.around.fit(atom.stencil.touching);
  if (fit.count < fewest_fitted) return;
  look_for_fcc(atom, fit, crystal);
  if (crystal.state == State{}) look_for_hcp_plane(atom, fit, odd_planes, crystal);
}

}  // namespace martensite
