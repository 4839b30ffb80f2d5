// SPDX-License-Identifier: GPL-2.0-or-later
// Selects the neighbours of sites, and deals the sites out to lanes. A vector costs as much as its
// longest list, so sites with about as many near neighbours share one. Included once for each
// instruction set.

constexpr int batch_size = 128;
using BatchValues = std::array<int, batch_size>;

/// The indices of the counts, from the largest count down, and in their own order where equal.
HWY_INLINE void order_by(const BatchValues &counts, BatchValues &order)
{
  // Comparing all with all takes few vectors, and has no branch to mispredict.
  const Integers tag;
  BatchValues keys;
  for (int m = 0; m < batch_size; ++m) keys[m] = counts[m] * batch_size - m;
  for (int m = 0; m < batch_size; ++m) {
    std::size_t larger = 0;
    for (int other = 0; other < batch_size; other += float_lanes)
      larger += hn::CountTrue(tag, hn::LoadU(tag, &keys[other]) > hn::Set(tag, keys[m]));
    order[larger] = m;
  }
}

/// A neighbour list for each member of a batch, and those of one vector, padded and interleaved.
template <int lanes> class LaneLists {
 public:
  /// From one neighbour to the next in the interleaved lists. A transposition needs four lanes.
  static constexpr int stride = std::max(lanes, 4);

  explicit LaneLists(std::size_t longest) :
      room(hwy::RoundUpTo(longest, 4) + widest_vector), separate(room * batch_size),
      interleaved(room * stride)
  {
  }

  int *list(int member) { return &separate[member * room]; }

  HWY_INLINE void interleave(const int *members, int padding)
  {
    int rows[stride], ends[stride];
    for (int lane = 0; lane < stride; ++lane) {
      rows[lane] = static_cast<int>(members[lane % lanes] * room / 4);
      ends[lane] = counts[members[lane % lanes]];
    }
    const hn::CappedTag<int, stride> tag;
    const auto end = hn::LoadU(tag, ends);
    length = hn::ReduceMax(tag, end);
    for (int j = 0, last = length; j < last; j += 4) {
      auto four = load_narrow_rows(tag, &separate[j], rows);
      const hn::Vec<decltype(tag)> entries[4] = {four.a, four.b, four.c, four.d};
      for (int k = 0; k < 4; ++k)
        hn::StoreU(hn::IfThenElse(hn::Set(tag, j + k) < end, entries[k], hn::Set(tag, padding)),
                   tag, &interleaved[std::size_t{stride} * (j + k)]);
    }
  }

  [[nodiscard]] int size() const { return length; }
  [[nodiscard]] const int *data() const { return interleaved.data(); }

  BatchValues counts{};

 private:
  std::size_t room;
  std::vector<int> separate, interleaved;
  int length = 0;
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
    auto other = load_rows(rough, c);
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

template <int lanes> class Batch {
 public:
  Batch(const PackedAtoms &atoms, const SiteLists &lists, double near_squared, double far_squared) :
      longest(most_candidates(lists)), near(longest), far(longest), atoms(atoms), lists(lists),
      near_squared(with_margin(near_squared)), far_squared(with_margin(far_squared))
  {
  }

  /// Takes the sites from `first` on. The last batch is filled up with no_site.
  HWY_INLINE void select(std::size_t first)
  {
    for (int m = 0; m < batch_size; ++m) {
      const std::size_t s = first + m;
      std::array<int, 2> counts{};
      slots[m] = atoms.no_site();
      if (s < lists.sites.size()) {
        slots[m] = lists.sites[s];
        counts =
            select_neighbors(atoms, lists, s, near_squared, far_squared, near.list(m), far.list(m));
      }
      near.counts[m] = counts[0];
      far.counts[m] = counts[1];
    }
    order_by(near.counts, order);
  }

  /// Interleaves the lists of one vector's sites, from this place in the order on. The real sites
  /// come before those that fill up.
  HWY_INLINE void fill_lanes(int place, int *sites)
  {
    for (int lane = 0; lane < lanes; ++lane) sites[lane] = slots[order[place + lane]];
    near.interleave(&order[place], atoms.no_neighbor());
    far.interleave(&order[place], atoms.no_neighbor());
  }

  std::size_t longest;  ///< no list is longer
  LaneLists<lanes> near, far;

 private:
  static std::size_t most_candidates(const SiteLists &lists)
  {
    std::size_t most = 1;
    for (std::size_t s = 0; s < lists.sites.size(); ++s)
      most = std::max(most, lists.start[s + 1] - lists.start[s]);
    return most;
  }
  [[nodiscard]] float with_margin(double squared) const
  {
    return static_cast<float>(std::pow(std::sqrt(squared) + atoms.margin, 2));
  }

  const PackedAtoms &atoms;
  const SiteLists &lists;
  float near_squared, far_squared;
  BatchValues slots{}, order{};
};
