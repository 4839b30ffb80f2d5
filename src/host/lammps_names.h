// SPDX-License-Identifier: GPL-2.0-or-later
// LAMMPS's names, as the styles use them.
#pragma once

#include "error.h"
#include "lammps.h"
#include "pointers.h"
#include "utils.h"

namespace martensite {

using LAMMPS_NS::bigint;
using LAMMPS_NS::LAMMPS;
using LAMMPS_NS::Pointers;
using LAMMPS_NS::tagint;
namespace utils = LAMMPS_NS::utils;

}  // namespace martensite
