// SPDX-License-Identifier: GPL-2.0-or-later
// Cuts a centre's neighbours down to its members. Most far neighbours are wholly screened by an
// inner one, and screen no bond that is left. These tests use the rough positions, and err on the
// side of keeping an atom, so the members give the same energy as all neighbours do.
//
// They use spheres about the middle of a bond j, which cost half as much as its ellipses. Atom k is
// in the sphere of radius sqrt(c) r_j / 2 if r_k^2 - d_j . d_k < (c - 1) r_j^2 / 4. The ellipse C
// lies between the spheres c = C and c = 1.

/// start - a . b
template <class Real> HWY_INLINE Real less_product(Real start, Triple<Real> a, Triple<Real> b)
{
  return hn::NegMulAdd(a.z, b.z, hn::NegMulAdd(a.y, b.y, hn::NegMulAdd(a.x, b.x, start)));
}

class MemberChoice {
 public:
  MemberChoice(const PackedAtoms &atoms, const CentreLists &lists,
               const meam::Potential &potential) :
      longest(most_candidates(lists) + std::size_t{2} * widest_vector),
      atoms(atoms), lists(lists), runs(potential.runs<float>()),
      outer_sphere(static_cast<float>((std::max(potential.highest_ellipse, 1.1) - 1.0) / 4.0)),
      overreach_squared(static_cast<float>(potential.overreach * potential.overreach)),
      cutoff_squared(with_margin(atoms, potential.form.cutoff * potential.form.cutoff)),
      range_squared(with_margin(atoms, overreach_squared * cutoff_squared)),
      slack(static_cast<float>((5.0 + potential.highest_ellipse) * atoms.margin *
                               potential.form.cutoff))
  {
    inner_squared = static_cast<float>(potential.inner_radius * potential.inner_radius);
    // With a short cutoff, every neighbour is an inner one.
    if (overreach_squared * inner_squared + slack >= cutoff_squared) inner_squared = range_squared;
    for (auto *store : {&near, &far}) store->reserve(longest / float_lanes + 1);
    for (Scratch<int> *list : {&survivors, &survives, &others}) list->reserve(longest);
    limits.reserve(runs.species);
  }

  /// Lists the inner neighbours as members, and the other ones within the cutoff as far.
  template <class Scalar> HWY_NOINLINE void split(std::size_t s, Centre<Scalar> &centre) const
  {
    centre.slot = lists.centres[s];
    centre.species = static_cast<int>(atoms.rough[std::size_t{4} * centre.slot + 3]);
    const auto counts = select_neighbors(atoms, lists, s, inner_squared, cutoff_squared,
                                         centre.members.data(), centre.far.data());
    look_ahead(s);
    centre.screener_count = centre.bond_count = centre.member_count = counts[0];
    centre.far_count = counts[1];
    pad(&centre.members[counts[0]]);
    pad(&centre.far[counts[1]]);
  }

  /// Adds the far neighbours that matter.
  template <class Scalar> HWY_NOINLINE void complete(std::size_t s, Centre<Scalar> &centre)
  {
    if (centre.far_count == 0) return;
    const float reach_squared = overreach_squared * find_survivors(centre) + slack;
    append_far(centre, reach_squared);
    // A bond near the cutoff can be screened from beyond it.
    if (HWY_UNLIKELY(reach_squared > cutoff_squared))
      centre.screener_count = centre.member_count +=
          select_neighbors(atoms, lists, s, cutoff_squared, range_squared, centre.far.data(),
                           &centre.members[centre.member_count])[1];
    pad(&centre.members[centre.member_count]);
  }

  const std::size_t longest;  ///< no list is longer, with its padding

 private:
  /// Asks memory for what later centres need. Slots follow the columns of the search, so their
  /// neighbours are a little further on than this one's. An address past an array does no harm.
  HWY_INLINE void look_ahead(std::size_t s) const
  {
    constexpr int ahead = 2 * centres_at_once, candidates_ahead = 16 * ahead;
    constexpr int starts_ahead = 2 * ahead, centres_ahead = 4 * ahead;
    const int *const end = lists.candidates.data() + lists.start[s + 1];
    for (const int *c = lists.candidates.data() + lists.start[s]; c < end; c += 8) {
      hwy::Prefetch(atoms.rough.data() + start_of(*c + ahead));
      hwy::Prefetch(c + candidates_ahead);
    }
    hwy::Prefetch(&lists.start[s] + starts_ahead);
    hwy::Prefetch(&lists.centres[s] + centres_ahead);
  }

  HWY_INLINE void pad(int *end) const
  {
    hn::StoreU(hn::Set(Integers(), atoms.no_neighbor()), Integers(), end);
  }

