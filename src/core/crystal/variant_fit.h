// SPDX-License-Identifier: GPL-2.0-or-later
// Names the variant of one atom from where its reference neighbours are now.
#pragma once

#include "core/algebra/decompose.h"
#include "core/crystal/variant_stencil.h"

namespace martensite {

constexpr int label_undefined = -1, label_parent = 0;

struct VariantRule {
  double lattice_constant = 0.0;
  double d2_max = 0.0;
  double shuffle_min = 0.5;
  double distortion_max = 0.07;
};

/// A variant's fit needs this many of its 14 neighbours, and its shuffle this many of its 8.
constexpr int fewest_fitted = 11, fewest_shuffled = 6;

/// The sums of a Falk-Langer fit: the F that minimises D^2 = sum |dr - F dr0|^2.
struct AffineFit {
  Mat3 mixed;      ///< sum dr dr0^T
  Mat3 reference;  ///< sum dr0 dr0^T
  double squares = 0.0;
  int count = 0;

  MARTENSITE_INLINE void add(const Vec3 &current, const Vec3 &ideal)
  {
    mixed += outer(current, ideal);
    reference += outer(ideal, ideal);
    squares += dot(current, current);
    ++count;
  }
  MARTENSITE_INLINE Mat3 gradient() const { return mixed * inverse(reference); }
  MARTENSITE_INLINE double residual(const Mat3 &best) const
  {
    return fmax(squares - contract(best, mixed), 0.0);
  }
};

/// All zero, and undefined, for an atom that cannot be fitted.
struct VariantResult {
  int label = label_undefined;
  int best = -1;  ///< the variant of the smallest D^2, from 0
  double d2 = 0.0, shuffle = 0.0;
  Mat3 gradient;  ///< from the parent's cubic axes to the box's
};

/// The root of sum (stretch / mean stretch - 1)^2.
MARTENSITE_INLINE double distortion_of(const Mat3 &gradient)
{
  const Vec3 stretches = principal_stretches(gradient).values;
  const double mean = (stretches[0] + stretches[1] + stretches[2]) / 3.0;
  return mean > 0.0 ? norm((1.0 / mean) * stretches - Vec3{{1.0, 1.0, 1.0}}) : HUGE_VAL;
}

/// `Neighbors` has has(site) and separation(site), for the sites of the stencil.
template <class Neighbors> class VariantClassifier {
 public:
  MARTENSITE_INLINE VariantClassifier(const VariantStencil &stencil, const VariantRule &rule,
                                      const Neighbors &neighbors) :
      stencil(stencil),
      rule(rule), neighbors(neighbors)
  {
  }

  /// Bit k of `odd_planes` is set if the atom is on an odd plane of variant k + 1.
  MARTENSITE_INLINE VariantResult classify(unsigned odd_planes) const
  {
    VariantResult result;
    if (!fit_variants(result) || !measure_shuffle(result)) return {};
    if (((odd_planes >> static_cast<unsigned>(result.best)) & 1U) != 0) result.shuffle *= -1.0;

    if (result.d2 > rule.d2_max) return result;
    if (fabs(result.shuffle) >= rule.shuffle_min)
      result.label = result.best + 1;
    else if (distortion() < rule.distortion_max)
      result.label = label_parent;
    return result;
  }

 private:
  MARTENSITE_INLINE Vec3 ideal(int site) const
  {
    return (0.5 * rule.lattice_constant) * stencil.offset(site);
  }

  MARTENSITE_INLINE bool fit_variants(VariantResult &result) const
  {
    // In perfect BCC all six fits are exact. Without a margin, rounding would pick the winner.
    const double margin = 1e-10 * rule.lattice_constant * rule.lattice_constant;
    for (int k = 0; k < variant_count; ++k) {
      AffineFit fit;
      for (const int site : stencil.variants[k].fitted)
        if (neighbors.has(site)) fit.add(neighbors.separation(site), ideal(site));
      // The variant that cannot be fitted might have been the right one.
      if (fit.count < fewest_fitted) return false;

      const Mat3 gradient = fit.gradient();
      // D^2 grows with the degrees of freedom. This keeps fits of fewer atoms comparable.
      const double d2 =
          fit.residual(gradient) * (VariantStencil::fitted_per_variant - 3.0) / (fit.count - 3.0);
      if (!(fit.squares < HUGE_VAL)) return false;
      if (k == 0 || d2 < result.d2 - margin) result = {label_undefined, k, d2, 0.0, gradient};
    }
    return true;
  }

  /// The mean of what F leaves unexplained. The ideal vectors of a whole set sum to zero, so this
  /// is then its mean position; but a vacancy does not bias it.
  template <int Size>
  MARTENSITE_INLINE Vec3 mean_residual(const std::uint8_t (&sites)[Size], const Mat3 &gradient,
                                       int &count) const
  {
    Vec3 sum;
    for (const int site : sites) {
      if (!neighbors.has(site)) continue;
      sum += neighbors.separation(site) - gradient * ideal(site);
      ++count;
    }
    return count > 0 ? (1.0 / count) * sum : sum;
  }

  MARTENSITE_INLINE bool measure_shuffle(VariantResult &result) const
  {
    const VariantStencil::Variant &variant = stencil.variants[result.best];
    int shuffled = 0, own = 1;  // the atom itself is on its own sublattice
    const Vec3 shift = mean_residual(variant.shuffled, result.gradient, shuffled) -
                       mean_residual(variant.fitted, result.gradient, own);
    const Vec3 period = result.gradient * (rule.lattice_constant * variant.t);
    result.shuffle = 6.0 * dot(shift, period) / dot(period, period);
    return shuffled >= fewest_shuffled && fabs(result.shuffle) < HUGE_VAL;
  }

  MARTENSITE_INLINE double distortion() const
  {
    AffineFit fit;
    for (int site = 0; site < VariantStencil::fitted; ++site)
      if (neighbors.has(site)) fit.add(neighbors.separation(site), ideal(site));
    return distortion_of(fit.gradient());
  }

  const VariantStencil &stencil;
  const VariantRule &rule;
  const Neighbors &neighbors;
};

constexpr int variant_columns = 21;

/// Writes row i of the per-atom output. `to_cubic` turns the reference's box axes into the
/// parent's.
template <class Output>
MARTENSITE_INLINE void write_columns(const VariantResult &result, const VariantStencil &stencil,
                                     const Mat3 &to_cubic, const Output &output, int i)
{
  const Mat3 stretch = principal_stretches(result.gradient).tensor();
  const Mat3 in_box_axes = result.gradient * to_cubic;
  Vec3 c_axis;
  if (result.best >= 0) {
    // The normal of the basal plane, which e and t span: e x t lies along n.
    const VariantStencil::Variant &variant = stencil.variants[result.best];
    const Vec3 normal = cross(result.gradient * variant.e, result.gradient * variant.t);
    if (norm(normal) > 0.0) c_axis = (1.0 / norm(normal)) * normal;
  }

  output(i, 0) = result.label;
  output(i, 1) = result.d2;
  output(i, 2) = result.shuffle;
  for (int k = 0; k < 6; ++k) output(i, 3 + k) = symmetric_component(stretch, k);
  for (int k = 0; k < 9; ++k) output(i, 9 + k) = in_box_axes[k / 3][k % 3];
  for (int k = 0; k < 3; ++k) output(i, 18 + k) = c_axis[k];
}

/// The place of a label in the global vector: the variants, parent, undefined.
constexpr int label_count = variant_count + 2;
MARTENSITE_INLINE int place_of_label(int label)
{
  return label > 0 ? label - 1 : variant_count - label;
}

}  // namespace martensite
