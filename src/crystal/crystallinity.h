// SPDX-License-Identifier: GPL-2.0-or-later
// What compute crystal/map would say of each owned atom, for the styles that follow a reference.
#pragma once

#include "host/atom_access.h"

#include <vector>

namespace martensite {

struct Crystallinity {
  bool is_ordered = false;
  /// It has a full shell of neighbours, as an atom in a free surface has not.
  bool is_enclosed = false;
};

/// In the order of the owned atoms. Collective.
std::vector<Crystallinity> crystallinity_of_atoms(LAMMPS *lmp, AtomAccess &access);

}  // namespace martensite
