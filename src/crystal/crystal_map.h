// SPDX-License-Identifier: GPL-2.0-or-later
// The phase, the planar fault and the crystallite of each atom.
#pragma once

#include "crystal/phases.h"

namespace martensite {

/// By point.
struct CrystalMap {
  /// 0 outside the group.
  std::vector<Name> ids;
  std::vector<LocalOrder> orders;
  std::vector<Fault> faults;
  std::vector<Name> crystallites;
};

/// By point: the IDs of the atoms that are in all of these groups, and otherwise 0. Collective.
std::vector<Name> ids_in_group(const Points &points, int group_bits, const AtomAccess &access,
                               const LAMMPS_NS::Atom &atoms);
/// Collective.
CrystalMap map_crystal(const Points &points, std::vector<Name> ids,
                       const LAMMPS_NS::Domain &domain);

}  // namespace martensite
