// SPDX-License-Identifier: GPL-2.0-or-later
// Which instruction set the vector kernels use.
#pragma once

#include "host/lammps_names.h"
#include "simd/instruction_sets.h"

namespace martensite {

/// The fastest that this processor can run, or the one that MARTENSITE_SIMD names.
InstructionSet choose_instruction_set(LAMMPS *lmp);

}  // namespace martensite
