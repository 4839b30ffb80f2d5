// SPDX-License-Identifier: GPL-2.0-or-later
// Finds three neighbours that touch each other and the atom, and the frame that they define. Part
// of match.inc. Lengths are in units of the mean bond.

template <class Lanes> MARTENSITE_INLINE auto in_each_lane(const Orientation &q)
{
  return Quat<typename Lanes::Real>{Lanes::set(q.w), Lanes::set(q.x), Lanes::set(q.y),
                                    Lanes::set(q.z)};
}

template <class Lanes, class Real>
MARTENSITE_INLINE Triple<Real> select(typename Lanes::Mask mask, const Triple<Real> &yes,
                                      const Triple<Real> &no)
{
  return {Lanes::select(mask, yes.x, no.x), Lanes::select(mask, yes.y, no.y),
          Lanes::select(mask, yes.z, no.z)};
}

template <class Lanes, class Real>
MARTENSITE_INLINE Quat<Real> select(typename Lanes::Mask mask, const Quat<Real> &yes,
                                    const Quat<Real> &no)
{
  return {Lanes::select(mask, yes.w, no.w), Lanes::select(mask, yes.x, no.x),
          Lanes::select(mask, yes.y, no.y), Lanes::select(mask, yes.z, no.z)};
}

template <class Lanes, class Vector> MARTENSITE_INLINE Vector unit_length(const Vector &v)
{
  return scaled(Lanes::set(1.0F) / Lanes::root(inner(v, v)), v);
}

/// quaternion_of(), without a branch.
template <class Lanes, class Real> MARTENSITE_INLINE Quat<Real> quaternion_from(const Axes<Real> &a)
{
  const Real one = Lanes::set(1.0F);
  const Real wx = a.y.z - a.z.y, wy = a.z.x - a.x.z, wz = a.x.y - a.y.x;
  const Real xy = a.x.y + a.y.x, xz = a.x.z + a.z.x, yz = a.y.z + a.z.y;
  const Real plus_z = one + a.z.z, minus_z = one - a.z.z, sum = a.x.x + a.y.y, gap = a.x.x - a.y.y;
  Quat<Real> by_w{plus_z + sum, wx, wy, wz}, by_z{wz, xz, yz, plus_z - sum};
  Quat<Real> by_x{wx, minus_z + gap, xy, xz}, by_y{wy, xy, minus_z - gap, yz};
  const Real zero = Lanes::set(0.0F);
  return unit_length<Lanes>(select<Lanes>(zero < a.z.z, select<Lanes>(zero < sum, by_w, by_z),
                                          select<Lanes>(zero < gap, by_x, by_y)));
}

/// Z points from the atom through the triangle, and X towards a. All three corners weigh alike, so
/// that their thermal noise is averaged. The order of b and c does not matter.
template <class Lanes, class Real>
MARTENSITE_INLINE Quat<Real> frame_of(const Triple<Real> &a, const Triple<Real> &b,
                                      const Triple<Real> &c)
{
  Triple<Real> normal = unit_length<Lanes>(cross(minus(b, a), minus(c, a)));
  Triple<Real> median = plus_scaled(a, Lanes::set(-0.5F), plus(b, c));
  Triple<Real> x =
      unit_length<Lanes>(plus_scaled(median, Lanes::set(0.8660254F), cross(minus(b, c), normal)));
  Triple<Real> z = scaled(Lanes::with_sign(Lanes::set(1.0F), inner(normal, a)), normal);
  return quaternion_from<Lanes>(Axes<Real>{x, cross(z, x), z});
}

/// The bond with the lowest cost so far.
template <class Lanes> struct Corner {
  using Real = typename Lanes::Real;
  Triple<Real> bond;
  Real cost;

  [[nodiscard]] MARTENSITE_INLINE static Corner cheaper(const Corner &a, const Corner &b)
  {
    return {select<Lanes>(a.cost < b.cost, a.bond, b.bond), Lanes::min(a.cost, b.cost)};
  }
};

/// The frame of the most compact tetrahedron that has the atom and the bond `first`.
template <class Lanes, class Real>
MARTENSITE_INLINE Quat<Real> frame_around(const Triple<Real> *bonds, int first)
{
  // The cost of a corner is the sum of the squares of its edges. In HCP one triangle in four lies
  // between two octahedra and has no third corner, so two second corners are tried.
  Triple<Real> a = bonds[first];
  const Real dear = Lanes::set(HUGE_VALF);
  Real costs[shell_size];
  Corner<Lanes> b{a, dear}, other_b{a, dear};
  MARTENSITE_ROLLED
  for (int j = 0; j < shell_size; ++j) {
    Triple<Real> edge = minus(bonds[j], a);
    costs[j] = j == first ? dear : inner(bonds[j], bonds[j]) + inner(edge, edge);
    Corner<Lanes> next{bonds[j], costs[j]};
    Corner<Lanes> loser{select<Lanes>(next.cost < b.cost, b.bond, next.bond),
                        Lanes::max(next.cost, b.cost)};
    other_b = Corner<Lanes>::cheaper(loser, other_b);
    b = Corner<Lanes>::cheaper(next, b);
  }

  Corner<Lanes> c{a, dear}, other_c{a, dear};
  const auto offer = [&](int j, const Triple<Real> &second) {
    Triple<Real> edge = minus(bonds[j], second);
    const Real squared = inner(edge, edge);
    return Corner<Lanes>{bonds[j],
                         Lanes::select(Lanes::set(0.0F) < squared, costs[j] + squared, dear)};
  };
  MARTENSITE_ROLLED
  for (int j = 0; j < shell_size; ++j) {
    c = Corner<Lanes>::cheaper(offer(j, b.bond), c);
    other_c = Corner<Lanes>::cheaper(offer(j, other_b.bond), other_c);
  }
  const auto other = other_b.cost + other_c.cost < b.cost + c.cost;
  return frame_of<Lanes>(a, select<Lanes>(other, other_b.bond, b.bond),
                         select<Lanes>(other, other_c.bond, c.bond));
}
