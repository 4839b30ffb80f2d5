// SPDX-License-Identifier: GPL-2.0-or-later
// Picks a centre's neighbours from its candidates, by their rough positions. Included once for each
// instruction set.

HWY_INLINE std::size_t most_candidates(const CentreLists &lists)
{
  std::size_t most = 1;
  for (std::size_t s = 0; s < lists.centres.size(); ++s)
    most = std::max(most, lists.start[s + 1] - lists.start[s]);
  return most;
}

/// A squared distance, widened so that no rounding of the rough positions loses a neighbour.
HWY_INLINE float with_margin(const PackedAtoms &atoms, double squared)
{
  return static_cast<float>(std::pow(std::sqrt(squared) + atoms.margin, 2));
}

/// Splits the candidates of centre s into near and far neighbours. Returns both counts.
HWY_INLINE std::array<int, 2> select_neighbors(const PackedAtoms &atoms, const CentreLists &lists,
                                               std::size_t s, float near_squared, float far_squared,
                                               int *near, int *far)
{
  const Floats floats;
  const float *rough = atoms.rough.data(), *origin = rough + std::size_t{4} * lists.centres[s];
  const auto x = hn::Set(floats, origin[0]), y = hn::Set(floats, origin[1]),
             z = hn::Set(floats, origin[2]);
  int near_count = 0, far_count = 0;
  const int *const end = lists.candidates.data() + lists.start[s + 1];
  // Some vectors are tested before any is appended. Where a processor lets no load pass a store
  // whose address is still unknown, one loop would wait for each test in turn.
  constexpr std::ptrdiff_t at_once = 16;
  for (const int *c = lists.candidates.data() + lists.start[s]; c != end;) {
    const std::ptrdiff_t vectors = std::min(at_once, (end - c) / float_lanes);
    std::uint8_t near_bits[at_once][8], far_bits[at_once][8];
    int near_places[at_once], far_places[at_once];
    for (std::ptrdiff_t v = 0; v < vectors; ++v) {
      auto other = load_rows(rough, c + v * float_lanes);
      const auto dx = other.a - x, dy = other.b - y, dz = other.c - z;
      const auto r_squared = dx * dx + dy * dy + dz * dz;
      const auto is_near = r_squared < hn::Set(floats, near_squared);
      const auto is_far = hn::AndNot(is_near, r_squared < hn::Set(floats, far_squared));
      hn::StoreMaskBits(floats, is_near, near_bits[v]);
      hn::StoreMaskBits(floats, is_far, far_bits[v]);
      near_places[v] = near_count;
      far_places[v] = far_count;
      near_count += static_cast<int>(hn::CountTrue(floats, is_near));
      far_count += static_cast<int>(hn::CountTrue(floats, is_far));
    }
    for (std::ptrdiff_t v = 0; v < vectors; ++v, c += float_lanes) {
      const Integers integers;
      const auto slots = hn::LoadU(integers, c);
      hn::StoreU(hn::CompressBits(slots, near_bits[v]), integers, near + near_places[v]);
      hn::StoreU(hn::CompressBits(slots, far_bits[v]), integers, far + far_places[v]);
    }
  }
  return {near_count, far_count};
}
