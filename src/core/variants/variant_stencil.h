// SPDX-License-Identifier: GPL-2.0-or-later
// The six variants, the four axes of omega, and the parent's lattice sites that tell them apart.
#pragma once

#include "core/algebra/linear.h"
#include "core/variants/product.h"

#include <cstdint>

namespace martensite {

constexpr int omega_axis_count = 4;

/// Lattice vectors are in units of half the lattice constant, in the parent's cubic axes. Every
/// set of sites here is symmetric, so it is listed as pairs: pair p has the opposite sites 2p and
/// 2p + 1.
struct VariantStencil {
  /// By shell: <111>, <200>, <220> and <311>.
  static constexpr int nearest_pairs = 4, touching_pairs = 7, omega_pairs = 13, pairs = 25;
  static constexpr int sites = 2 * pairs, nearest_sites = 2 * nearest_pairs;

  /// A site is one `step`, to a nearest neighbour, away from the earlier site `from`.
  struct Route {
    std::uint8_t from, step;
  };

  /// The sites of one fit of F.
  template <int Pairs> struct Set {
    std::uint8_t pairs[Pairs];
    std::uint64_t sites;  ///< a bit for each
    Mat3 moment;          ///< sum offset offset^T
    Mat3 inverse_moment;
  };

  struct Variant {
    Vec3 n;           ///< the plane that becomes the basal plane
    Vec3 e;           ///< the cube axis in it
    Vec3 t;           ///< n x e, the direction of the shuffle
    Set<7> fitted;    ///< ±e±t, ±2n, ±2n±e±t: the atom's sublattice
    Set<6> unlike;    ///< those of them that are of the other species in B2
    Set<4> shuffled;  ///< ±n±e, ±n±t: the planes on either side
  };

  /// Weights that give the amplitudes of cos and sin of 2 pi p / 3 over the planes p, in a least-
  /// squares fit that also has an affine part. They apply to a pair's sum and to its difference.
  struct OmegaAxis {
    Vec3 direction;
    double cosine[omega_pairs], sine[omega_pairs];
  };

  VariantStencil();

  MARTENSITE_INLINE Vec3 offset(int site) const
  {
    return (site % 2 == 0 ? 1.0 : -1.0) * pair_offsets[site / 2];
  }

  Vec3 pair_offsets[pairs];
  Route routes[sites]{};  ///< for all but the nearest sites
  Variant variants[plane_count]{};
  Set<22> all_fitted{};
  Set<touching_pairs> touching{};
  Set<omega_pairs> near{};
  OmegaAxis omega[omega_axis_count]{};
};

}  // namespace martensite
