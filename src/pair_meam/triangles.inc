// SPDX-License-Identifier: GPL-2.0-or-later
// The separations of a batch's members, and the triangles in which one of them screens a bond.

/// Gives the members their places, and takes their separations from the positions in doubles.
template <class Scalar>
HWY_NOINLINE void measure(const PackedAtoms &atoms, const meam::Potential &potential,
                          CentreBatch<Scalar> &batch)
{
  using Lanes = VectorLanes<Scalar>;
  constexpr int lanes = Lanes::count;
  const typename Lanes::Tag tag;
  const hn::Rebind<int, typename Lanes::Tag> integers;
  Separations<Scalar> members = batch.separations;
  const double *const positions = atoms.positions.data();
  const int species = potential.runs<Scalar>().species;
  const auto cutoff_squared = Lanes::set(potential.cutoff * potential.cutoff);
  int place = 0, vectors = 0;
  for (int n = 0; n < batch.centre_count; ++n) {
    Centre<Scalar> &centre = batch.centres[n];
    const Origins<Scalar> origin(positions + std::size_t{4} * centre.slot);
    const auto of_centre = Lanes::set(centre.species * species);
    const int *const slots = centre.members.data(), bond_count = centre.bond_count;
    centre.first_place = place;
    centre.first_bonds = vectors;
    for (int k = 0, count = centre.member_count; k < count; k += lanes, place += lanes) {
      auto row = origin.view(positions, slots + k);
      const auto squared = members.store(place, row, species).squared;
      store_rows(&batch.rows[4 * place], {row.a, row.b, row.c, row.d + of_centre});
      hn::StoreU(hn::LoadU(integers, slots + k), integers, &batch.slots[place]);
      // Lanes past the last bond, or past the cutoff, hold none.
      const auto is_bond =
          hn::And(hn::FirstN(tag, std::max(bond_count - k, 0)), squared < cutoff_squared);
      hn::Store(hn::IfThenElseZero(is_bond, Lanes::set(1.0)), tag, &batch.screening[place]);
      for (int c = 0; c < 4; ++c)
        hn::Store(hn::Zero(tag), tag, &batch.gradients[4 * place + c * lanes]);
      batch.bond_places[vectors] = {&centre, place};
      vectors += k < bond_count ? 1 : 0;
    }
  }
  batch.place_count = place;
  batch.bond_vectors = vectors;
}

/// Marks, for each bond, the members that are inside its outer ellipse.
template <class Scalar>
HWY_NOINLINE void find_screeners(const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  using Lanes = VectorLanes<Scalar>;
  const typename Lanes::Tag tag;
  const hn::RebindToUnsigned<typename Lanes::Tag> sets;
  constexpr int lanes = Lanes::count, at_once = CentreBatch<Scalar>::Inside::members;
  const meam::Runs<Scalar> &runs = potential.runs<Scalar>();
  Separations<Scalar> all = batch.separations;
  const auto none = hn::Zero(sets), one = hn::Set(sets, 1);

  batch.insides.clear();
  for (int v = 0; v < batch.bond_vectors; ++v) {
    const Centre<Scalar> &centre = *batch.bond_places[v].centre;
    const Scalar *ellipses = runs.of_screen(centre.species, meam::high_ellipse);
    const int own = batch.bond_places[v].first, start = centre.first_place;
    const bool is_inner = own + lanes - start <= centre.inner_count;
    const int end = start + (is_inner ? centre.inner_screeners : centre.outer_screeners);
    auto j = all.from(own);
    const auto is_bond = hn::RebindMask(sets, hn::Load(tag, &batch.screening[own]) > hn::Zero(tag));
    const Lookup<Scalar> of_j(j.species, runs.species);
    for (int first = start; first < end; first += at_once) {
      auto found = none;
      of_j.with_fastest([&](const auto &look_up) HWY_ATTR {
        HWY_UNROLL(2)
        for (std::ptrdiff_t n = std::min(first + at_once, end) - 1; n >= first; --n) {
          auto k = all.only(n);
          const auto sign = hn::BitCast(sets, outside(look_up(ellipses + all.runs[n]),
                                                      inner(j.d, k.d), j.squared, k.squared));
          found = hn::Or(found + found, hn::ShiftRight<at_once - 1>(sign));
        }
      });
      // Rounding may let an atom screen its own bond.
      if (own >= first && own < first + at_once)
        found = hn::AndNot(hn::ShiftLeftSame(one << hn::Iota(sets, 0), own - first), found);
      auto &inside = batch.insides.emplace_back();
      hn::StoreU(hn::IfThenElseZero(is_bond, found), sets, inside.bits);
      inside.first_bond = own;
      inside.first_member = first;
    }
  }
}

template <class Vector> HWY_INLINE auto as_integers(Vector whole)
{
  if constexpr (sizeof(hn::TFromV<Vector>) == sizeof(int))
    return whole;
  else
    return hn::DemoteTo(hn::Rebind<int, hn::DFromV<Vector>>(), whole);
}

/// Turns those marks into one list of triangles, centre by centre. An atom screens only a few
/// bonds, so vectors of bonds would have most of their lanes idle.
template <class Scalar> HWY_NOINLINE void list_triangles(CentreBatch<Scalar> &batch)
{
  using Tag = typename VectorLanes<Scalar>::Tag;
  const hn::RebindToSigned<Tag> sets;
  const hn::Rebind<int, Tag> integers;
  constexpr std::size_t lanes = CentreBatch<Scalar>::lanes,
                        at_once = CentreBatch<Scalar>::Inside::members;
  if (const std::size_t most = (batch.insides.size() * at_once + 1) * lanes;
      batch.screened.size() < most)
    for (std::vector<int> *places : {&batch.screened, &batch.screeners}) places->resize(2 * most);
  int *const screened = batch.screened.data(), *const screeners = batch.screeners.data();

  std::size_t count = 0;
  for (const auto &inside : batch.insides) {
    const auto bonds = hn::Iota(integers, inside.first_bond),
               first = hn::Set(integers, inside.first_member);
    for (auto left = hn::BitCast(sets, hn::LoadU(hn::RebindToUnsigned<Tag>(), inside.bits));
         !hn::AllTrue(sets, left == hn::Zero(sets));
         left = hn::And(left, left - hn::Set(sets, 1))) {
      const auto lowest = as_integers(hn::TrailingZeroCount(left));
      const auto has_one = lowest < hn::Set(integers, at_once);
      hn::StoreU(hn::Compress(bonds, has_one), integers, screened + count);
      hn::StoreU(hn::Compress(lowest + first, has_one), integers, screeners + count);
      count += hn::CountTrue(integers, has_one);
    }
  }
  batch.triangle_count = static_cast<int>(count);
  batch.screens.reserve(count / lanes + 1);

  // The last vector is filled up with places after the members', whose separations are 0.
  const int spare = batch.place_count;
  for (int *places : {screened, screeners})
    hn::StoreU(hn::Iota(integers, spare), integers, places + count);
  std::fill_n(&batch.rows[4 * spare], 4 * lanes, Scalar{0});
  std::fill_n(&batch.screening[spare], lanes, Scalar{0});
}
