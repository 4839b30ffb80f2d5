// SPDX-License-Identifier: GPL-2.0-or-later
// The vector kernel of meam/spline.
#pragma once

#include "core/meam_spline/spline_tables.h"
#include "pair/kernel_types.h"

namespace martensite {

/// Adds to the forces of the lists.
using SplineKernel = CentreTotals (*)(const PackedAtoms &atoms, CentreLists &lists,
                                      const SplinePotential &potential);

SplineKernel spline_kernel(const InstructionSet &set, Precision precision);

}  // namespace martensite
