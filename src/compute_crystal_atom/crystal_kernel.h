// SPDX-License-Identifier: GPL-2.0-or-later
// match_point() with one atom in each lane of the processor's vectors.
#pragma once

#include "core/structure/nearest_bonds.h"
#include "pair/instruction_sets.h"

namespace martensite {

/// Analyses these points, which are in ascending order.
using CrystalKernel = void (*)(const BinView &bins, const int *points, int count,
                               const MatchOutput &output);

CrystalKernel crystal_kernel(const InstructionSet &set);

}  // namespace martensite
