// SPDX-License-Identifier: GPL-2.0-or-later
// meam/spline with one site in each lane. Included once for each instruction set.

/// The Site of core/meam/meam_site.inc. It is a few pointers, so that they can stay in registers.
template <class Scalar> struct VectorSite {
  using Real = typename VectorLanes<Scalar>::Real;

  HWY_INLINE Real element() const { return centre.element(); }
  HWY_INLINE int near_count() const { return near_size; }
  HWY_INLINE int far_count() const { return far_size; }
  HWY_INLINE meam::Neighbor<Real> near_neighbor(int j) const { return view(entry(near, j)); }
  HWY_INLINE meam::Neighbor<Real> far_neighbor(int j) const { return view(entry(far, j)); }
  HWY_INLINE Real &at(int j, int field) const
  {
    return fields[std::ptrdiff_t{meam::fields} * j + field];
  }
  HWY_INLINE void push(int j, const meam::Triple<Real> &force) const
  {
    add_rows(forces, entry(near, j), force.x, force.y, force.z);
  }

  static HWY_INLINE const int *entry(const int *list, int j)
  {
    return list + std::ptrdiff_t{LaneLists<VectorLanes<Scalar>::count>::stride} * j;
  }
  HWY_INLINE meam::Neighbor<Real> view(const int *slots) const
  {
    return centre.view(positions, slots);
  }

  Centres<Scalar> centre;
  const double *positions;
  double *forces;
  const int *near, *far;
  int near_size, far_size;
  Real *fields;
};

template <class Scalar, bool OneElement>
MeamTotals evaluate_sites(const PackedAtoms &atoms, SiteLists &lists,
                          const MeamPotential &potential)
{
  using Real = typename VectorLanes<Scalar>::Real;
  constexpr int lanes = VectorLanes<Scalar>::count;
  const MeamTables<Scalar> tables = potential.tables<Scalar>();
  meam::Evaluator<VectorLanes<Scalar>, OneElement> evaluate(
      {potential.storage<Scalar>().by_coefficient.data()}, tables);
  Batch<lanes> batch(atoms, lists, tables.near_squared, tables.cutoff_squared);
  hwy::AlignedVector<Scalar> fields(batch.longest * meam::fields * lanes);
  lists.forces.resize(atoms.positions.size());

  DoubleVector sums[7];
  for (auto &sum : sums) sum = hn::Zero(Doubles());
  for (std::size_t first = 0; first < lists.sites.size(); first += lanes) {
    const auto place = static_cast<int>(first % batch_size);
    if (place == 0) batch.select(first);
    int slots[lanes];
    batch.fill_lanes(place, slots);

    VectorSite<Scalar> site{{atoms.positions.data(), slots},
                            atoms.positions.data(),
                            lists.forces.data(),
                            batch.near.data(),
                            batch.far.data(),
                            batch.near.size(),
                            batch.far.size(),
                            reinterpret_cast<Real *>(fields.data())};
    meam::SiteResult<Real> result = evaluate(site);
    add_rows(lists.forces.data(), slots, result.force.x, result.force.y, result.force.z);
    const auto &a = result.pair_virial, &b = result.embedding_virial;
    const Real terms[7] = {a.xx + b.xx, a.yy + b.yy, a.zz + b.zz,  a.xy + b.xy,
                           a.xz + b.xz, a.yz + b.yz, result.energy};
    for (int k = 0; k < 7; ++k) sums[k] += as_summand(terms[k]);
  }

  MeamTotals totals;
  for (int k = 0; k < 6; ++k) totals.virial[k] = hn::ReduceSum(Doubles(), sums[k]);
  totals.energy = hn::ReduceSum(Doubles(), sums[6]);
  return totals;
}

template <class Scalar>
MeamTotals evaluate(const PackedAtoms &atoms, SiteLists &lists, const MeamPotential &potential)
{
  return potential.tables().elements == 1 ? evaluate_sites<Scalar, true>(atoms, lists, potential)
                                          : evaluate_sites<Scalar, false>(atoms, lists, potential);
}
