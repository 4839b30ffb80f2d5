// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/packed_atoms.h"

#include <algorithm>
#include <numeric>

namespace martensite {

std::size_t PackedAtoms::bytes() const
{
  return sizeof(int) * atom_in_slot.size() + sizeof(double) * positions.size() +
         sizeof(float) * rough.size();
}

std::size_t CentreLists::bytes() const
{
  return sizeof(int) * (centres.size() + candidates.size()) + sizeof(double) * forces.size() +
         sizeof(std::size_t) * start.size();
}

void PackedAtoms::frame(int atoms, const Vec3 &low, const Vec3 &high, double reach)
{
  origin = low;
  margin = 1e-6 * (norm(high - low) + reach);

  const std::size_t slots = atoms + 2;
  atom_in_slot.resize(atoms);
  positions.resize(4 * slots);
  rough.resize(4 * slots);
  const double far = 10.0 * (reach + margin);
  place(no_neighbor(), low - Vec3{{far, 0.0, 0.0}}, 0);
  place(no_centre(), low - Vec3{{0.0, far, 0.0}}, 0);
}

Vec3 frame_atoms(PackedAtoms &packed, const AtomSource &source, double reach)
{
  Vec3 low = source.all > 0 ? load_row(source.x, 0) : Vec3{}, high = low;
  for (int i = 0; i < source.all; ++i) {
    for (int k = 0; k < 3; ++k) {
      low[k] = std::min(low[k], source.x(i, k));
      high[k] = std::max(high[k], source.x(i, k));
    }
  }
  // A solid has some twenty atoms in a cube of this edge.
  const Vec3 cubes = (1.0 / reach) * (high - low) + Vec3{{1.0, 1.0, 1.0}};
  const double count = cubes[0] * cubes[1] * cubes[2];
  const bool is_sparse = std::isfinite(count) && count > source.all + 1000.0;
  for (int k = 0; k < 3; ++k) {
    std::vector<double> coordinates;
    for (int i = 0; is_sparse && i < source.all; ++i)
      if (!std::isnan(source.x(i, k))) coordinates.push_back(source.x(i, k));
    packed.gaps[k] = EmptyGaps(std::move(coordinates), reach);
    high[k] = packed.gaps[k].closed(high[k]);
  }
  packed.frame(source.all, low, high, reach);
  return high - low;
}

std::vector<int> sort_into_cells(PackedAtoms &packed, CellGrid &grid, const AtomSource &source,
                                 const Vec3 &extent, double reach)
{
  // Short cells let a search cut a column close to the sphere. A sparse system gets coarser ones.
  const double most_cells = 4.0 * source.all + 64.0;
  Vec3 cells;
  for (double width = reach;; width *= 1.5) {
    for (int k = 0; k < 3; ++k)
      cells[k] = std::max(1.0, std::floor(extent[k] / width * (k == 0 ? 8.0 : 1.0)));
    if (!(cells[0] * cells[1] * cells[2] > most_cells)) break;
  }
  for (int k = 0; k < 3; ++k) {
    grid.cells[k] = static_cast<int>(cells[k]);
    grid.per_length[k] = static_cast<float>(cells[k] / std::max(extent[k], reach));
  }

  std::vector<int> cell_of_atom(source.all);
  grid.first_slot.assign(grid.column(0, grid.cells[2]) + 2, 0);
  for (int i = 0; i < source.all; ++i) {
    const auto along = [&](int k) {
      return grid.cell_along(k, packed.rough_along(k, source.x(i, k)));
    };
    cell_of_atom[i] = grid.column(along(1), along(2)) + along(0);
    ++grid.first_slot[cell_of_atom[i] + 2];
  }
  // Counted two places up, so that filling the cells leaves each start in its own place.
  std::partial_sum(grid.first_slot.begin(), grid.first_slot.end(), grid.first_slot.begin());
  for (int i = 0; i < source.all; ++i)
    packed.atom_in_slot[grid.first_slot[cell_of_atom[i] + 1]++] = i;

  pack_positions(packed, source);
  std::vector<int> centres;
  for (auto *axis : {&grid.x, &grid.y, &grid.z}) axis->resize(source.all + widest_vector);
  for (int slot = 0; slot < source.all; ++slot) {
    const float *rough = &packed.rough[std::size_t{4} * slot];
    grid.x[slot] = rough[0];
    grid.y[slot] = rough[1];
    grid.z[slot] = rough[2];
    if (packed.atom_in_slot[slot] < source.owned) centres.push_back(slot);
  }
  return centres;
}

void pack_positions(PackedAtoms &packed, const AtomSource &source)
{
  const int count = packed.count();
  for (int slot = 0; slot < count; ++slot) {
    const int i = packed.atom_in_slot[slot];
    packed.place(slot, load_row(source.x, i), source.element_of_type[source.type[i]]);
  }
}

bool stayed_within(const PackedAtoms &packed, const CellGrid &grid, double distance)
{
  const auto limit = static_cast<float>(distance * distance);
  const int count = packed.count();
  for (int slot = 0; slot < count; ++slot) {
    const float *now = &packed.rough[std::size_t{4} * slot];
    const float dx = now[0] - grid.x[slot], dy = now[1] - grid.y[slot], dz = now[2] - grid.z[slot];
    if (!(dx * dx + dy * dy + dz * dz <= limit)) return false;
  }
  return true;
}

double farthest_move(const PackedAtoms &packed, const float *earlier)
{
  float most = 0.0F;
  const float *now = packed.rough.data();
  for (int slot = packed.count(); slot > 0; --slot, now += 4, earlier += 4) {
    const float dx = now[0] - earlier[0], dy = now[1] - earlier[1], dz = now[2] - earlier[2];
    most = std::max(most, dx * dx + dy * dy + dz * dz);
  }
  return std::sqrt(most);
}

void unpack_forces(const PackedAtoms &packed, CentreLists &lists, const Rows<double, 3> &f)
{
  const int count = packed.count();
  const Rows<double, 4> forces{lists.forces.data()};
  for (int slot = 0; slot < count; ++slot) {
    const int i = packed.atom_in_slot[slot];
    const Vec3 sum = load_row(f, i) + load_row(forces, slot);
    store_row(f, i, sum);
    store_row(forces, slot, Vec3{});
  }
  std::fill(&forces(count, 0), &forces(count, 0) + 8, 0.0);
}

}  // namespace martensite
