// SPDX-License-Identifier: GPL-2.0-or-later
// pair_style meam/opt and /mixed: the bundled style's results, with vector instructions.
#pragma once

#include "core/meam/files.h"
#include "pair/short_lists.h"
#include "pair_meam/meam_kernel.h"

namespace martensite {

class PairMEAMOpt : public FastPair {
 public:
  PairMEAMOpt(LAMMPS *lmp, Precision precision);
  ~PairMEAMOpt() override;

  void coeff(int narg, char **arg) override;
  void init_style() override;
  void compute(int eflag, int vflag) override;
  void finish() override;
  /// "scale", by pair of types, for fix adapt.
  void *extract(const char *what, int &dimensions) override;
  double memory_usage() override
  {
    return Pair::memory_usage() + search.bytes() + static_cast<double>(short_lists.bytes());
  }

 private:
  [[nodiscard]] double cutoff() const override { return parameters.cutoff; }
  template <class Parse> void parse_file(char **arg, int argument, const Parse &parse) const;
  void make_potential();
  void widen_ghosts(bool widens);
  void require_defined_embeddings() const;

  meam::Parameters parameters;
  meam::Potential potential;
  std::vector<int> species_of_type;
  double **scale = nullptr;
  /// Once `scale` has been handed out, each type is a species of its own.
  bool is_scaled = false;
  /// The range of the ghosts that the user asked for, and the one that this style put in its place.
  double users_ghost_range = 0.0, own_ghost_range = -1.0;

  CentreSearch search;
  ShortLists short_lists;
  MeamKernel kernel;
};

}  // namespace martensite
