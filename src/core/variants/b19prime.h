// SPDX-License-Identifier: GPL-2.0-or-later
// Chooses the shuffle plane of B19' where D^2 cannot.
#pragma once

#include "core/variants/atom_fits.h"

namespace martensite {

/// A larger shuffle is found only on the right plane.
constexpr double least_certain_shuffle = 0.5;
/// The other plane's shuffle must be larger by more than thermal noise.
constexpr double least_shuffle_gain = 0.2;

/// Two planes share each cube axis e. The fit of the wrong one takes the shuffle of untwinned B19'
/// for a shift between the species, and is just as good. But it finds no shuffle of its own.
template <class Pairs>
MARTENSITE_INLINE void try_other_plane(const AtomFits<Pairs> &atom, VariantResult &result,
                                       Vec3 &shift)
{
  if (fabs(result.shuffle) > fmax(least_certain_shuffle, atom.rule.shuffle_min)) return;
  VariantResult other;
  other.best = result.best + (result.best % 2 == 0 ? 1 : -1);
  const AffineFit fit = atom.around.fit(atom.stencil.variants[other.best].fitted);
  other.gradient = fit.gradient;
  other.d2 = atom.d2_of(fit, other.best);
  Vec3 other_shift;
  if (!atom.measure_shuffle(other, other_shift) || !(other.d2 <= atom.rule.d2_max) ||
      !(fabs(other.shuffle) >
        fmax(fabs(result.shuffle) + least_shuffle_gain, atom.rule.shuffle_min)))
    return;
  result = other;
  shift = other_shift;
}

}  // namespace martensite
