// SPDX-License-Identifier: GPL-2.0-or-later
// compute crystal/atom: each atom's crystal structure and orientation.
#pragma once

#include "compute_crystal_atom/neighborhoods.h"
#include "host/atom_access.h"
#include "host/atom_store.h"
#include "host/fresh_compute.h"
#include "host/output_rows.h"

namespace martensite {

class ComputeCrystalAtom : public FreshCompute {
 public:
  ComputeCrystalAtom(LAMMPS *lmp, int narg, char **arg);

  void init() override {}
  void compute_vector() override;
  void compute_peratom() override;
  double memory_usage() override;

  /// What is known of the atoms of every group, for compute crystal/map.
  struct Matches {
    Neighborhoods around;
    /// By point, and one more that fits nothing. Those of images are not filled in.
    std::vector<LocalFits> fits;
    std::vector<Shell> shells;
    /// Two evaluations never have the same number, even in different computes.
    std::uint64_t evaluation = 0;
  };
  /// As of now. Collective.
  Matches &matches();

 protected:
  /// Fills in the owned points. The Kokkos form overrides it.
  virtual void match_owned(const AtomBins &bins, const MatchOutput &output);

 private:
  static constexpr int column_count = 7;

  [[nodiscard]] Structure structure_of(const LocalFits &fits) const;
  /// Calls visit(i, fits) for each owned atom, with no fit for those outside the group.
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
