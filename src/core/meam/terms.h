// SPDX-License-Identifier: GPL-2.0-or-later
// The energy of one centre i of MEAM:
//
//   E = F(densities) + sum_j S_j phi(r_j) / 2,   S_j = step((rc - r_j) / delr) prod_k s(C_jk)
//
// Each neighbour's density is also weighted by its S_j. All of that depends on the neighbours of i
// alone, so ranks exchange no densities.
//
// The formulas are templates over their Lanes. This is their copy for plain numbers, which a GPU
// uses. The vector kernel includes the same files once for each instruction set.
#pragma once

#include "core/algebra/scalar_lanes.h"
#include "core/algebra/triple.h"
#include "core/meam/moments.h"
#include "core/meam/tables.h"

namespace martensite::meam {

#include "core/meam/harmonics.inc"
#include "core/meam/screening.inc"

#include "core/meam/bond.inc"

}  // namespace martensite::meam
