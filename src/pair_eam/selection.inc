// SPDX-License-Identifier: GPL-2.0-or-later
// Separations in fixed point, and the choice of pairs among the candidates.

HWY_INLINE FloatVector fixed_difference(FloatVector to, FloatVector from)
{
  return hn::ConvertTo(Floats(), hn::BitCast(Integers(), to) - hn::BitCast(Integers(), from));
}

/// The separations of these slots from a centre's row, in units, and their fourth column.
HWY_INLINE VectorRow<FloatVector> fixed_view(const float *rows, const float *centre,
                                             const int *slots)
{
  auto other = load_rows(rows, slots);
  return {fixed_difference(other.a, hn::Set(Floats(), centre[0])),
          fixed_difference(other.b, hn::Set(Floats(), centre[1])),
          fixed_difference(other.c, hn::Set(Floats(), centre[2])), other.d};
}

template <class Real> HWY_INLINE Real squared_length(const VectorRow<Real> &d)
{
  return hn::MulAdd(d.a, d.a, hn::MulAdd(d.b, d.b, d.c * d.c));
}

double farthest(const FixedAtoms &atoms, const float *earlier_rows)
{
  const Floats tag;
  const float *const rows = atoms.rows.data();
  auto most = hn::Zero(tag);
  // The last vector reads spare rows, which do not move.
  for (std::size_t first = 0; first < std::size_t{4} * atoms.count;
       first += std::size_t{4} * float_lanes) {
    const auto moved = [&](std::size_t n) HWY_ATTR {
      const std::size_t place = first + n * float_lanes;
      return fixed_difference(hn::Load(tag, rows + place), hn::Load(tag, earlier_rows + place));
    };
    most = hn::Max(most, squared_length(transposed(tag, moved(0), moved(1), moved(2), moved(3))));
  }
  return atoms.unit * std::sqrt(hn::ReduceMax(tag, most));
}

/// Appends those of a centre's candidates that are within reach. May write a whole vector more.
HWY_INLINE int append_close(const float *rows, int centre, const int *candidates, const int *end,
                            FloatVector reach_squared, int *found)
{
  // Tested first and appended then, as in select_neighbors.
  constexpr std::ptrdiff_t at_once = 16;
  const float *const own = rows + std::size_t{4} * centre;
  int count = 0;
  while (candidates != end) {
    const std::ptrdiff_t vectors = std::min(at_once, (end - candidates) / float_lanes);
    std::uint8_t bits[at_once][8];
    int places[at_once];
    for (std::ptrdiff_t v = 0; v < vectors; ++v) {
      auto d = fixed_view(rows, own, candidates + v * float_lanes);
      const auto is_close = hn::And(squared_length(d) < reach_squared, d.d >= hn::Zero(Floats()));
      hn::StoreMaskBits(Floats(), is_close, bits[v]);
      places[v] = count;
      count += static_cast<int>(hn::CountTrue(Floats(), is_close));
    }
    for (std::ptrdiff_t v = 0; v < vectors; ++v, candidates += float_lanes)
      hn::StoreU(hn::CompressBits(hn::LoadU(Integers(), candidates), bits[v]), Integers(),
                 found + places[v]);
  }
  return count;
}

void select_pairs(const FixedAtoms &atoms, const CentreLists &lists, std::size_t first,
                  std::size_t end, double reach, Share &share)
{
  const auto reach_squared = hn::Set(Floats(), static_cast<float>(std::pow(reach / atoms.unit, 2)));
  // Each lane has a spare row of its own, or the sums into it would wait for each other.
  const auto spare = hn::Iota(Integers(), atoms.count);
  std::size_t vectors = 0;
  for (std::size_t s = first; s < end; ++s) {
    const std::size_t most = (lists.start[s + 1] - lists.start[s]) / float_lanes + widest_vector;
    if (HWY_UNLIKELY(share.centres.size() < vectors + most)) {
      const std::size_t expected = vectors * (end - first) / (s - first + 1);
      share.centres.resize(std::max(vectors + most, expected) + vectors / 16);
      share.others.resize(share.centres.size() * float_lanes);
    }
    int *const found = &share.others[vectors * float_lanes];
    const int centre = lists.centres[s], *const candidates = lists.candidates.data();
    const int count = append_close(atoms.rows.data(), centre, candidates + lists.start[s],
                                   candidates + lists.start[s + 1], reach_squared, found);
    hn::StoreU(spare, Integers(), found + count);
    const std::size_t filled = hwy::DivCeil(count, float_lanes);
    for (std::size_t v = 0; v < filled; v += float_lanes)
      hn::StoreU(hn::Set(Integers(), centre), Integers(), &share.centres[vectors + v]);
    vectors += filled;
  }
  share.vectors = vectors;
}
