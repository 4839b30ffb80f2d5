// SPDX-License-Identifier: GPL-2.0-or-later
// A centre's sums over its bonds, and the slopes of its embedding energy by them.
#pragma once

#include "core/meam/embedding.h"

namespace martensite::meam {

/// Order 0, the 3 + 5 + 7 harmonics of orders 1 to 3, and then the numerators and denominators of
/// the mean weights, each three with a spare.
constexpr int harmonic_count = 16, first_numerator = 16, first_denominator = 20, moment_count = 24;

/// Order l has the harmonics from l^2 on.
MARTENSITE_INLINE constexpr int order_of(int harmonic)
{
  return harmonic < 1 ? 0 : harmonic < 4 ? 1 : harmonic < 9 ? 2 : 3;
}

/// For each order l, a sum of its harmonics, as a homogeneous polynomial p of the unit vector u.
/// These are the symmetric tensors that give grad p / l. By Euler's theorem, u times that is p.
template <class Scalar> struct HarmonicSums {
  /// Of g[m] times harmonic m.
  MARTENSITE_INLINE void set(const Scalar *g)
  {
    constexpr Scalar half = 0.5, third = 1.0 / 3.0, sixth = 1.0 / 6.0;
    x = g[1], y = g[2], z = g[3];
    xy = half * g[4], xz = half * g[5], yz = half * g[6];
    xx = g[7] - g[8], yy = -g[7] - g[8], zz = 2 * g[8];
    xxx = g[14] - g[10], xyy = -g[14] - third * g[10], xzz = 4 * third * g[10];
    yyy = -g[15] - g[11], xxy = g[15] - third * g[11], yzz = 4 * third * g[11];
    zzz = 2 * g[9], xxz = third * g[12] - g[9], yyz = -third * g[12] - g[9];
    xyz = sixth * g[13];
  }

  Scalar x, y, z;
  Scalar xx, yy, zz, xy, xz, yz;
  Scalar xxx, yyy, zzz, xxy, xxz, xyy, yyz, xzz, yzz, xyz;
};

template <class Scalar> struct CentreMoments {
  /// Sums over the bonds, and then the slopes of F by them.
  Scalar moments[moment_count];
  HarmonicSums<Scalar> angular;  ///< of those slopes
};

/// Replaces a centre's moments by the slopes of its embedding energy, in three steps. Each is one
/// chain of slow operations, which a CPU can overlap with those of other centres.
template <class Scalar> class CentreEmbedding {
 public:
  /// With `averages`, the weights t are means over the neighbours.
  MARTENSITE_INLINE void weigh(CentreMoments<Scalar> &centre, const Embedding &embedding,
                               bool averages)
  {
    constexpr Scalar harmonic_weights[harmonic_count] = {
        1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 0.5, 1.0 / 6.0, 0.1, 0.15, 0.15, 1.5, 6.0, 0.25, 0.25};
    Scalar *const moments = centre.moments, terms[harmonic_count];
    density = moments[0];
    per_density = inverse(density);
    weights = embedding.weights;
    for (int m = 0; m < harmonic_count; ++m) {
      const Scalar relative = moments[m] * static_cast<Scalar>(per_density);
      moments[m] = harmonic_weights[m] * relative;
      terms[m] = moments[m] * relative;
    }
    MARTENSITE_UNROLLED
    for (int l = 0; l < 3; ++l) {
      Scalar sum = terms[first_of(l)];
      for (int m = first_of(l) + 1; m < first_of(l + 1); ++m) sum += terms[m];
      squares[l] = sum;
      if (!averages) continue;
      per_denominator[l] = inverse(moments[first_denominator + l]);
      weights[l] = moments[first_numerator + l] * per_denominator[l];
    }
    gamma = dot(weights, squares);
  }

  MARTENSITE_INLINE void embed(const Embedding &embedding)
  {
    f = per_density == 0.0 ? EmbeddingEnergy{} : embedding(density, gamma, weights);
  }

  /// Returns the energy, which `scale` multiplies.
  MARTENSITE_INLINE double differentiate(CentreMoments<Scalar> &centre, double scale,
                                         bool averages) const
  {
    Scalar *const moments = centre.moments;
    moments[0] = static_cast<Scalar>(scale * f.by_density);
    MARTENSITE_UNROLLED
    for (int l = 0; l < 3; ++l) {
      const auto by_square =
          static_cast<Scalar>(2.0 * scale * f.by_gamma * per_density * weights[l]);
      for (int m = first_of(l); m < first_of(l + 1); ++m) moments[m] *= by_square;
      if (!averages) continue;
      const double by_numerator =
          scale * (f.by_gamma * squares[l] + f.by_weight[l]) * per_denominator[l];
      moments[first_numerator + l] = static_cast<Scalar>(by_numerator);
      moments[first_denominator + l] = static_cast<Scalar>(-by_numerator * weights[l]);
    }
    centre.angular.set(moments);
    return scale * f.energy;
  }

 private:
  /// The first harmonic of the order l + 1.
  MARTENSITE_INLINE static constexpr int first_of(int l) { return (l + 1) * (l + 1); }
  /// Below this, single precision has no slopes, and no precision has an energy.
  MARTENSITE_INLINE static double inverse(double x) { return std::abs(x) < 1e-20 ? 0.0 : 1.0 / x; }

  double density = 0.0, per_density = 0.0, gamma = 0.0;
  Angular weights, per_denominator, squares;
  EmbeddingEnergy f;
};

}  // namespace martensite::meam
