// SPDX-License-Identifier: GPL-2.0-or-later
// compute crystal/atom: each atom's crystal structure and orientation.
#pragma once

#include "host/atom_store.h"
#include "host/output_rows.h"
#include "matching/matching_compute.h"

namespace martensite {

class ComputeCrystalAtom : public MatchingCompute {
 public:
  ComputeCrystalAtom(LAMMPS *lmp, int narg, char **arg);

  void init() override {}
  void compute_vector() override;
  void compute_peratom() override;
  double memory_usage() override;
  const Matches &matches() override;

 protected:
  /// Fills in the owned points. The Kokkos form overrides it.
  virtual void match_owned(const AtomBins &bins, const MatchOutput &output);

 private:
  static constexpr int column_count = 7;

  /// Calls visit(i, point) for each owned atom in the group.
  template <class Visit> void each_atom(const Visit &visit);

  const float rmsd_limit;
  const std::unique_ptr<AtomAccess> access;
  /// Only to learn when a run ends.
  const OwnedStore store;
  Matches found;
  OutputRows<column_count> columns;
  double fractions[structure_count + 1] = {};
};

}  // namespace martensite
