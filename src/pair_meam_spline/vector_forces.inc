// SPDX-License-Identifier: GPL-2.0-or-later
// meam/spline with one site in each lane. Included once for each instruction set.

/// One neighbour list for each lane, padded to the same length and interleaved.
template <int lanes> class LaneLists {
 public:
  explicit LaneLists(std::size_t longest) :
      room(longest + widest_vector), separate(room * lanes), interleaved(separate.size())
  {
  }

  int *list(int lane) { return &separate[lane * room]; }

  HWY_INLINE void interleave(const int *counts, int padding)
  {
    length = *std::max_element(counts, counts + lanes);
    for (int lane = 0; lane < lanes; ++lane)
      for (int j = counts[lane]; j < length; j += float_lanes)
        hn::StoreU(hn::Set(Integers(), padding), Integers(), list(lane) + j);
    const int *from = separate.data();
    int *to = interleaved.data();
    for (int j = 0, end = length; j < end; ++j)
      for (int lane = 0; lane < lanes; ++lane) *to++ = from[lane * room + j];
  }

  [[nodiscard]] int size() const { return length; }
  /// Neighbour j of every lane.
  [[nodiscard]] const int *at(int j) const { return &interleaved[std::size_t{lanes} * j]; }

 private:
  std::size_t room;
  std::vector<int> separate, interleaved;
  int length = 0;
};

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
    return list + std::ptrdiff_t{VectorLanes<Scalar>::count} * j;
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

/// Splits the candidates of site s into near and far neighbours. Returns both counts.
HWY_INLINE std::array<int, 2> select_neighbors(const PackedAtoms &atoms, const SiteLists &lists,
                                               std::size_t s, float near_squared, float far_squared,
                                               int *near, int *far)
{
  const Floats floats;
  const float *rough = atoms.rough.data(), *centre = rough + std::size_t{4} * lists.sites[s];
  const auto x = hn::Set(floats, centre[0]), y = hn::Set(floats, centre[1]),
             z = hn::Set(floats, centre[2]);
  int near_count = 0, far_count = 0;
  const int *const end = lists.candidates.data() + lists.start[s + 1];
  for (const int *c = lists.candidates.data() + lists.start[s]; c != end; c += float_lanes) {
    const auto other = load_rows(rough, c);
    const auto dx = other.a - x, dy = other.b - y, dz = other.c - z;
    const auto r_squared = dx * dx + dy * dy + dz * dz;
    const auto is_near = r_squared < hn::Set(floats, near_squared);
    const auto is_far = hn::AndNot(is_near, r_squared < hn::Set(floats, far_squared));
    const auto slots = hn::LoadU(Integers(), c);
    near_count += append_lanes(slots, is_near, near + near_count);
    far_count += append_lanes(slots, is_far, far + far_count);
  }
  return {near_count, far_count};
}

template <class Scalar, bool OneElement>
MeamTotals evaluate_sites(const PackedAtoms &atoms, SiteLists &lists,
                          const MeamPotential &potential)
{
  using Real = typename VectorLanes<Scalar>::Real;
  constexpr int lanes = VectorLanes<Scalar>::count;
  const MeamTables<Scalar> tables = potential.tables<Scalar>();
  const meam::Evaluator<VectorLanes<Scalar>, OneElement> evaluate(
      {potential.storage<Scalar>().by_coefficient.data()}, tables);
  const auto with_margin = [&](double squared) {
    return static_cast<float>(std::pow(std::sqrt(squared) + atoms.margin, 2));
  };
  const float near_squared = with_margin(tables.near_squared);
  const float far_squared = with_margin(tables.cutoff_squared);

  lists.forces.resize(atoms.positions.size());
  const std::size_t site_count = lists.sites.size();
  std::size_t longest = 1;
  for (std::size_t s = 0; s < site_count; ++s)
    longest = std::max(longest, lists.start[s + 1] - lists.start[s]);
  LaneLists<lanes> near(longest), far(longest);
  hwy::AlignedVector<Scalar> fields(longest * meam::fields * lanes);

  DoubleVector sums[7];
  for (auto &sum : sums) sum = hn::Zero(Doubles());
  for (std::size_t first = 0; first < site_count; first += lanes) {
    int slots[lanes], near_counts[lanes] = {}, far_counts[lanes] = {};
    for (int lane = 0; lane < lanes; ++lane) {
      const std::size_t s = first + lane;
      slots[lane] = s < site_count ? lists.sites[s] : atoms.no_site();
      if (s >= site_count) continue;
      const auto counts = select_neighbors(atoms, lists, s, near_squared, far_squared,
                                           near.list(lane), far.list(lane));
      near_counts[lane] = counts[0];
      far_counts[lane] = counts[1];
    }
    near.interleave(near_counts, atoms.no_neighbor());
    far.interleave(far_counts, atoms.no_neighbor());

    VectorSite<Scalar> site{{atoms.positions.data(), slots},
                            atoms.positions.data(),
                            lists.forces.data(),
                            near.at(0),
                            far.at(0),
                            near.size(),
                            far.size(),
                            reinterpret_cast<Real *>(fields.data())};
    const meam::SiteResult<Real> result = evaluate(site);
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
