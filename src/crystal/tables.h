// SPDX-License-Identifier: GPL-2.0-or-later
// A row for each crystallite, and for each two that touch. A row is on one rank. Lengths are in
// the box's units. Both functions are collective.
#pragma once

#include "crystal/crystal_map.h"

#include <array>

namespace martensite {

/// The name, phase, atoms, mean orientation (4), volume, nearest distance and c/a.
using CrystalliteRow = std::array<double, 10>;
std::vector<CrystalliteRow> crystallite_rows(const Points &points, const CrystalMap &map);

/// The two names, the area, the mean normal (3), and how flat the boundary is.
using BoundaryRow = std::array<double, 7>;
std::vector<BoundaryRow> boundary_rows(const Points &points, const CrystalMap &map);

}  // namespace martensite
