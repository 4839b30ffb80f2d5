// SPDX-License-Identifier: GPL-2.0-or-later
// The search for candidates, in a grid of cells. Included once for each instruction set.

/// The distance from a position to a cell along one axis.
HWY_INLINE float gap_to_cell(const CellGrid &grid, int axis, float position, int own, int cell)
{
  if (cell == own) return 0.0F;
  return static_cast<float>(std::max(cell, own)) / grid.per_length[axis] - position;
}

template <bool Once>
bool search_cells(const PackedAtoms &atoms, CentreLists &lists, const CellGrid &grid, double reach)
{
  const Floats floats;
  const Integers integers;
  const auto reach_squared = static_cast<float>(reach * reach);
  lists.start.assign(1, 0);
  std::size_t used = 0;
  auto ties = hn::MaskFalse(integers);

  for (const int centre : lists.centres) {
    const float x = grid.x[centre], y = grid.y[centre], z = grid.z[centre];
    const int own_y = grid.cell_along(1, y), own_z = grid.cell_along(2, z);

    // The sphere cuts one run of slots out of each of up to nine columns.
    std::array<std::array<int, 2>, 9> runs{};
    std::size_t run_count = 0, most = widest_vector;
    for (int cz = std::max(own_z - 1, 0); cz <= std::min(own_z + 1, grid.cells[2] - 1); ++cz) {
      const float gap_z = gap_to_cell(grid, 2, z, own_z, cz);
      for (int cy = std::max(own_y - 1, 0); cy <= std::min(own_y + 1, grid.cells[1] - 1); ++cy) {
        const float gap_y = gap_to_cell(grid, 1, y, own_y, cy);
        const float room = reach_squared - gap_y * gap_y - gap_z * gap_z;
        const float half_chord = std::sqrt(std::max(room, 0.0F));
        const int *column = &grid.first_slot[grid.column(cy, cz)];
        int begin = column[grid.cell_along(0, x - half_chord)];
        const int end = column[grid.cell_along(0, x + half_chord) + 1];
        if (Once && grid.ghosts_before[begin] == grid.ghosts_before[end])
          begin = std::clamp(centre + 1, begin, end);
        runs[run_count] = {begin, end};
        most += end - begin;
        run_count += room > 0.0F && begin < end ? 1 : 0;
      }
    }
    if (lists.candidates.size() < used + most) {
      const std::size_t expected = used / lists.start.size() * lists.centres.size();
      lists.candidates.resize(std::max(used + most, expected) + used / 16);
    }

    int *const first = &lists.candidates[used];
    int found = 0;
    for (std::size_t run = 0; run < run_count; ++run) {
      const auto [begin, end] = runs[run];
      for (int slot = begin; slot < end; slot += float_lanes) {
        const auto dx = hn::LoadU(floats, &grid.x[slot]) - hn::Set(floats, x);
        const auto dy = hn::LoadU(floats, &grid.y[slot]) - hn::Set(floats, y);
        const auto dz = hn::LoadU(floats, &grid.z[slot]) - hn::Set(floats, z);
        const auto slots = hn::Iota(integers, 0) + hn::Set(integers, slot);
        const auto is_close = hn::And(
            hn::RebindMask(integers, dx * dx + dy * dy + dz * dz < hn::Set(floats, reach_squared)),
            slots < hn::Set(integers, end));
        auto is_listed = slots != hn::Set(integers, centre);
        if constexpr (Once) {
          const auto claims = hn::LoadU(integers, &grid.claims[slot]);
          const auto own = hn::Set(integers, grid.claims[centre] | CellGrid::ghost_bit);
          const auto is_owned = claims < hn::Set(integers, CellGrid::ghost_bit);
          is_listed = hn::Or(claims >= own, hn::And(is_owned, slots > hn::Set(integers, centre)));
          ties = hn::Or(ties, hn::And(is_close, claims == own));
        }
        found += append_lanes(slots, hn::RebindMask(floats, hn::And(is_close, is_listed)),
                              first + found);
      }
    }
    hn::StoreU(hn::Set(integers, atoms.no_neighbor()), integers, first + found);
    used += hwy::RoundUpTo(found, float_lanes);
    lists.start.push_back(used);
  }
  return !hn::AllFalse(integers, ties);
}

bool find_candidates(const PackedAtoms &atoms, CentreLists &lists, const CellGrid &grid,
                     double reach)
{
  return grid.claims.empty() ? search_cells<false>(atoms, lists, grid, reach)
                             : search_cells<true>(atoms, lists, grid, reach);
}

void trim_candidates(const PackedAtoms &atoms, const CentreLists &lists, double reach,
                     CentreLists &trimmed)
{
  const float reach_squared = with_margin(atoms, reach * reach);
  trimmed.start.resize(lists.start.size());
  trimmed.candidates.resize(
      std::max(trimmed.candidates.size(), lists.start.back() + widest_vector));
  int no_far[widest_vector];
  for (std::size_t s = 0; s < lists.centres.size(); ++s) {
    int *const first = &trimmed.candidates[trimmed.start[s]];
    const int count = select_neighbors(atoms, lists, s, reach_squared, 0.0F, first, no_far)[0];
    hn::StoreU(hn::Set(Integers(), atoms.no_neighbor()), Integers(), first + count);
    trimmed.start[s + 1] = trimmed.start[s] + hwy::RoundUpTo(count, float_lanes);
  }
}
