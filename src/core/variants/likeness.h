// SPDX-License-Identifier: GPL-2.0-or-later
// Notices an atom that has become another product than the compute's. One atom proves nothing, but
// most of a sample does.
#pragma once

#include "core/variants/atom_fits.h"

namespace martensite {

/// A cube axis is this much longer than the others in L1_0, and not under any elastic strain.
constexpr double least_tetragonal_ratio = 1.15;
/// The cosine of 92 degrees. B19' has a monoclinic angle of 93 or more.
constexpr double least_monoclinic_cosine = 0.035;
/// That of 94 degrees, which heat and stress do not give to most of an HCP crystal.
constexpr double most_hexagonal_cosine = 0.07;
/// The image of t is 1.73 times as long as that of e in HCP, and 1.60 in B19.
constexpr double least_hexagonal_ratio = 1.63;
/// A shuffle is not thermal if it is above the first, and above the second times the scatter.
constexpr double least_clear_shuffle = 0.1, clear_shuffle_per_scatter = 6.0;

template <class Pairs>
MARTENSITE_INLINE Likeness likeness_of(const AtomFits<Pairs> &atom, const VariantResult &result)
{
  if (result.best < 0 || result.crystal.is_astray) return Likeness::unknown;
  const Phase phase = result.crystal.state.phase();
  const Mat3 axes = transpose(result.gradient);
  const double x = dot(axes[0], axes[0]), y = dot(axes[1], axes[1]), z = dot(axes[2], axes[2]);
  const double longest = fmax(x, fmax(y, z)), middle = x + y + z - longest - fmin(x, fmin(y, z));
  if (phase == Phase::fcc) return Likeness::none;
  if (longest > least_tetragonal_ratio * least_tetragonal_ratio * middle)
    return Likeness::face_centred;

  if (phase == Phase::alpha) {
    const VariantStencil::Variant &variant = atom.stencil.variants[result.best];
    const Vec3 a = result.gradient * variant.e, c = result.gradient * variant.t;
    const double cosine = fabs(dot(a, c)) / sqrt(dot(a, a) * dot(c, c));
    if (atom.rule.product == Product::b19prime)
      return cosine < least_monoclinic_cosine ? Likeness::orthorhombic : Likeness::none;
    if (cosine > most_hexagonal_cosine) return Likeness::monoclinic;
    if (atom.rule.product == Product::orthorhombic) return Likeness::none;
    return norm(c) < least_hexagonal_ratio * norm(a) ? Likeness::orthorhombic : Likeness::none;
  }
  const bool has_shuffle =
      atom.rule.product != Product::orthorhombic && phase == Phase::beta &&
      fabs(result.shuffle) > least_clear_shuffle &&
      fabs(result.shuffle) > clear_shuffle_per_scatter * atom.scatter_of(result);
  return has_shuffle ? Likeness::orthorhombic : Likeness::none;
}

}  // namespace martensite
