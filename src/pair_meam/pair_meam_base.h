// SPDX-License-Identifier: GPL-2.0-or-later
// What the accelerated forms of pair_style meam share: pair_coeff, and the scales of fix adapt.
#pragma once

#include "core/meam/files.h"
#include "core/meam/potential.h"
#include "pair/fast_pair.h"

namespace martensite {

class PairMEAMBase : public FastPair {
 public:
  explicit PairMEAMBase(LAMMPS *lmp) : FastPair(lmp, "meam") {}
  ~PairMEAMBase() override;

  void coeff(int narg, char **arg) override;
  /// "scale", by pair of types, for fix adapt.
  void *extract(const char *what, int &dimensions) override;

 protected:
  [[nodiscard]] double cutoff() const override { return parameters.cutoff; }
  /// An atom can screen a bond from this far.
  [[nodiscard]] double screening_range() const { return potential.overreach * parameters.cutoff; }
  /// Each form's compute starts with it.
  void begin_compute(int eflag, int vflag);

  meam::Potential potential;
  std::int64_t revision = 0;  ///< it counts the changes of the potential
  std::vector<int> species_of_type;

 private:
  template <class Parse> void parse_file(char **arg, int argument, const Parse &parse) const;
  void make_potential();
  void require_defined_embeddings() const;

  meam::Parameters parameters;
  double **scale = nullptr;
  /// Once `scale` has been handed out, each type is a species of its own.
  bool is_scaled = false;
};

}  // namespace martensite
