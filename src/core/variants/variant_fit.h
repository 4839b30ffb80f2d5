// SPDX-License-Identifier: GPL-2.0-or-later
// Names the variant of one atom from where its reference neighbours are now.
#pragma once

#include "core/algebra/rotation.h"
#include "core/variants/astray.h"
#include "core/variants/b19prime.h"
#include "core/variants/likeness.h"
#include "core/variants/omega.h"
#include "core/variants/orthorhombic.h"
#include "core/variants/stacking.h"

namespace martensite {

/// The atoms of BCC that is only strained are nearer to their strained lattice sites, in lattice
/// constants, than the 0.1 of a fault in HCP.
constexpr double most_elastic_scatter = 0.07;

/// `Pairs` is where it keeps the separations: LocalPairs or InterleavedPairs.
template <class Pairs> class VariantClassifier {
 public:
  template <class Neighbors>
  MARTENSITE_INLINE VariantClassifier(const VariantStencil &stencil, const VariantRule &rule,
                                      const Neighbors &neighbors, Pairs &pairs) :
      atom{stencil, rule, Neighborhood<Pairs>(stencil, neighbors, pairs)}
  {
  }

  /// Bit k of `odd_planes` is set if the atom is on an odd plane of variant k + 1.
  MARTENSITE_INLINE VariantResult classify(unsigned odd_planes) const
  {
    const VariantRule &rule = atom.rule;
    VariantResult result;
    Vec3 shift;
    const bool has_neighbors = atom.fit_planes(result);
    if (has_neighbors && rule.product == Product::orthorhombic) refit_by_strain(atom, result);
    if (!has_neighbors || !atom.measure_shuffle(result, shift)) result = {};
    if (rule.product == Product::b19prime && result.best >= 0) try_other_plane(atom, result, shift);
    const bool is_fitted = result.best >= 0 && result.d2 <= rule.d2_max;
    result.crystal.is_astray = is_astray(atom, is_fitted, result, shift);
    if (result.best >= 0 && is_on_odd_plane(odd_planes, result.best)) result.shuffle *= -1.0;
    result.gradient = (2.0 / rule.lattice_constant) * result.gradient;
    if (result.crystal.is_astray) return result;

    if (is_fitted) name_state(result);
    if (result.label == label_undefined && result.crystal.state.phase() != Phase::omega)
      look_at_stacking(atom, odd_planes, result.crystal);
    result.likeness = likeness_of(atom, result);
    return result;
  }

 private:
  MARTENSITE_INLINE void name_state(VariantResult &result) const
  {
    const VariantRule &rule = atom.rule;
    if (rule.shuffle_min > 0.0 && has_omega_wave(atom, result.crystal)) return;
    if (rule.product == Product::orthorhombic) return name_orthorhombic(atom, result);
    if (fabs(result.shuffle) >= rule.shuffle_min) {
      result.label = atom.variant_of(result.best, result.gradient);
      result.crystal = {State::alpha(result.label, result.shuffle < 0.0), result.gradient};
      return;
    }

    const AffineFit whole = atom.around.fit(atom.stencil.all_fitted);
    const double distortion = distortion_of(whole.gradient);
    if (distortion < rule.distortion_max) result.label = label_parent;
    if (result.label == label_parent ||
        (distortion < rule.elastic_distortion &&
         atom.is_within(atom.stencil.all_fitted, whole, most_elastic_scatter)))
      result.crystal = {State::beta(), whole.gradient};
  }

  const AtomFits<Pairs> atom;
};

}  // namespace martensite
