// SPDX-License-Identifier: GPL-2.0-or-later
// The vector kernels are compiled for several instruction sets, and chosen at run time. This header
// needs neither Highway nor LAMMPS.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace martensite {

struct CellGrid;
struct PackedAtoms;
struct CentreLists;

/// `mixed` has the terms of a centre in floats. Separations, and sums over centres, stay doubles.
enum class Precision : bool { full, mixed };

struct CentreTotals {
  double energy = 0.0;
  std::array<double, 6> virial{};
};

/// LAMMPS's arrays, by atom, or null where it does not want them.
struct PerAtomSums {
  double *energies = nullptr;
  double *virials = nullptr;  ///< six for each
};

struct InstructionSet {
  std::string name;
  std::int64_t target;  ///< Highway's
  /// Lists, for each centre, the slots within `reach`. Where the grid has claims, it lists each
  /// pair once, but for those whose claims are equal. Returns whether there may be such pairs.
  bool (*find_candidates)(const PackedAtoms &atoms, CentreLists &lists, const CellGrid &grid,
                          double reach);
  /// Gives `trimmed` those of the candidates that are within `reach`.
  void (*trim_candidates)(const PackedAtoms &atoms, const CentreLists &lists, double reach,
                          CentreLists &trimmed);
  /// Each centre's candidates must fill whole vectors of this many.
  int candidate_lanes;
};

/// Those that this processor can run, the fastest first.
std::vector<InstructionSet> runnable_instruction_sets();

}  // namespace martensite
