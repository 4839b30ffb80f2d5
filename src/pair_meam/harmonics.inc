// SPDX-License-Identifier: GPL-2.0-or-later
// The angular parts of the partial densities, as real harmonics of a unit vector. By the addition
// theorem, the weighted squares of an order's sums over the bonds add up to its squared partial
// density, that is, the sum over pairs of bonds of cos, cos^2 - 1/3 or cos^3 - 3/5 cos.

/// The moments of order l are those from first_of_order[l] to first_of_order[l + 1].
constexpr int first_of_order[5] = {0, 1, 4, 9, 16};
constexpr double harmonic_weights[16] = {1.0,       1.0, 1.0,  1.0,  2.0, 2.0, 2.0,  0.5,
                                         1.0 / 6.0, 0.1, 0.15, 0.15, 1.5, 6.0, 0.25, 0.25};

template <class Scalar> struct Harmonics {
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;

  HWY_INLINE explicit Harmonics(Triple<Real> u) :
      x(u.x), y(u.y), z(u.z), xy(x * y), split(x * x - y * y),
      cone(Lanes::set(5.0) * z * z - Lanes::set(1.0))
  {
  }

  /// Harmonic m, from 1.
  template <int m> [[nodiscard]] HWY_INLINE Real value() const
  {
    const Real two = Lanes::set(2.0);
    const Real values[15] = {x,
                             y,
                             z,
                             xy,
                             x * z,
                             y * z,
                             split,
                             Lanes::set(3.0) * z * z - Lanes::set(1.0),
                             z * (cone - two),
                             x * cone,
                             y * cone,
                             z * split,
                             z * xy,
                             x * split - two * y * xy,
                             y * split + two * x * xy};
    return values[m - 1];
  }

  Real x, y, z, xy, split, cone;
};

/// For each order l, a sum of its harmonics, as a homogeneous polynomial p of the unit vector u.
/// These are the symmetric tensors that give grad p / l. By Euler's theorem, u times that is p.
template <class Scalar> class HarmonicSums {
 public:
  using Real = typename VectorLanes<Scalar>::Real;

  /// Of g[m] times harmonic m.
  HWY_INLINE void set(const Scalar *g)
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

  [[nodiscard]] HWY_INLINE Triple<Real> first() const { return {all(x), all(y), all(z)}; }

  [[nodiscard]] HWY_INLINE Triple<Real> second(Triple<Real> u) const
  {
    return {inner(of(xx, xy, xz), u), inner(of(xy, yy, yz), u), inner(of(xz, yz, zz), u)};
  }

  [[nodiscard]] HWY_INLINE Triple<Real> third(Triple<Real> u) const
  {
    const Real twice_x = u.x + u.x, twice_y = u.y + u.y;
    Triple<Real> squares{u.x * u.x, u.y * u.y, u.z * u.z};
    Triple<Real> mixed{twice_x * u.y, twice_x * u.z, twice_y * u.z};
    return {inner(of(xxx, xyy, xzz), squares) + inner(of(xxy, xxz, xyz), mixed),
            inner(of(xxy, yyy, yzz), squares) + inner(of(xyy, xyz, yyz), mixed),
            inner(of(xxz, yyz, zzz), squares) + inner(of(xyz, xzz, yzz), mixed)};
  }

 private:
  static HWY_INLINE Real all(Scalar a) { return hn::Set(typename VectorLanes<Scalar>::Tag(), a); }
  static HWY_INLINE Triple<Real> of(Scalar a, Scalar b, Scalar c)
  {
    return {all(a), all(b), all(c)};
  }

  Scalar x{}, y{}, z{};
  Scalar xx{}, yy{}, zz{}, xy{}, xz{}, yz{};
  Scalar xxx{}, yyy{}, zzz{}, xxy{}, xxz{}, xyy{}, yyz{}, xzz{}, yzz{}, xyz{};
};
