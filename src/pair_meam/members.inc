// SPDX-License-Identifier: GPL-2.0-or-later
// Cuts a centre's neighbours down to its members. Most far neighbours are wholly screened by an
// inner one, and screen no bond that is left. These tests use the rough positions, and err on the
// side of keeping an atom, so the members give the same energy as all neighbours do.

/// With p = d_j . d_k, atom k is on the ellipse C = (r_j^2 r_k^2 - p^2) / (p (r_j^2 - p)) about the
/// bond j. This is negative if k is inside `ellipse`, and never if it is beyond an end of the bond.
template <class Real>
HWY_INLINE Real outside(Real ellipse, Real product, Real bond_squared, Real screener_squared)
{
  return hn::NegMulAdd(product, hn::MulAdd(ellipse, bond_squared - product, product),
                       bond_squared * screener_squared);
}

class MemberChoice {
 public:
  MemberChoice(const PackedAtoms &atoms, const CentreLists &lists,
               const meam::Potential &potential) :
      longest(most_candidates(lists) + std::size_t{2} * widest_vector),
      atoms(atoms), lists(lists), runs(potential.runs<float>()),
      highest_ellipse(static_cast<float>(potential.highest_ellipse)),
      overreach_squared(static_cast<float>(potential.overreach * potential.overreach)),
      cutoff_squared(with_margin(atoms, potential.cutoff * potential.cutoff)),
      range_squared(with_margin(atoms, overreach_squared * cutoff_squared)),
      slack(static_cast<float>((3.0 + potential.highest_ellipse) * atoms.margin * potential.cutoff))
  {
    inner_squared = static_cast<float>(potential.inner_radius * potential.inner_radius);
    // With a short cutoff, every neighbour is an inner one.
    if (overreach_squared * inner_squared + slack >= cutoff_squared) inner_squared = range_squared;
    near = stores[0].reserve(longest);
    far = stores[1].reserve(longest);
    survivors.reserve(longest);
    survives.reserve(longest);
    screens.reserve(longest);
  }

  /// Lists the inner neighbours as members, and the other ones within the cutoff as far.
  template <class Scalar> HWY_NOINLINE void split(std::size_t s, Centre<Scalar> &centre) const
  {
    centre.slot = lists.centres[s];
    centre.species = static_cast<int>(atoms.rough[std::size_t{4} * centre.slot + 3]);
    const auto counts = select_neighbors(atoms, lists, s, inner_squared, cutoff_squared,
                                         centre.members.data(), centre.far.data());
    centre.inner_count = centre.bond_count = counts[0];
    centre.far_count = counts[1];
    pad(&centre.members[counts[0]]);
    pad(&centre.far[counts[1]]);
  }

  /// Adds the far neighbours that matter.
  template <class Scalar> HWY_NOINLINE void complete(std::size_t s, Centre<Scalar> &centre)
  {
    centre.inner_screeners = centre.outer_screeners = centre.member_count = centre.bond_count;
    if (centre.far_count == 0) return;
    for (int k = 0; k < centre.bond_count; k += float_lanes) {
      auto inner = near.store(k, view(centre.slot, &centre.members[k]), runs.species);
      hn::StoreU(inner.squared + hn::Set(Floats(), slack), Floats(), near.squares() + k);
    }
    const int survivor_count = find_survivors(centre);

    const float longest_squared = append_far(centre, survivor_count);
    // A bond near the cutoff can be screened from beyond it.
    if (HWY_UNLIKELY(overreach_squared * longest_squared + slack > cutoff_squared))
      centre.outer_screeners = centre.member_count +=
          select_neighbors(atoms, lists, s, cutoff_squared, range_squared, centre.far.data(),
                           &centre.members[centre.member_count])[1];
    pad(&centre.members[centre.member_count]);
  }

  const std::size_t longest;  ///< no list is longer, with its padding

 private:
  HWY_INLINE void pad(int *end) const
  {
    hn::StoreU(hn::Set(Integers(), atoms.no_neighbor()), Integers(), end);
  }

  HWY_INLINE VectorRow<FloatVector> view(int slot, const int *slots) const
  {
    const float *origin = &atoms.rough[std::size_t{4} * slot];
    auto row = load_rows(atoms.rough.data(), slots);
    return {row.a - hn::Set(Floats(), origin[0]), row.b - hn::Set(Floats(), origin[1]),
            row.c - hn::Set(Floats(), origin[2]), row.d};
  }

