// SPDX-License-Identifier: GPL-2.0-or-later
// Ideal FCC, HCP and BCC from their unit cells, and not from the core's templates.
#pragma once

#include "core/algebra/linear.h"

#include <vector>

namespace martensite {

/// Numbered as the computes do.
enum IdealLattice : int { fcc_lattice = 1, hcp_lattice, bcc_lattice };

/// Within a radius of an atom, which comes first. Nearest neighbours are 1 apart.
std::vector<Vec3> lattice_ball(int lattice, double radius);

/// The misorientation in degrees. Each matrix turns the crystal's axes into the box's.
double misorientation(int lattice, const Mat3 &first, const Mat3 &second);

/// Of a quaternion w x y z.
Mat3 rotation_of(const double *q);

}  // namespace martensite
