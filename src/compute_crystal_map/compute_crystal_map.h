// SPDX-License-Identifier: GPL-2.0-or-later
// compute crystal/map: phases, crystallites and planar faults.
#pragma once

#include "compute_crystal_atom/compute_crystal_atom.h"
#include "compute_crystal_map/phases.h"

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

class ComputeCrystalMap : public FreshCompute {
 public:
  ComputeCrystalMap(LAMMPS *lmp, int narg, char **arg);

  void init() override;
  void compute_vector() override;
  void compute_peratom() override;
  double memory_usage() override;

  /// Brings the map up to date, and returns the points that it is for. Collective.
  Points update();
  [[nodiscard]] const CrystalMap &map() const { return found; }

 private:
  static constexpr int column_count = 7;

  [[nodiscard]] ComputeCrystalAtom &crystal() const;

  std::string crystal_id;
  const std::unique_ptr<AtomAccess> access;
  /// Of compute crystal/atom, when the map was made.
  std::uint64_t evaluation = 0;
  CrystalMap found;
  OutputRows<column_count> columns;
  /// The fractions, and the number of crystallites.
  double totals[structure_count + 2] = {};
};

}  // namespace martensite
