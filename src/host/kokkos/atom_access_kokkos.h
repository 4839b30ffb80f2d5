// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "host/atom_access.h"

namespace martensite {

/// An AtomAccess that copies arrays between host and device as each call needs them.
std::unique_ptr<AtomAccess> create_kokkos_atom_access(LAMMPS *lmp);

}  // namespace martensite
