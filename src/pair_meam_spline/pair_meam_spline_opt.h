// SPDX-License-Identifier: GPL-2.0-or-later
// pair_style meam/spline/opt and /mixed: the bundled style's results, with vector instructions.
#pragma once

#include "pair_meam_spline/packed_atoms.h"
#include "pair_meam_spline/pair_meam_spline_base.h"

namespace martensite {

class PairMEAMSplineOpt : public PairMEAMSplineBase {
 public:
  PairMEAMSplineOpt(LAMMPS *lmp, Precision precision);

  void init_style() override;
  void compute(int eflag, int vflag) override;
  double memory_usage() override;

 private:
  void update_own_list(const AtomSource &source);
  void drop_excluded_pairs();
  void copy_lammps_list(const AtomSource &source);
  void tally_per_atom();

  const char *suffix;
  VectorKernels kernels;
  PackedAtoms packed;
  SiteLists lists;
  CellGrid grid;
  bool searches_itself = false;
  bool announced = false;
  int owned_at_search = -1;
};

}  // namespace martensite
