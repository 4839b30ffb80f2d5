// SPDX-License-Identifier: GPL-2.0-or-later
// The variant analysis again, word for word from doc/method.md and with none of the core's code but
// its vector arithmetic: it searches all pairs, and decomposes F by iteration.
#pragma once

#include "support/lammps_instance.h"

namespace martensite {

/// The 21 columns, for a cube of `cells` cells whose atom IDs had these sites.
ByAtom<Row> slow_variants(const ByAtom<Vec3> &sites, int cells, double a0,
                          const ByAtom<Vec3> &positions, const Mat3 &cell, double shuffle_min);

}  // namespace martensite
