// SPDX-License-Identifier: GPL-2.0-or-later
// Names the variant of an orthorhombic martensite by its strain, since its shuffle may be too small
// for D^2 to show.
#pragma once

#include "core/algebra/rotation.h"
#include "core/variants/atom_fits.h"

namespace martensite {

/// Heat distorts the fit of 44 neighbours by less than this many times the scatter of the 14, in
/// lattice constants. It makes a shuffle of less than the second.
constexpr double thermal_distortion = 0.75, thermal_shuffle = 4.0;

/// The plane whose t is stretched the most against its e.
MARTENSITE_INLINE int plane_by_strain(const VariantStencil &stencil, const Mat3 &gradient)
{
  int best = 0;
  double highest = -HUGE_VAL;
  MARTENSITE_ROLLED
  for (int k = 0; k < plane_count; ++k) {
    const Vec3 t = gradient * stencil.variants[k].t, e = gradient * stencil.variants[k].e;
    // In perfect BCC all six are equal. Without a margin, rounding would pick the winner.
    const double ratio = dot(t, t) / dot(e, e);
    if (!(ratio > highest + 1e-9)) continue;
    best = k;
    highest = ratio;
  }
  return best;
}

/// Replaces the plane of the smallest D^2 by that of the strain.
template <class Pairs>
MARTENSITE_INLINE void refit_by_strain(const AtomFits<Pairs> &atom, VariantResult &result)
{
  result.best = plane_by_strain(atom.stencil, atom.around.fit(atom.stencil.all_fitted).gradient);
  const AffineFit fit = atom.around.fit(atom.stencil.variants[result.best].fitted);
  result.gradient = fit.gradient;
  result.d2 = atom.d2_of(fit, result.best);
}

template <class Pairs>
MARTENSITE_INLINE void name_orthorhombic(const AtomFits<Pairs> &atom, VariantResult &result)
{
  const VariantRule &rule = atom.rule;
  const Mat3 whole = atom.around.fit(atom.stencil.all_fitted).gradient;
  const double scatter = atom.scatter_of(result), by_heat = thermal_distortion * scatter;
  const double distortion = distortion_of(whole);
  if (fabs(result.shuffle) < rule.shuffle_min &&
      distortion * distortion < rule.distortion_max * rule.distortion_max + by_heat * by_heat) {
    result.label = label_parent;
    result.crystal = {State::beta(), whole};
    return;
  }
  // Without a shuffle there is one state, and not two that noise would choose between.
  const bool is_negative = result.shuffle < -0.02 - thermal_shuffle * scatter;
  result.label = result.best + 1;
  result.crystal = {State::alpha(result.label, is_negative), result.gradient};
}

}  // namespace martensite
