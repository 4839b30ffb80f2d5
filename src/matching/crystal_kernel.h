// SPDX-License-Identifier: GPL-2.0-or-later
// match_point() with one atom in each lane of the processor's vectors.
#pragma once

#include "core/structure/nearest_bonds.h"
#include "simd/instruction_sets.h"

namespace martensite {

CrystalKernel crystal_kernel(const InstructionSet &set);

}  // namespace martensite
