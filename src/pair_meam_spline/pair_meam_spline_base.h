// SPDX-License-Identifier: GPL-2.0-or-later
// The commands that the accelerated forms of pair_style meam/spline share.
#pragma once

#include "core/meam/meam_tables.h"
#include "host/errors.h"
#include "pair_meam_spline/vector_kernels.h"

#include "pair.h"

#include <string>
#include <vector>

namespace martensite {

class PairMEAMSplineBase : public LAMMPS_NS::Pair {
 public:
  explicit PairMEAMSplineBase(LAMMPS *lmp);
  ~PairMEAMSplineBase() override;

  void settings(int narg, char **arg) override;
  void coeff(int narg, char **arg) override;
  double init_one(int i, int j) override;

 protected:
  /// The fastest that this processor can run, or those that MARTENSITE_SIMD names.
  [[nodiscard]] VectorKernels choose_kernels(Precision precision) const;
  /// "run pre no" skips the initialisation that gives a new style or cutoff its neighbours.
  void require_initialized() const;
  /// Adds this rank's energy and virial, if LAMMPS wants them. During a run's setup, all ranks must
  /// call it: it then refuses atoms that coincide.
  void tally_totals(double energy, const double *virial_components);

  MeamPotential potential;
  /// By type. One that is mapped to NULL has element 0, and is not in this style's neighbour list.
  std::vector<int> element_of_type;

 private:
  [[nodiscard]] std::string read_on_all_ranks(const std::string &path) const;
  void map_elements(const std::vector<std::string> &names, char **arg);

  double initialized_cutoff = -1.0;
};

}  // namespace martensite
