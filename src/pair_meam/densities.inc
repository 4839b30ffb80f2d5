// SPDX-License-Identifier: GPL-2.0-or-later
// The densities that a centre's bonds give it, and the energy of embedding it in them.

/// Evaluates what depends on the length of a bond alone.
template <class Scalar>
HWY_NOINLINE void evaluate_bonds(const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  const meam::Runs<Scalar> runs = potential.runs<Scalar>();
  BondFunctions<Lanes> functions(potential.form);
  Bonds<Real> *const each = batch.bonds.data();
  const auto *const places = batch.bond_places.data();
  const int vectors = batch.bond_vectors, species = runs.species;

  // In two loops, or the second would wait for the root before it could read a piece.
  for (int v = 0; v < vectors; ++v) {
    const Separations<Scalar> &j = *places[v].j;
    const Lookup<Scalar> of_j(j.species, species);
    const Real first = of_j(runs.of_bond(places[v].centre->species, meam::first_piece));
    Lanes::store_indices(functions.begin(each[v], j.squared) + first, each[v].pieces);
  }
  for (int v = 0; v < vectors; ++v) {
    const Scalar *const scales = runs.of_bond(places[v].centre->species, meam::pair_scale);
    Lookup<Scalar>(places[v].j->species, species).with_fastest([&](const auto &of_j) HWY_ATTR {
      functions.finish(each[v], load_rows(runs.pieces(), each[v].pieces), of_j(scales),
                       NeighborRuns{runs, of_j});
    });
  }
}

/// S_j without the step at the cutoff, for the bonds from this place on.
template <class Scalar> HWY_INLINE auto screening_at(const CentreBatch<Scalar> &batch, int place)
{
  const auto root = hn::Load(typename VectorLanes<Scalar>::Tag(), &batch.screening[place]);
  return root * root;
}

template <class Scalar>
HWY_INLINE void sum_weights(const meam::Runs<Scalar> &runs, const CentreBatch<Scalar> &batch,
                            Centre<Scalar> &centre)
{
  using Real = typename VectorLanes<Scalar>::Real;
  const Real zero = VectorLanes<Scalar>::set(0.0);
  Real above[3] = {zero, zero, zero}, below[3] = {zero, zero, zero};
  for (int v = 0; v * batch.lanes < centre.bond_count; ++v) {
    const Bonds<Real> &bonds = batch.bonds[centre.first_bonds + v];
    const int place = centre.first_place + v * batch.lanes;
    const Lookup<Scalar> of_j(batch.bond_places[centre.first_bonds + v].j->species, runs.species);
    const Real density = screening_at(batch, place) * bonds.step * bonds.densities[0];
    add_to_weights(above, below, density, NeighborRuns{runs, of_j});
  }
  add_sums(&centre.moments[meam::first_numerator], above[0], above[1], above[2], zero);
  add_sums(&centre.moments[meam::first_denominator], below[0], below[1], below[2], zero);
}

template <class Scalar>
HWY_INLINE void sum_moments(const CentreBatch<Scalar> &batch, Centre<Scalar> &centre)
{
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  Real sums[meam::harmonic_count];
  for (Real &sum : sums) sum = Lanes::set(0.0);
  for (int v = 0; v * batch.lanes < centre.bond_count; ++v) {
    const Bonds<Real> &bonds = batch.bonds[centre.first_bonds + v];
    const Real left = screening_at(batch, centre.first_place + v * batch.lanes) * bonds.step;
    Real densities[4];
    for (int l = 0; l < 4; ++l) densities[l] = left * bonds.densities[l];
    add_to_moments<Lanes>(
        sums, scaled(bonds.per_length, batch.bond_places[centre.first_bonds + v].j->d), densities);
  }
  std::fill_n(centre.moments, meam::moment_count, Scalar{0});
  HWY_UNROLL(4)
  for (int n = 0; n < meam::harmonic_count; n += 4)
    add_sums(&centre.moments[n], sums[n], sums[n + 1], sums[n + 2], sums[n + 3]);
}

template <class Scalar>
HWY_NOINLINE void sum_densities(const meam::Potential &potential, const CentreBatch<Scalar> &batch,
                                Centre<Scalar> &centre)
{
  sum_moments(batch, centre);
  if (potential.form.averages()) sum_weights(potential.runs<Scalar>(), batch, centre);
}

/// Replaces the centres' moments by the slopes of their embedding energies.
template <class Scalar>
HWY_NOINLINE void embed(const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  const bool averages = potential.form.averages();
  auto &centres = batch.centres;
  auto &each = batch.embeddings;
  for (int n = 0; n < batch.centre_count; ++n)
    each[n].weigh(centres[n], potential.embeddings[centres[n].species], averages);
  for (int n = 0; n < batch.centre_count; ++n)
    each[n].embed(potential.embeddings[centres[n].species]);
  for (int n = 0; n < batch.centre_count; ++n)
    centres[n].energy =
        each[n].differentiate(centres[n], potential.embedding_scales[centres[n].species], averages);
}