  /// Lists those of the far neighbours that no inner one is seen to screen wholly. Returns the
  /// square of the longest one's distance.
  template <class Scalar> HWY_NOINLINE float find_survivors(const Centre<Scalar> &centre)
  {
    const Floats tag;
    const float *const rough = atoms.rough.data(), *origin = rough + std::size_t{4} * centre.slot;
    const float *const spheres = runs.of_screen(centre.species, meam::inner_sphere);
    const int species = runs.species, inner_count = centre.bond_count, far_count = centre.far_count;
    const int *const inner_slots = centre.members.data(), *const far_slots = centre.far.data();
    int *const places = survivors.data(), *const flags = survives.data(), count = 0;
    VectorPair<FloatVector> *const limit = limits.data();
    Separations<float> *const inners = near.data(), *outers = far.data();
    const auto x = hn::Set(tag, origin[0]), y = hn::Set(tag, origin[1]),
               z = hn::Set(tag, origin[2]);
    const auto view = [&](const int *slots, int total, Separations<float> *vector) HWY_ATTR {
      for (const int *end = slots + total; slots < end; slots += float_lanes, ++vector) {
        auto row = load_rows(rough, slots);
        vector->set({row.a - x, row.b - y, row.c - z, row.d});
      }
    };
    view(far_slots, far_count, outers);
    view(inner_slots, inner_count, inners);

    auto longest_squared = hn::Zero(tag);
    auto own_places = hn::Iota(Integers(), 0);
    in_twos<float_lanes>(0, far_count, [&](int first, auto width) HWY_ATTR {
      Triple<FloatVector> bonds[width];
      FloatVector signs[width];
      for (int v = 0; v < width; ++v) {
        bonds[v] = outers[v].d;
        signs[v] = hn::Zero(tag);
      }
      look_up_by_species<width>(
          outers, spheres, species, [&](int k, int v, FloatVector sphere) HWY_ATTR {
            limit[k][v] = hn::MulSub(sphere, outers[v].squared, hn::Set(tag, slack));
          });
      each_lane(inners, inner_count, [&](const Separations<float> &some, int lane) HWY_ATTR {
        auto k = some.only(lane);
        const VectorPair<FloatVector> &own = some.entry(limit, lane);
        for (int v = 0; v < width; ++v)
          signs[v] = hn::Or(signs[v], less_product(k.squared - own[v], bonds[v], k.d));
      });
      for (int v = 0; v < width; ++v, first += float_lanes, ++outers) {
        const auto is_left =
            hn::AndNot(hn::IsNegative(signs[v]), outers->squared < hn::Set(tag, range_squared));
        longest_squared = hn::Max(longest_squared, hn::IfThenElseZero(is_left, outers->squared));
        hn::Store(hn::BitCast(Integers(), hn::VecFromMask(tag, is_left)), Integers(),
                  flags + first);
        count += append_lanes(own_places, is_left, places + count);
        own_places += hn::Set(Integers(), Separations<float>::stride());
      }
    });
    survivor_count = count;
    return hn::ReduceMax(tag, longest_squared);
  }

  /// Adds the far neighbours that may screen a bond, and then the other survivors.
  template <class Scalar> HWY_NOINLINE void append_far(Centre<Scalar> &centre, float reach_squared)
  {
    const Floats tag;
    const Integers integers;
    const auto sphere = hn::Set(tag, outer_sphere), less = hn::Set(tag, slack);
    const auto close = hn::Set(tag, overreach_squared * inner_squared + slack);
    const Separations<float> *const all = far.data(), *outers = all;
    const int *const places = survivors.data(), *const slots = centre.far.data();
    const int *const flags = survives.data(), bond_count = survivor_count;
    int *const members = centre.members.data(), *const rest = others.data();
    int count = centre.bond_count, rest_count = 0;
    in_twos<float_lanes>(0, centre.far_count, [&](int first, auto width) HWY_ATTR {
      Triple<FloatVector> ks[width];
      FloatVector squares[width];
      // Minus the number of spheres that each is in. A survivor is always in its own.
      hn::Vec<Integers> spheres[width];
      for (int v = 0; v < width; ++v) {
        ks[v] = outers[v].d;
        squares[v] = outers[v].squared - less;
        spheres[v] = hn::Zero(integers);
      }
      for (std::ptrdiff_t n = 0; n < bond_count; ++n) {
        auto j = all->only(places[n]);
        for (int v = 0; v < width; ++v) {
          const auto is_inside = less_product(squares[v], ks[v], j.d) < sphere * j.squared;
          spheres[v] += hn::VecFromMask(integers, hn::RebindMask(integers, is_inside));
        }
      }
      for (int v = 0; v < width; ++v, first += float_lanes, ++outers) {
        const auto own = hn::Load(integers, flags + first),
                   these = hn::LoadU(integers, slots + first);
        const auto squared = outers->squared;
        const auto screens =
            hn::Or(squared < close, hn::And(hn::RebindMask(tag, spheres[v] < own),
                                            squared < hn::Set(tag, reach_squared)));
        count += append_lanes(these, screens, members + count);
        rest_count +=
            append_lanes(these, hn::AndNot(screens, hn::RebindMask(tag, hn::IsNegative(own))),
                         rest + rest_count);
      }
    });
    centre.screener_count = count;
    for (int k = 0; k < rest_count; k += 2 * float_lanes)
      for (const int v : {k, k + float_lanes})
        hn::StoreU(hn::Load(integers, rest + v), integers, members + count + v);
    centre.member_count = centre.bond_count = count + rest_count;
  }

  const PackedAtoms &atoms;
  const CentreLists &lists;
  const meam::Runs<float> runs;
  float outer_sphere;  ///< (c - 1) / 4, around every ellipse and both ends of the bond
  float overreach_squared, cutoff_squared, range_squared, inner_squared;
  /// On r_k^2, it outweighs the rounding of all three positions.
  float slack;
  Scratch<Separations<float>> near, far;
  /// For the bonds being tested, by the species of k.
  Scratch<VectorPair<FloatVector>> limits;
  Scratch<int> survivors;  ///< their lanes, as Separations::only counts them
  int survivor_count = 0;
  Scratch<int> survives;  ///< by place among the far: -1 or 0
  Scratch<int> others;    ///< the slots of the survivors that screen nothing
};