  /// Those of the far neighbours that no inner one screens wholly.
  template <class Scalar> HWY_NOINLINE int find_survivors(const Centre<Scalar> &centre)
  {
    const Floats tag;
    const float *ellipses = runs.of_screen(centre.species, meam::low_ellipse);
    const int species = runs.species, screeners = centre.bond_count, far_count = centre.far_count;
    Separations<float> inners = near;
    for (int first = 0; first < far_count; first += float_lanes)
      far.store(first, view(centre.slot, &centre.far[first]), species);
    for (int first = 0; first < far_count; first += float_lanes) {
      auto j = far.from(first);
      const Lookup<float> of_j(j.species, species);
      auto signs = hn::Zero(tag);
      of_j.with_fastest([&](const auto &look_up) HWY_ATTR {
        HWY_UNROLL(2)
        for (std::ptrdiff_t n = 0; n < screeners; ++n) {
          auto k = inners.only(n);
          signs = hn::Or(signs, outside(look_up(ellipses + inners.runs[n]), inner(j.d, k.d),
                                        j.squared, k.squared));
        }
      });
      hn::StoreU(hn::VecFromMask(
                     tag, hn::AndNot(hn::IsNegative(signs), hn::FirstN(tag, far_count - first))),
                 tag, &survives[first]);
    }
    int count = 0;
    for (int first = 0; first < far_count; first += float_lanes)
      count += append_lanes(hn::Iota(Integers(), first),
                            hn::IsNegative(hn::LoadU(tag, &survives[first])), &survivors[count]);
    return count;
  }

  /// Adds the far neighbours that may screen a bond, and then the other survivors. Returns the
  /// square of the longest survivor's distance.
  template <class Scalar> HWY_NOINLINE float append_far(Centre<Scalar> &centre, int survivor_count)
  {
    const Floats tag;
    const auto ellipse = hn::Set(tag, highest_ellipse), less = hn::Set(tag, slack);
    Separations<float> others = far;
    const int *const places = survivors.data(), *const slots = centre.far.data();
    const int far_count = centre.far_count;
    auto close = hn::Zero(tag), longest_squared = close;
    for (int first = 0; first < far_count; first += float_lanes) {
      auto k = others.from(first);
      const auto squared = k.squared - less;
      const auto own = hn::Iota(Integers(), first);
      auto signs = squared - hn::Set(tag, overreach_squared * inner_squared);
      close = hn::Or(close, signs);
      for (std::ptrdiff_t n = 0; n < survivor_count; ++n) {
        auto j = others.only(places[n]);
        const auto is_j = hn::RebindMask(tag, own == hn::Set(Integers(), places[n]));
        signs = hn::Or(
            signs, hn::IfThenZeroElse(is_j, outside(ellipse, inner(j.d, k.d), j.squared, squared)));
      }
      hn::StoreU(signs, tag, &screens[first]);
    }

    int *const members = centre.members.data(), count = centre.inner_count;
    for (int first = 0; first < far_count; first += float_lanes)
      count += append_lanes(hn::LoadU(Integers(), slots + first),
                            hn::IsNegative(hn::LoadU(tag, &screens[first])), members + count);
    centre.outer_screeners = count;
    centre.inner_screeners = hn::AllFalse(tag, hn::IsNegative(close)) ? centre.inner_count : count;
    for (int first = 0; first < far_count; first += float_lanes) {
      const auto kept = hn::LoadU(tag, &survives[first]);
      longest_squared = hn::Max(longest_squared, hn::And(kept, others.from(first).squared));
      count += append_lanes(hn::LoadU(Integers(), slots + first),
                            hn::IsNegative(hn::AndNot(hn::LoadU(tag, &screens[first]), kept)),
                            members + count);
    }
    centre.member_count = centre.bond_count = count;
    return hn::ReduceMax(tag, longest_squared);
  }

  const PackedAtoms &atoms;
  const CentreLists &lists;
  const meam::Runs<float> &runs;
  float highest_ellipse, overreach_squared, cutoff_squared, range_squared, inner_squared;
  /// On r_k^2, it outweighs the rounding of all three positions.
  float slack;
  SeparationStore<float> stores[2];
  /// The squares of the near ones have the slack added.
  Separations<float> near{}, far{};
  Scratch<int> survivors;  ///< their places among the far
  /// By place among the far: all bits set if it survives, and negative if it may screen a bond.
  Scratch<float> survives, screens;
};
