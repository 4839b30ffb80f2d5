// SPDX-License-Identifier: GPL-2.0-or-later
// The triangles in which a member screens a bond.

/// Marks, for some vectors of bonds j, the members that are inside their outer ellipses.
template <int width, class Scalar>
HWY_INLINE void mark_screeners(const meam::Runs<Scalar> &runs, CentreBatch<Scalar> &batch,
                               const Centre<Scalar> &centre, int own)
{
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  const typename Lanes::Tag tag;
  const hn::RebindToUnsigned<typename Lanes::Tag> sets;
  using Bits = hwy::MakeUnsigned<Scalar>;
  constexpr int lanes = Lanes::count, at_once = CentreBatch<Scalar>::Inside::members;
  const Scalar *const highs = runs.of_screen(centre.species, meam::high_ellipse);
  const int species = runs.species, end = centre.first_place + centre.screener_count;
  VectorPair<Real> *const ellipses = batch.ellipses.data();
  const Separations<Scalar> *const all = batch.separations.data(), *const js =
                                                                       all + own / unsigned{lanes};

  Triple<Real> bonds[width];
  Real squares[width];
  for (int v = 0; v < width; ++v) {
    bonds[v] = js[v].d;
    squares[v] = js[v].squared;
  }
  look_up_by_species<width>(js, highs, species,
                            [&](int k, int v, Real high) HWY_ATTR { ellipses[k][v] = high; });
  for (int first = centre.first_place; first < end; first += at_once) {
    const int count = std::min(end - first, at_once), last = first + ((count - 1) | 1);
    hn::Vec<decltype(sets)> found[width];
    for (int v = 0; v < width; ++v) found[v] = hn::Zero(sets);
    each_lane(all + first / unsigned{lanes}, count,
              [&](const Separations<Scalar> &some, int lane) HWY_ATTR {
                auto k = some.only(lane);
                const VectorPair<Real> &ellipse = some.entry(ellipses, lane);
                for (int v = 0; v < width; ++v) {
                  const auto is_inside =
                      is_inside_ellipse(ellipse[v], squares[v], k.squared, inner(bonds[v], k.d));
                  found[v] =
                      found[v] + found[v] - hn::VecFromMask(sets, hn::RebindMask(sets, is_inside));
                }
              });
    for (int v = 0; v < width; ++v) {
      const int place = own + v * lanes;
      // Rounding may let an atom screen its own bond.
      if (place >= first && place <= last)
        found[v] =
            hn::AndNot(hn::Set(sets, Bits{1} << (last - place)) >> hn::Iota(sets, 0), found[v]);
      const auto is_bond = hn::Load(tag, &batch.screening[place]) > hn::Zero(tag);
      auto &inside = batch.insides[batch.inside_count++];
      hn::StoreU(hn::IfThenElseZero(hn::RebindMask(sets, is_bond), found[v]), sets, inside.bits);
      inside.first_bond = place;
      inside.last_member = last;
    }
  }
}

template <class Scalar>
HWY_NOINLINE void find_screeners(const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  constexpr int lanes = CentreBatch<Scalar>::lanes, at_once = CentreBatch<Scalar>::Inside::members;
  const meam::Runs<Scalar> runs = potential.runs<Scalar>();
  int most = 0;
  for (int n = 0; n < batch.centre_count; ++n)
    most = std::max(most, batch.centres[n].screener_count);
  batch.insides.reserve(batch.bond_vectors * hwy::DivCeil<std::size_t>(most, at_once));
  batch.inside_count = 0;
  for (int n = 0; n < batch.centre_count; ++n) {
    const Centre<Scalar> &centre = batch.centres[n];
    in_twos<lanes>(centre.first_place, centre.first_place + centre.bond_count,
                   [&](int own, auto width)
                       HWY_ATTR { mark_screeners<width>(runs, batch, centre, own); });
  }
}

template <class Vector> HWY_INLINE auto as_integers(Vector whole)
{
  if constexpr (sizeof(hn::TFromV<Vector>) == sizeof(int))
    return whole;
  else
    return hn::DemoteTo(hn::Rebind<int, hn::DFromV<Vector>>(), whole);
}

/// Turns those marks into one list of triangles. An atom screens only a few
/// bonds, so vectors of bonds would have most of their lanes idle.
template <class Scalar> HWY_NOINLINE void list_triangles(CentreBatch<Scalar> &batch)
{
  using Tag = typename VectorLanes<Scalar>::Tag;
  const hn::RebindToSigned<Tag> sets;
  const hn::RebindToUnsigned<Tag> marks;
  const hn::Rebind<int, Tag> integers;
  constexpr std::size_t lanes = CentreBatch<Scalar>::lanes,
                        at_once = CentreBatch<Scalar>::Inside::members;
  if (const std::size_t most = (batch.inside_count * at_once + 1) * lanes;
      batch.screened.size() < most)
    for (std::vector<RowStart> *places : {&batch.screened, &batch.screeners})
      places->resize(2 * most);
  int *const screened = reinterpret_cast<int *>(batch.screened.data());
  int *const screeners = reinterpret_cast<int *>(batch.screeners.data());

  std::size_t count = 0;
  const auto zero = hn::Zero(sets);
  auto *const insides = batch.insides.data();
  for (std::size_t left = batch.inside_count; left > 0;) {
    // Each turn takes one triangle from each bond, and keeps the vectors that have more.
    auto *kept = insides;
    for (auto *inside = insides, *end = insides + left; inside != end; ++inside) {
      const auto bits = hn::BitCast(sets, hn::Load(marks, inside->bits));
      const auto bonds = hn::Iota(integers, 0) + hn::Set(integers, inside->first_bond);
      const auto lowest = as_integers(hn::TrailingZeroCount(bits));
      const auto members = hn::Set(integers, inside->last_member) - lowest;
      const auto has_one = lowest < hn::Set(integers, at_once);
      const auto rest = hn::And(bits, bits - hn::Set(sets, 1));
      kept->first_bond = inside->first_bond;
      kept->last_member = inside->last_member;
      hn::Store(hn::BitCast(marks, rest), marks, kept->bits);
      kept += hn::AllTrue(sets, rest == zero) ? 0 : 1;
      hn::StoreU(hn::Compress(hn::ShiftLeft<2>(bonds), has_one), integers, screened + count);
      hn::StoreU(hn::Compress(hn::ShiftLeft<2>(members), has_one), integers, screeners + count);
      count += hn::CountTrue(integers, has_one);
    }
    left = kept - insides;
  }
  batch.triangle_count = static_cast<int>(count);
  batch.screens.reserve(count / lanes + 1);

  // The last vector is filled up with places after the members', whose separations are 0.
  const int spare = batch.place_count;
  for (int *places : {screened, screeners})
    hn::StoreU(hn::ShiftLeft<2>(hn::Iota(integers, spare)), integers, places + count);
  std::fill_n(&batch.rows[4 * spare], 4 * lanes, Scalar{0});
  std::fill_n(&batch.screening[spare], lanes, Scalar{0});
}
