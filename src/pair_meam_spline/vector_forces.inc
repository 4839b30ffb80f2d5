// SPDX-License-Identifier: GPL-2.0-or-later
// meam/spline with one centre in each lane. Included once for each instruction set.

/// The Lanes of core/meam_spline/spline_centre.inc.
template <class Scalar> struct SplineLanes : VectorLanes<Scalar> {
  using Base = VectorLanes<Scalar>;
  using Base::count, Base::row, Base::set;
  using typename Base::Real, typename Base::Row, typename Base::Tag;

  /// A short spline is looked up inside the registers.
  HWY_INLINE Row piece(const Scalar *pieces, int header, int last_piece, Real index) const
  {
    // With four lanes or fewer, two vectors hold too little to be worth the test.
    constexpr int most = count > 4 ? 2 * count : count;
    if (last_piece >= most) return row(pieces, index);

    const Tag tag;
    // Adding this power of 2 leaves the integer in the low bits.
    constexpr double shift = std::is_same_v<Scalar, double> ? 0x1p52 : 0x1p23;
    const hn::RebindToUnsigned<Tag> bits;
    const auto place = hn::BitCast(bits, index + set(shift));
    const Scalar *runs = compact + std::size_t{4} * header * compact_pieces;
    const auto each = [runs](const auto &look_up) HWY_ATTR -> Row {
      return {look_up(runs), look_up(runs + compact_pieces), look_up(runs + 2 * compact_pieces),
              look_up(runs + 3 * compact_pieces)};
    };
    if (last_piece < count) {
      const auto which = hn::IndicesFromVec(tag, hn::And(place, hn::Set(bits, count - 1)));
      return each([&](const Scalar *run)
                      HWY_ATTR { return hn::TableLookupLanes(hn::LoadU(tag, run), which); });
    }
    const auto which = hn::IndicesFromVec(tag, hn::And(place, hn::Set(bits, most - 1)));
    return each([&](const Scalar *run) HWY_ATTR {
      return hn::TwoTablesLookupLanes(tag, hn::LoadU(tag, run), hn::LoadU(tag, run + count), which);
    });
  }

  const Scalar *compact;
};

/// The Centre of core/meam_spline/spline_centre.inc. It is a few pointers, so that they can stay in
/// registers.
template <class Scalar> struct VectorCentre {
  using Real = typename VectorLanes<Scalar>::Real;

  HWY_INLINE Real element() const { return origin.element(); }
  HWY_INLINE int near_count() const { return near_size; }
  HWY_INLINE int far_count() const { return far_size; }
  HWY_INLINE meam_spline::Neighbor<Real> near_neighbor(int j) const { return view(entry(near, j)); }
  HWY_INLINE meam_spline::Neighbor<Real> far_neighbor(int j) const { return view(entry(far, j)); }
  HWY_INLINE Real &at(int j, int field) const
  {
    return fields[std::ptrdiff_t{meam_spline::fields} * j + field];
  }
  HWY_INLINE void push(int j, const Triple<Real> &force) const
  {
    add_rows(forces, entry(near, j), force.x, force.y, force.z);
  }

  static HWY_INLINE const int *entry(const int *list, int j)
  {
    return list + std::ptrdiff_t{LaneLists<VectorLanes<Scalar>::count>::stride} * j;
  }
  HWY_INLINE meam_spline::Neighbor<Real> view(const int *slots) const
  {
    auto other = origin.view(positions, slots);
    return {{other.a, other.b, other.c}, other.d};
  }

  Origins<Scalar> origin;
  const double *positions;
  double *forces;
  const int *near, *far;
  int near_size, far_size;
  Real *fields;
};

template <class Scalar, bool OneElement>
CentreTotals evaluate_centres(const PackedAtoms &atoms, CentreLists &lists,
                              const SplinePotential &potential)
{
  using Real = typename VectorLanes<Scalar>::Real;
  constexpr int lanes = VectorLanes<Scalar>::count;
  const SplineTables<Scalar> tables = potential.tables<Scalar>();
  meam_spline::Evaluator<SplineLanes<Scalar>, OneElement> evaluate(
      {{}, potential.storage<Scalar>().by_coefficient.data()}, tables);
  Batch<lanes> batch(atoms, lists, tables.near_squared, tables.cutoff_squared);
  hwy::AlignedVector<Scalar> fields(batch.longest * meam_spline::fields * lanes);
  lists.forces.resize(atoms.positions.size());

  DoubleVector sums[7];
  for (auto &sum : sums) sum = hn::Zero(Doubles());
  for (std::size_t first = 0; first < lists.centres.size(); first += lanes) {
    const auto place = static_cast<int>(first % batch_size);
    if (place == 0) batch.select(first);
    int slots[lanes];
    batch.fill_lanes(place, slots);

    VectorCentre<Scalar> centre{{atoms.positions.data(), slots},
                                atoms.positions.data(),
                                lists.forces.data(),
                                batch.near.data(),
                                batch.far.data(),
                                batch.near.size(),
                                batch.far.size(),
                                reinterpret_cast<Real *>(fields.data())};
    meam_spline::CentreResult<Real> result = evaluate(centre);
    add_rows(lists.forces.data(), slots, result.force.x, result.force.y, result.force.z);
    const auto &a = result.pair_virial, &b = result.embedding_virial;
    const Real terms[7] = {a.xx + b.xx, a.yy + b.yy, a.zz + b.zz,  a.xy + b.xy,
                           a.xz + b.xz, a.yz + b.yz, result.energy};
    for (int k = 0; k < 7; ++k) sums[k] += as_summand(terms[k]);
  }

  CentreTotals totals;
  for (int k = 0; k < 6; ++k) totals.virial[k] = hn::ReduceSum(Doubles(), sums[k]);
  totals.energy = hn::ReduceSum(Doubles(), sums[6]);
  return totals;
}

template <class Scalar>
CentreTotals evaluate(const PackedAtoms &atoms, CentreLists &lists,
                      const SplinePotential &potential)
{
  return potential.tables().elements == 1
             ? evaluate_centres<Scalar, true>(atoms, lists, potential)
             : evaluate_centres<Scalar, false>(atoms, lists, potential);
}
