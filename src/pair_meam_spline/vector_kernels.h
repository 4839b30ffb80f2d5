// SPDX-License-Identifier: GPL-2.0-or-later
// The kernels of meam/spline/opt and /mixed, compiled for several instruction sets and chosen at
// run time.
#pragma once

#include "core/meam/meam_tables.h"

#include <array>
#include <string>
#include <vector>

namespace martensite {

struct CellGrid;
struct PackedAtoms;
struct SiteLists;

/// `mixed` has the terms of a site in floats. Separations, and sums over sites, stay doubles.
enum class Precision : bool { full, mixed };

struct MeamTotals {
  double energy = 0.0;
  std::array<double, 6> virial{};
};

struct VectorKernels {
  std::string instruction_set;
  /// Lists, for each site, the slots within `reach`.
  void (*find_candidates)(const PackedAtoms &atoms, SiteLists &lists, const CellGrid &grid,
                          double reach);
  /// Adds to the forces of the lists.
  MeamTotals (*evaluate)(const PackedAtoms &atoms, SiteLists &lists,
                         const MeamPotential &potential);
  /// Each site's candidates must fill whole vectors of this many.
  int candidate_lanes;
};

/// Those that this processor can run, the fastest first.
std::vector<VectorKernels> runnable_kernels(Precision precision);

}  // namespace martensite
