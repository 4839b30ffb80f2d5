// SPDX-License-Identifier: GPL-2.0-or-later
// Separations from a centre, and the loops that test vectors of them against single ones.

template <class Real> using VectorPair = std::array<Real, 2>;

/// Calls work(first, width) for the places up to `end`, two vectors at a time and then perhaps one.
/// A test of two vectors against one atom loads that atom once.
template <int lanes, class Work> HWY_INLINE void in_twos(int first, int end, const Work &work)
{
  for (; first + lanes < end; first += 2 * lanes) work(first, std::integral_constant<int, 2>());
  if (first < end) work(first, std::integral_constant<int, 1>());
}

/// One vector of separations from a centre, which can also be read one by one.
template <class Scalar> struct Separations {
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  using Tag = typename Lanes::Tag;

  HWY_INLINE void set(VectorRow<Real> row)
  {
    d = {row.a, row.b, row.c};
    squared = inner(d, d);
    species = row.d;
    Lanes::store_indices(row.d * Lanes::set(sizeof(VectorPair<Real>)), offsets);
  }

  struct One {
    Triple<Real> d;
    Real squared;
  };
  /// That of one lane, in every lane. In an array, a later vector's lanes count on from this one's
  /// by `stride`.
  [[nodiscard]] HWY_INLINE One only(std::ptrdiff_t lane) const
  {
    const auto spread = [lane](const Real &all) HWY_ATTR {
      return hn::Set(Tag(), reinterpret_cast<const Scalar *>(&all)[lane]);
    };
    return {{spread(d.x), spread(d.y), spread(d.z)}, spread(squared)};
  }
  static constexpr int stride() { return sizeof(Separations) / sizeof(Scalar); }

  /// What a table by species has for that lane.
  HWY_INLINE const VectorPair<Real> &entry(const VectorPair<Real> *table, std::ptrdiff_t lane) const
  {
    return *reinterpret_cast<const VectorPair<Real> *>(reinterpret_cast<const char *>(table) +
                                                       offsets[lane]);
  }

  Triple<Real> d;
  Real squared, species;
  int offsets[Lanes::count];  ///< in bytes
};

/// Calls work(vector, lane) for the first `count` separations, and for one more if that is odd.
template <class Scalar, class Work>
HWY_INLINE void each_lane(const Separations<Scalar> *vector, int count, const Work &work)
{
  constexpr int lanes = VectorLanes<Scalar>::count;
  for (; count > 0; count -= lanes, ++vector) {
    HWY_UNROLL(8)
    for (int lane = 0; lane < lanes; lane += 2) {
      if (lane >= count) return;
      work(*vector, lane);
      work(*vector, lane + 1);
    }
  }
}

/// Calls take(k, v, values) with each species' run of a table, as the bonds of vector v see it.
template <int width, class Scalar, class Take>
HWY_INLINE void look_up_by_species(const Separations<Scalar> *bonds, const Scalar *table,
                                   int species, const Take &take)
{
  const Lookup<Scalar> of_j[2] = {{bonds[0].species, species}, {bonds[width - 1].species, species}};
  HWY_UNROLL(1)
  for (int k = 0; k < species; ++k, table += species)
    for (int v = 0; v < width; ++v) take(k, v, of_j[v](table));
}
