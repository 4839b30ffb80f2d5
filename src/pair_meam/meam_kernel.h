// SPDX-License-Identifier: GPL-2.0-or-later
// The vector kernel of pair_style meam.
#pragma once

#include "core/meam/potential.h"
#include "pair/kernel_types.h"

namespace martensite {

/// Adds to the forces of the lists.
using MeamKernel = CentreTotals (*)(const PackedAtoms &atoms, CentreLists &lists,
                                    const meam::Potential &potential, const PerAtomSums &per_atom);

MeamKernel meam_kernel(const InstructionSet &set, Precision precision);

}  // namespace martensite
