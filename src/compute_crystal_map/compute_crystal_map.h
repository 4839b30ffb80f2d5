// SPDX-License-Identifier: GPL-2.0-or-later
// compute crystal/map: phases, crystallites and planar faults.
#pragma once

#include "crystal/crystal_map.h"
#include "host/output_rows.h"
#include "matching/matching_compute.h"

namespace martensite {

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

  [[nodiscard]] MatchingCompute &crystal() const;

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
