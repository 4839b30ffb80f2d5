// SPDX-License-Identifier: GPL-2.0-or-later
// How an atom k screens the bond from a centre to j. With p = d_j . d_k, it is on the ellipse
//
//   C = (r_j^2 r_k^2 - p^2) / (p (r_j^2 - p)),
//
// and leaves the share s = step((C - Cmin) / (Cmax - Cmin)) of the bond. An atom that is beyond an
// end of the bond is inside no ellipse. Included in a namespace (see core/meam/terms.h).

template <class Real>
MARTENSITE_INLINE auto is_inside_ellipse(Real ellipse, Real j_squared, Real k_squared, Real p)
{
  return j_squared * k_squared < p * (ellipse * (j_squared - p) + p);
}

template <class Real> struct Screen {
  Triple<Real> j, k;
  /// The slopes of ln s by p, by r_j^2 and by r_k^2.
  Real by_product, by_bond, by_screener;
  Real root;  ///< of s
};

/// The first half of a Screen with its j and k. `high` is Cmax, and `per_width` 1 / (Cmax - Cmin).
/// Until finish_screen, the root is the rest of the step, and the slopes are those of minus that.
template <class Lanes, class Real>
MARTENSITE_INLINE void begin_screen(Screen<Real> &s, Real high, Real per_width)
{
  const Real one = Lanes::set(1.0);
  // C = above / below. For separations of 0, both are 0.
  const Real j_squared = inner(s.j, s.j), k_squared = inner(s.k, s.k);
  const Real p = inner(s.j, s.k), beyond = j_squared - p, below = p * beyond;
  const Real above = Lanes::most(j_squared * k_squared - p * p, Lanes::set(0.0));
  const auto is_inside = above < high * below;
  const Real per_below = Lanes::or_zero(is_inside, one / below), ellipse = above * per_below;
  s.root = Lanes::or_zero(is_inside, Lanes::least((high - ellipse) * per_width, one));
  const Real slope = per_width * per_below;
  s.by_product = slope * (ellipse * (p - beyond) - p - p);
  s.by_bond = slope * (k_squared - ellipse * p);
  s.by_screener = slope * j_squared;
}

template <class Lanes, class Real> MARTENSITE_INLINE void finish_screen(Screen<Real> &s)
{
  auto step = step_before<Lanes>(s.root);
  const Real slope =
      Lanes::or_zero(step.root > Lanes::set(0.0), (step.root_slope + step.root_slope) / step.root);
  s.root = step.root;
  s.by_product = s.by_product * slope;
  s.by_bond = s.by_bond * slope;
  s.by_screener = s.by_screener * slope;
}

/// What this screen adds to the gradient of the energy by d_j. `by_log` is the slope of the energy
/// by the logarithm of the bond's whole screening.
template <class Real>
MARTENSITE_INLINE Triple<Real> gradient_by_bond(const Screen<Real> &s, Real by_log)
{
  return plus_scaled(scaled(by_log * s.by_product, s.k), (by_log + by_log) * s.by_bond, s.j);
}

/// The same by d_k.
template <class Real>
MARTENSITE_INLINE Triple<Real> gradient_by_screener(const Screen<Real> &s, Real by_log)
{
  return plus_scaled(scaled(by_log * s.by_product, s.j), (by_log + by_log) * s.by_screener, s.k);
}
