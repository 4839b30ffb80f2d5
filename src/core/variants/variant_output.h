// SPDX-License-Identifier: GPL-2.0-or-later
// The columns and the counts of the variant computes.
#pragma once

#include "core/variants/variant_fit.h"

namespace martensite {

constexpr int variant_columns = 21;

/// Writes row i of the per-atom output. `to_cubic` turns the reference's box axes into the
/// parent's.
template <class Output>
MARTENSITE_INLINE void write_columns(const VariantResult &result, const VariantStencil &stencil,
                                     const Mat3 &to_cubic, const Output &output, int i)
{
  const Mat3 stretch = stretch_tensor(result.gradient);
  const Mat3 in_box_axes = result.gradient * to_cubic;
  Vec3 c_axis;
  if (result.best >= 0) {
    // The normal of the basal plane, which e and t span: e x t lies along n.
    const VariantStencil::Variant &variant = stencil.variants[result.best];
    const Vec3 normal = cross(result.gradient * variant.e, result.gradient * variant.t);
    if (norm(normal) > 0.0) c_axis = unit(normal);
  }

  output(i, 0) = result.label;
  output(i, 1) = result.d2;
  output(i, 2) = result.shuffle;
  for (int k = 0; k < 6; ++k) output(i, 3 + k) = symmetric_component(stretch, k);
  for (int k = 0; k < 9; ++k) output(i, 9 + k) = in_box_axes[k / 3][k % 3];
  for (int k = 0; k < 3; ++k) output(i, 18 + k) = c_axis[k];
}

/// The place of a label among the counts: the variants, parent, undefined.
constexpr int label_count = most_variants + 2;
MARTENSITE_INLINE int place_of_label(int label)
{
  return label > 0 ? label - 1 : most_variants - label;
}

/// What an evaluation counts: the labels, the phases, the astray atoms, and the likenesses.
constexpr int place_of_astray = label_count + phase_count,
              tally_count = place_of_astray + 1 + likeness_count;
MARTENSITE_INLINE int place_of_likeness(Likeness likeness)
{
  return place_of_astray + 1 + static_cast<int>(likeness);
}
MARTENSITE_INLINE int place_of_phase(Phase phase)
{
  return label_count + static_cast<int>(phase);
}

}  // namespace martensite
