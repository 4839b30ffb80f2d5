// SPDX-License-Identifier: GPL-2.0-or-later
// The passes over densities and over forces in doubles, with the file's own samples. They run
// seldom, so they keep nothing for each pair.

/// Calls use(centre, others, separations, terms) for each vector of doubles.
template <bool IsAlloy, class Use>
HWY_INLINE void each_double_vector(const PackedAtoms &atoms, const PairRows<double> &tables,
                                   const Share &share, const Use &use)
{
  PairTerms<double, IsAlloy> terms_at(tables);
  const double *const positions = atoms.positions.data();
  const hn::Rebind<int, Doubles> integers;
  struct Stage {
    HWY_ALIGN int others[double_lanes];
    VectorRow<DoubleVector> d;
    typename PairTerms<double, IsAlloy>::Places places;
  };
  constexpr std::size_t at_once = 16;
  Stage stages[at_once];
  for (std::size_t first = 0; first < 2 * share.vectors; first += at_once) {
    const std::size_t count = std::min(at_once, 2 * share.vectors - first);
    for (std::size_t v = 0; v < count; ++v)
      hn::Store(hn::Min(hn::LoadU(integers, &share.others[(first + v) * double_lanes]),
                        hn::Set(integers, atoms.no_neighbor())),
                integers, stages[v].others);
    for (std::size_t v = 0; v < count; ++v) {
      Stage &stage = stages[v];
      const double *centre = positions + std::size_t{4} * share.centres[(first + v) / 2];
      stage.d = Origins<double>(centre).view(positions, stage.others);
      terms_at.locate(squared_length(stage.d), centre[3], stage.d.d, stage.places);
    }
    for (std::size_t v = 0; v < count; ++v)
      use(share.centres[(first + v) / 2], stages[v].others, stages[v].d,
          terms_at(stages[v].places));
  }
}

template <class Use>
HWY_INLINE void each_double_vector(const PackedAtoms &atoms, const PairRows<double> &tables,
                                   const Share &share, const Use &use)
{
  if (tables.species > 1)
    each_double_vector<true>(atoms, tables, share, use);
  else
    each_double_vector<false>(atoms, tables, share, use);
}

void double_densities(const PackedAtoms &atoms, const PairRows<double> &tables, Share &share)
{
  double *const densities = share.exact_densities.data();
  auto energy = hn::Zero(Doubles());
  each_double_vector(atoms, tables, share,
                     [&](int centre, const int *others, const auto & /*d*/, auto terms) HWY_ATTR {
                       add_densities(densities, centre, others, terms.at_centre.value,
                                     terms.at_other.value);
                       energy += terms.pair.value;
                     });
  share.totals.energy = hn::ReduceSum(Doubles(), energy);
}

/// Gives half of each lane's term to either atom of its pair, in a column of LAMMPS's array.
HWY_INLINE void share_out(const PackedAtoms &atoms, int centre, const int *others,
                          DoubleVector terms, double *column, std::size_t width)
{
  HWY_ALIGN double each[double_lanes];
  hn::Store(terms, Doubles(), each);
  for (int lane = 0; lane < double_lanes && others[lane] != atoms.no_neighbor(); ++lane)
    for (const int slot : {centre, others[lane]})
      column[width * atoms.atom_in_slot[slot]] += 0.5 * each[lane];
}

void double_forces(const PackedAtoms &atoms, const PairRows<double> &tables, const double *slopes,
                   const PerAtomSums &per_atom, Share &share)
{
  const Doubles tag;
  double *const forces = share.exact_forces.data();
  VirialTerms<DoubleVector> virial;
  for (auto &component : virial.components) component = hn::Zero(tag);
  each_double_vector(
      atoms, tables, share, [&](int centre, const int *others, const auto &d, auto terms) HWY_ATTR {
        HWY_ALIGN double of_others[double_lanes];
        for (int lane = 0; lane < double_lanes; ++lane) of_others[lane] = slopes[others[lane]];
        const auto pull = tension(terms.pair.slope, terms.at_centre.slope, terms.at_other.slope,
                                  hn::Set(tag, slopes[centre]), hn::Load(tag, of_others));
        const auto x = pull * d.a, y = pull * d.b, z = pull * d.c;
        add_sums(forces + std::size_t{4} * centre, x, y, z, hn::Zero(tag));
        add_rows(forces, others, hn::Neg(x), hn::Neg(y), hn::Neg(z));
        auto parts = virial_terms(d, hn::Neg(x), hn::Neg(y), hn::Neg(z));
        HWY_UNROLL(6)
        for (int k = 0; k < 6; ++k) virial.components[k] += parts.components[k];

        if (per_atom.energies != nullptr)
          share_out(atoms, centre, others, terms.pair.value, per_atom.energies, 1);
        for (int k = 0; per_atom.virials != nullptr && k < 6; ++k)
          share_out(atoms, centre, others, parts.components[k], per_atom.virials + k, 6);
      });
  for (int k = 0; k < 6; ++k) share.totals.virial[k] = hn::ReduceSum(tag, virial.components[k]);
}
