// SPDX-License-Identifier: GPL-2.0-or-later
#include "crystal/crystal_map.h"

#include "crystal/crystallites.h"
#include "host/cell.h"

#include "atom.h"

namespace martensite {

std::vector<Name> ids_in_group(const Points &points, int group_bits, const AtomAccess &access,
                               const LAMMPS_NS::Atom &atoms)
{
  std::vector<Name> ids = points.list<Name>();
  access.read_on_host([&] {
    for (int i = 0; i < atoms.nlocal; ++i)
      if ((atoms.mask[i] & group_bits) == group_bits) ids[points.bins.point_of[i]] = atoms.tag[i];
  });
  points.images.fill(ids);
  return ids;
}

CrystalMap map_crystal(const Points &points, std::vector<Name> ids, const LAMMPS_NS::Domain &domain)
{
  CrystalMap map{std::move(ids), {}, {}, {}};
  map.orders = find_orders(points, map.ids);
  map.faults = find_faults(points, map.ids, map.orders);
  const NearestImage nearest(1.0 / points.bins.reach * cell_of(domain), periodicity_of(domain));
  map.crystallites = find_crystallites(points, map.orders, map.ids, nearest);
  return map;
}

}  // namespace martensite
