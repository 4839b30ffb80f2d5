// SPDX-License-Identifier: GPL-2.0-or-later
// Owned and ghost atoms, and their neighbour candidates, in the form that the vector kernels read.
#pragma once

#include "core/algebra/linear.h"
#include "pair/empty_gaps.h"
#include "simd/instruction_sets.h"

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace martensite {

/// An atom's place in these arrays is its slot. Two more slots follow the atoms, far from them and
/// from each other. They fill the lanes that have no neighbour and no centre.
struct PackedAtoms {
  [[nodiscard]] int count() const { return static_cast<int>(atom_in_slot.size()); }
  [[nodiscard]] int no_neighbor() const { return count(); }
  [[nodiscard]] int no_centre() const { return count() + 1; }
  [[nodiscard]] std::size_t bytes() const;

  /// Makes room for atoms that lie between two corners. Chooses the origin, the margin and the
  /// spare slots.
  void frame(int atoms, const Vec3 &low, const Vec3 &high, double reach);
  [[nodiscard]] float rough_along(int axis, double x) const
  {
    return static_cast<float>(gaps[axis].closed(x) - origin[axis]);
  }
  void place(std::size_t slot, const Vec3 &x, int element)
  {
    for (int k = 0; k < 3; ++k) {
      positions[4 * slot + k] = x[k];
      rough[4 * slot + k] = rough_along(k, x[k]);
    }
    positions[4 * slot + 3] = element;
    rough[4 * slot + 3] = static_cast<float>(element);
  }

  std::vector<int> atom_in_slot;
  hwy::AlignedVector<double> positions;  ///< x, y, z and the element
  /// Positions from `origin` in single precision, with the element. They only preselect neighbours,
  /// with a margin for their rounding: every force comes from `positions`.
  hwy::AlignedVector<float> rough;
  Vec3 origin;
  /// What the rough positions leave out. Nothing, unless the atoms are sparse.
  EmptyGaps gaps[3];
  double margin = 0.0;
};

/// A centre is an atom whose energy a kernel evaluates. These are the centres of one thread, and
/// the forces that they exert.
struct CentreLists {
  [[nodiscard]] std::size_t bytes() const;

  /// Takes the candidates from a list of LAMMPS's, which names atoms by their slots.
  template <class Count, class Neighbor>
  void copy_candidates(const Count &count, const Neighbor &neighbor, int lanes, int padding)
  {
    start.assign(1, 0);
    for (const int i : centres) start.push_back(start.back() + hwy::RoundUpTo(count(i), lanes));
    candidates.resize(start.back());
    for (std::size_t s = 0; s < centres.size(); ++s) {
      const int i = centres[s], listed = count(i);
      int *const first = candidates.data() + start[s];
      for (int c = 0; c < listed; ++c) first[c] = neighbor(i, c);
      std::fill(first + listed, candidates.data() + start[s + 1], padding);
    }
  }

  std::vector<int> centres;  ///< the slots of the atoms to evaluate
  /// Centre s has the candidates from start[s] to start[s + 1]: whole vectors, padded by
  /// no_neighbor.
  std::vector<std::size_t> start;
  std::vector<int> candidates;
  hwy::AlignedVector<double> forces;  ///< by slot: x, y, z and a spare
};

/// Columns along x, cut into cells. Slots go in the order of the cells.
struct CellGrid {
  int cells[3] = {1, 1, 1};
  float per_length[3] = {0.0F, 0.0F, 0.0F};
  std::vector<int> first_slot;  ///< by cell, and one past the last
  std::vector<float> x, y, z;   ///< the rough positions when the grid was made

  /// To list each pair once. Of two owned atoms, the first slot lists the other. A centre lists a
  /// ghost unless the ghost's claim is lower than its own, which the ghost's owner sees the other
  /// way round. By slot; a ghost's has `ghost_bit` set. Empty if all neighbours are listed.
  std::vector<int> claims;
  static constexpr int ghost_bit = 1 << 30;
  std::vector<int> ghosts_before;  ///< by slot, and one past the last

  [[nodiscard]] int cell_along(int axis, float position) const
  {
    const float place = position * per_length[axis];
    const auto last = static_cast<float>(cells[axis] - 1);
    const float above_zero = place > 0.0F ? place : 0.0F;
    return static_cast<int>(above_zero < last ? above_zero : last);
  }
  [[nodiscard]] int column(int cell_y, int cell_z) const
  {
    return (cell_z * cells[1] + cell_y) * cells[0];
  }
};

/// The atoms as LAMMPS holds them: the owned ones, then the ghosts.
struct AtomSource {
  Rows<double, 3> x;
  const int *type;
  const int *element_of_type;
  int owned, all;
};

/// Frames these atoms, and returns the extent of their rough positions.
Vec3 frame_atoms(PackedAtoms &packed, const AtomSource &source, double reach);

/// Orders the slots by cell, in columns at least `reach` wide. Returns those of the owned atoms.
std::vector<int> sort_into_cells(PackedAtoms &packed, CellGrid &grid, const AtomSource &source,
                                 const Vec3 &extent, double reach);

/// Copies the current positions into their slots.
void pack_positions(PackedAtoms &packed, const AtomSource &source);

/// Whether every slot is within `distance` of where it was when the grid was made.
bool stayed_within(const PackedAtoms &packed, const CellGrid &grid, double distance);

/// The most that a slot has moved from these rough positions.
double farthest_move(const PackedAtoms &packed, const float *earlier);

/// Adds the packed forces to LAMMPS's, and clears them.
void unpack_forces(const PackedAtoms &packed, CentreLists &lists, const Rows<double, 3> &f);

}  // namespace martensite
