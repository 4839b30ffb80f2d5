// SPDX-License-Identifier: GPL-2.0-or-later
// One bond of a centre: its densities and pair energy, its terms in the centre's moments, and the
// gradient of the centre's energy by it. Included in a namespace (see core/meam/terms.h).
//
// `run(which)` gives the neighbour's own entry in a NeighborRun.

template <class Real> struct Bond {
  Real per_length;
  Real step, step_slope;  ///< of the cutoff, by r_j
  Real pair, pair_slope;  ///< phi / 2
  Real densities[4];      ///< unscreened
  Real decays[4];         ///< minus the slopes of their logarithms
};

template <class Lanes> class BondFunctions {
 public:
  using Real = typename Lanes::Real;

  MARTENSITE_INLINE explicit BondFunctions(const meam::Form &form) :
      cutoff(Lanes::set(form.cutoff)), per_piece(Lanes::set(form.pieces_per_length)),
      per_width(Lanes::set(form.per_cutoff_width)),
      carries_weights(form.averaging == meam::Averaging::by_weighted_density)
  {
  }

  /// Returns the piece of the pair energy that the bond is in. Until `finish`, its step holds the
  /// length, and its pair the place in that piece.
  MARTENSITE_INLINE Real begin(Bond<Real> &bond, Real squared) const
  {
    const Real length = Lanes::root(squared), r = Lanes::least(length, cutoff);
    const Real place = r * per_piece;
    const Real piece = Lanes::floor_within(place, Lanes::set(meam::pair_points));
    bond.per_length = Lanes::set(1.0) / length;
    bond.step = r;
    bond.pair = place - piece;
    return piece;
  }

  /// `c` has the coefficients of that piece, and `scale` is a factor on the pair energy.
  template <class Row, class Run>
  MARTENSITE_INLINE void finish(Bond<Real> &bond, const Row &c, Real scale, const Run &run) const
  {
    const Real one = Lanes::set(1.0), r = bond.step, t = bond.pair;
    auto step = step_before<Lanes>(Lanes::most((r - cutoff) * per_width + one, Lanes::set(0.0)));
    bond.step = step.root * step.root;
    bond.step_slope = Lanes::set(-2.0) * step.root * step.root_slope * per_width;

    const Real half = Lanes::set(0.5) * scale;
    const Real cubic = c.d * t, upper = cubic + c.c;
    bond.pair = half * ((upper * t + c.b) * t + c.a);
    bond.pair_slope = half * per_piece * ((upper + upper + cubic) * t + c.b);

    const Real per_distance = run(meam::per_distance), compression = one - r * per_distance;
    const Real amplitude = run(meam::amplitude);
    Real powers[4];
    for (int l = 0; l < 4; ++l) {
      const Real decay = run(meam::decay + l);
      powers[l] = decay * compression;
      bond.decays[l] = decay * (per_distance * Lanes::set(M_LN2));
    }
    raise_two_to<typename Lanes::Scalar>(powers);
    for (int l = 0; l < 4; ++l) bond.densities[l] = amplitude * powers[l];
    if (!carries_weights) return;
    for (int l = 0; l < 3; ++l)
      bond.densities[l + 1] = bond.densities[l + 1] * run(meam::angular_factor + l);
  }

 private:
  Real cutoff, per_piece, per_width;
  bool carries_weights;
};

template <class Real> struct WeightTerms {
  Real numerator, denominator;
};

/// A neighbour's terms in the numerator and the denominator of mean weight l, per unit of density.
template <class Real, class Run>
MARTENSITE_INLINE WeightTerms<Real> weight_terms(const Run &run, int l)
{
  const Real factor = run(meam::angular_factor + l);
  return {run(meam::weight + l), factor * factor};
}

/// Adds a bond with this screened density of order 0 to the sums for the three mean weights.
template <class Real, class Run>
MARTENSITE_INLINE void add_to_weights(Real *numerators, Real *denominators, Real density,
                                      const Run &run)
{
  for (int l = 0; l < 3; ++l) {
    auto terms = weight_terms<Real>(run, l);
    numerators[l] = numerators[l] + density * terms.numerator;
    denominators[l] = denominators[l] + density * terms.denominator;
  }
}

template <class Real> struct BondGradient {
  Triple<Real> gradient;  ///< by d_j, at fixed screening
  Real by_log;            ///< the slope by the logarithm of the screening
  Real pair_energy;
};

/// `centre` has been through CentreEmbedding, and `screening` is the product of the bond's s.
template <class Lanes, class Real, class Run>
MARTENSITE_INLINE BondGradient<Real>
differentiate_bond(const meam::CentreMoments<typename Lanes::Scalar> &centre, bool averages,
                   Triple<Real> separation, const Bond<Real> &bond, Real screening, const Run &run)
{
  const auto *const g = centre.moments;
  Real by_density = Lanes::set(g[0]);
  if (averages) {
    for (int l = 0; l < 3; ++l) {
      auto terms = weight_terms<Real>(run, l);
      by_density = by_density + (Lanes::set(g[meam::first_numerator + l]) * terms.numerator +
                                 Lanes::set(g[meam::first_denominator + l]) * terms.denominator);
    }
  }

  Triple<Real> direction = scaled(bond.per_length, separation);
  const Real *const densities = bond.densities, zero = Lanes::set(0.0);
  Real by_left = densities[0] * by_density + bond.pair;
  Real by_length = bond.pair_slope - bond.decays[0] * densities[0] * by_density;
  Triple<Real> across{zero, zero, zero};
  MARTENSITE_UNROLLED
  for (int l = 3; l > 0; --l) {
    Triple<Real> slope = slope_of_order<Lanes>(l, centre.angular, direction);
    const Real part = densities[l] * inner(slope, direction);
    by_left = by_left + part;
    by_length = by_length - bond.decays[l] * part;
    across = plus_scaled(across, Lanes::set(l) * densities[l], slope);
  }

  const Real left = screening * bond.step;
  across = scaled(left * bond.per_length, across);
  const Real along = left * by_length + screening * bond.step_slope * by_left;
  return {plus_scaled(across, along - inner(across, direction), direction), left * by_left,
          left * bond.pair};
}
