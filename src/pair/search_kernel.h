// SPDX-License-Identifier: GPL-2.0-or-later
// The search for the candidates for neighbours, in the processor's vectors.
#pragma once

#include "pair/kernel_types.h"

namespace martensite {

struct CellGrid;

struct SearchKernel {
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

SearchKernel search_kernel(const InstructionSet &set);

}  // namespace martensite
