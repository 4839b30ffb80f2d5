// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the omega phase by its displacement wave along <111>.
#pragma once

#include "core/variants/atom_fits.h"

namespace martensite {

/// Once its wave is taken out, omega scatters as any crystal does. Slip mimics the wave, with 0.22.
constexpr double most_omega_scatter = 0.15;

/// Gives `crystal` the state of omega only if the wave explains the atom's surroundings.
template <class Pairs>
MARTENSITE_INLINE bool has_omega_wave(const AtomFits<Pairs> &atom, LocalCrystal &crystal)
{
  const VariantStencil &stencil = atom.stencil;
  const AffineFit fit = atom.around.fit(stencil.near);
  const Mat3 pull_back = inverse(fit.gradient);
  // Ideal omega has a sixth of the lattice constant, which is a third of the stencil's unit.
  double largest = atom.rule.omega_min / 3.0;
  int axis = 0;
  MARTENSITE_ROLLED
  for (int k = 0; k < omega_axis_count; ++k) {
    const double amplitude = atom.around.omega_amplitude(stencil.omega[k], fit.gradient, pull_back);
    if (!(amplitude >= largest)) continue;
    largest = amplitude;
    axis = k + 1;
  }
  if (axis == 0) return false;
  // In lattice constants, the wave's own mean square is an eighth of its amplitude squared.
  const double scatter = sqrt(most_omega_scatter * most_omega_scatter + largest * largest / 8.0);
  if (atom.is_within(stencil.near, fit, scatter)) crystal = {State::omega(axis), fit.gradient};
  return true;
}

}  // namespace martensite
