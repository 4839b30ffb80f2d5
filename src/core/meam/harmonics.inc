// SPDX-License-Identifier: GPL-2.0-or-later
// The angular parts of the partial densities, as real harmonics of a unit vector. By the addition
// theorem, the weighted squares of an order's sums over the bonds add up to its squared partial
// density, that is, the sum over pairs of bonds of cos, cos^2 - 1/3 or cos^3 - 3/5 cos.
//
// Included in a namespace (see core/meam/terms.h).

/// Adds a bond along u, with these screened densities of the orders 0 to 3, to the first 16
/// moments.
template <class Lanes, class Real>
MARTENSITE_INLINE void add_to_moments(Real *moments, Triple<Real> u, const Real *densities)
{
  const Real one = Lanes::set(1.0), two = Lanes::set(2.0), x = u.x, y = u.y, z = u.z;
  const Real xy = x * y, split = x * x - y * y, cone = Lanes::set(5.0) * z * z - one;
  Real harmonics[15] = {x,
                        y,
                        z,
                        xy,
                        x * z,
                        y * z,
                        split,
                        Lanes::set(3.0) * z * z - one,
                        z * (cone - two),
                        x * cone,
                        y * cone,
                        z * split,
                        z * xy,
                        x * split - two * y * xy,
                        y * split + two * x * xy};
  moments[0] = moments[0] + densities[0];
  MARTENSITE_UNROLLED
  for (int m = 1; m < meam::harmonic_count; ++m)
    moments[m] = moments[m] + harmonics[m - 1] * densities[meam::order_of(m)];
}

/// (a, b, c) . v
template <class Lanes, class Scalar, class Real>
MARTENSITE_INLINE Real combined(Scalar a, Scalar b, Scalar c, Triple<Real> v)
{
  return inner(Triple<Real>{Lanes::set(a), Lanes::set(b), Lanes::set(c)}, v);
}

/// grad p / l at the unit vector u, for the polynomial p of order l.
template <class Lanes, class Real>
MARTENSITE_INLINE Triple<Real>
slope_of_order(int l, const meam::HarmonicSums<typename Lanes::Scalar> &t, Triple<Real> u)
{
  if (l == 1) return {Lanes::set(t.x), Lanes::set(t.y), Lanes::set(t.z)};
  if (l == 2)
    return {combined<Lanes>(t.xx, t.xy, t.xz, u), combined<Lanes>(t.xy, t.yy, t.yz, u),
            combined<Lanes>(t.xz, t.yz, t.zz, u)};
  const Real twice_x = u.x + u.x, twice_y = u.y + u.y;
  Triple<Real> squares{u.x * u.x, u.y * u.y, u.z * u.z};
  Triple<Real> mixed{twice_x * u.y, twice_x * u.z, twice_y * u.z};
  return {
      combined<Lanes>(t.xxx, t.xyy, t.xzz, squares) + combined<Lanes>(t.xxy, t.xxz, t.xyz, mixed),
      combined<Lanes>(t.xxy, t.yyy, t.yzz, squares) + combined<Lanes>(t.xyy, t.xyz, t.yyz, mixed),
      combined<Lanes>(t.xxz, t.yyz, t.zzz, squares) + combined<Lanes>(t.xyz, t.xzz, t.yzz, mixed)};
}
