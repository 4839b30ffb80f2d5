// SPDX-License-Identifier: GPL-2.0-or-later
// From each atom's angles to its label. A crystal is one variant, and turning changes nothing.
#pragma once

#include "compute_martensite_variant/parents.h"

namespace martensite {

/// Stands for the IDs of an owned point's nearest neighbours. It is above 0 and below 1, and can be
/// added to the number of a grain without rounding.
double neighbor_signature(const Points &points, const CrystalMap &map, int point);

/// By point, for owned atoms: the variant from 1, or the parent or none of Transformation::Match.
/// `signatures` are those that the atoms had as parent, or 0. Collective.
std::vector<int> find_labels(const Points &points, const CrystalMap &map,
                             const std::vector<Descent> &descent,
                             const std::vector<double> &signatures,
                             const Transformation &transformation, float least_alignment);

}  // namespace martensite
