// SPDX-License-Identifier: GPL-2.0-or-later
// One atom's Falk-Langer fits: D^2 and the shuffle on each of the parent's six {110} planes.
#pragma once

#include "core/variants/neighborhood.h"
#include "core/variants/state.h"
#include "core/variants/variant_rule.h"

namespace martensite {

constexpr int label_undefined = -1, label_parent = 0;

/// A variant's fit needs this many of its 14 neighbours, and its shuffle this many of its 8.
constexpr int fewest_fitted = 11, fewest_shuffled = 6;

/// A product other than the compute's that an atom looks like.
enum class Likeness : std::uint8_t { unknown, none, orthorhombic, monoclinic, face_centred };
constexpr int likeness_count = 5;

/// All zero, and undefined, for an atom that cannot be fitted.
struct VariantResult {
  int label = label_undefined;
  int best = -1;  ///< the plane of the smallest D^2, from 0
  double d2 = 0.0, shuffle = 0.0;
  Mat3 gradient;  ///< from the parent's cubic axes to the box's
  /// The state, and a multiple of the F that suits it.
  LocalCrystal crystal;
  Likeness likeness = Likeness::unknown;
};

/// Bit k of `odd_planes` is set if the atom lies in an odd layer of the planes k.
MARTENSITE_INLINE bool is_on_odd_plane(unsigned odd_planes, int k)
{
  return ((odd_planes >> static_cast<unsigned>(k)) & 1U) != 0;
}

/// `Pairs` is where it keeps the separations: LocalPairs or InterleavedPairs.
template <class Pairs> struct AtomFits {
  /// Gives `result` the plane of the smallest D^2. False if too few neighbours are there.
  MARTENSITE_INLINE bool fit_planes(VariantResult &result) const
  {
    // In perfect BCC all six fits are exact. Without a margin, rounding would pick the winner.
    const double margin = 1e-10 * rule.lattice_constant * rule.lattice_constant;
    MARTENSITE_ROLLED
    for (int k = 0; k < plane_count; ++k) {
      const AffineFit fit = around.fit(stencil.variants[k].fitted);
      // The variant that cannot be fitted might have been the right one.
      if (fit.count < fewest_fitted || !(fit.residual < HUGE_VAL)) return false;
      const double d2 = d2_of(fit, k);
      if (k > 0 && !(d2 < result.d2 - margin)) continue;
      result.best = k;
      result.d2 = d2;
      result.gradient = fit.gradient;
    }
    return true;
  }

  MARTENSITE_INLINE double d2_of(const AffineFit &fit, int k) const
  {
    double residual = fit.residual;
    if (rule.product != Product::hcp) {
      // The two species shift against each other, which is no disorder.
      int unlike = 0;
      const Vec3 sum = around.residual_sum(stencil.variants[k].unlike, fit.gradient, unlike);
      residual = fmax(residual - dot(sum, sum) / unlike, 0.0);
    }
    // D^2 grows with the degrees of freedom. This keeps fits of fewer atoms comparable.
    return fit.count == 14 ? residual : residual * 11.0 / (fit.count - 3.0);
  }

  /// Of one coordinate of an atom about the fit, in lattice constants.
  MARTENSITE_INLINE double scatter_of(const VariantResult &result) const
  {
    return sqrt(result.d2 / 33.0) / rule.lattice_constant;
  }

  MARTENSITE_INLINE int variant_of(int k, const Mat3 &gradient) const
  {
    // e . U^2 . t has the sign of e . U . t.
    return variant_on(rule.product, k,
                      dot(gradient * stencil.variants[k].e, gradient * stencil.variants[k].t));
  }

  /// `shift` is how far the planes on either side have moved against the atom's own.
  MARTENSITE_INLINE bool measure_shuffle(VariantResult &result, Vec3 &shift) const
  {
    const VariantStencil::Variant &variant = stencil.variants[result.best];
    int shuffled = 0, own = 0;
    const Vec3 between = around.residual_sum(variant.shuffled, result.gradient, shuffled);
    const Vec3 with = around.residual_sum(variant.fitted, result.gradient, own);
    if (shuffled < fewest_shuffled) return false;
    // The atom itself is on its own sublattice.
    shift = (1.0 / shuffled) * between - (1.0 / (own + 1)) * with;
    result.shuffle = shuffle_of(shift, result.gradient, result.best);
    return fabs(result.shuffle) < HUGE_VAL;
  }

  MARTENSITE_INLINE double shuffle_of(const Vec3 &shift, const Mat3 &gradient, int k) const
  {
    const Vec3 &t = stencil.variants[k].t;
    // In B19' the images of t and e are not at a right angle, and atoms shift along both.
    if (rule.product == Product::b19prime) return 1.5 * dot(inverse(gradient) * shift, t);
    const Vec3 period = gradient * (2.0 * t);
    return 6.0 * dot(shift, period) / dot(period, period);
  }

  /// Whether the atoms of `set` scatter about the fit by less than this many lattice constants.
  template <int Size>
  MARTENSITE_INLINE bool is_within(const VariantStencil::Set<Size> &set, const AffineFit &fit,
                                   double scatter) const
  {
    const double limit = scatter * rule.lattice_constant;
    return around.scatter_squared(set, fit) < limit * limit;
  }

  const VariantStencil &stencil;
  const VariantRule &rule;
  const Neighborhood<Pairs> around;
};

}  // namespace martensite
