// SPDX-License-Identifier: GPL-2.0-or-later
// Lays out the members of a batch, with their separations.

/// Gives the members their places. Until they are measured, `screening` is positive for the bonds.
template <class Scalar> HWY_NOINLINE void place_members(CentreBatch<Scalar> &batch)
{
  using Lanes = VectorLanes<Scalar>;
  const typename Lanes::Tag tag;
  const hn::Rebind<int, typename Lanes::Tag> integers;
  Scalar *const screening = batch.screening.data();
  Separations<Scalar> *separations = batch.separations.data();
  auto *const bond_places = batch.bond_places.data();
  int *const slots = batch.slots.data(), *centre_slots = batch.centre_slots.data();

  int place = 0, vectors = 0;
  for (int n = 0; n < batch.centre_count; ++n) {
    Centre<Scalar> &centre = batch.centres[n];
    const int *const members = centre.members.data(), bond_count = centre.bond_count,
                     slot = centre.slot;
    centre.first_place = place;
    centre.first_bonds = vectors;
    auto bonds_left = Lanes::set(bond_count) - hn::Iota(tag, 0);
    for (int k = 0, count = centre.member_count; k < count;
         k += batch.lanes, place += batch.lanes) {
      hn::StoreU(hn::LoadU(integers, members + k), integers, slots + place);
      hn::Store(bonds_left, tag, screening + place);
      bonds_left -= Lanes::set(batch.lanes);
      *centre_slots++ = slot;
      bond_places[vectors] = {&centre, separations++, place};
      vectors += k < bond_count ? 1 : 0;
    }
  }
  batch.place_count = place;
  batch.bond_vectors = vectors;
}

/// Takes their separations from the positions in doubles.
template <class Scalar>
HWY_NOINLINE void measure(const PackedAtoms &atoms, const CentreLists &lists,
                          const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  using Lanes = VectorLanes<Scalar>;
  const typename Lanes::Tag tag;
  const hn::CappedTag<double, 4> wide;  // a row takes one vector of these, or two
  constexpr int lanes = Lanes::count, width = hn::MaxLanes(wide);
  const double *const positions = atoms.positions.data(), *const forces = lists.forces.data();
  const int *const slots = batch.slots.data(), *const centres = batch.centre_slots.data();
  const std::ptrdiff_t vectors = batch.place_count / lanes;
  const double species = potential.layout.species, signs[4] = {1.0, 1.0, 1.0, -species};
  Scalar *const rows = batch.rows.data();

  for (std::ptrdiff_t v = 0; v < vectors; ++v) {
    const auto others = in_registers<lanes>(slots + v * lanes);
    for (int c = 0; c < 4; c += width) {
      const auto origin =
          hn::LoadU(wide, positions + start_of(centres[v]) + c) * hn::LoadU(wide, signs + c);
      HWY_UNROLL(16)
      for (int lane = 0; lane < lanes; ++lane)
        store_doubles(hn::LoadU(wide, positions + start_of(others[lane]) + c) - origin,
                      rows + 4 * (v * lanes + lane) + c);
    }
    HWY_UNROLL(16)
    for (int lane = 0; lane < lanes; ++lane) {
      // For this batch's last stage, and for the next batch.
      hwy::Prefetch(forces + start_of(others[lane]));
      hwy::Prefetch(positions + start_of(others[lane]) + start_of(centres_at_once));
    }
  }

  Scalar *const gradients = batch.gradients.data(), *const screening = batch.screening.data();
  Separations<Scalar> *const separations = batch.separations.data();
  const auto cutoff_squared = Lanes::set(potential.form.cutoff * potential.form.cutoff);
  static constexpr int in_order[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  for (std::ptrdiff_t v = 0; v < vectors; ++v) {
    auto row = load_rows(rows + 4 * v * lanes, in_order);
    row.d -= Lanes::set(positions[start_of(centres[v]) + 3] * species);
    separations[v].set(row);
    const auto is_bond = hn::And(hn::Load(tag, screening + v * lanes) > hn::Zero(tag),
                                 separations[v].squared < cutoff_squared);
    hn::Store(hn::IfThenElseZero(is_bond, Lanes::set(1.0)), tag, screening + v * lanes);
    for (int c = 0; c < 4; ++c) hn::Store(hn::Zero(tag), tag, gradients + (4 * v + c) * lanes);
  }
}
