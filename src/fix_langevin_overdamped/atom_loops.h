// SPDX-License-Identifier: GPL-2.0-or-later
// Every loop of the fixes over this rank's atoms. On a device a loop is only started, and asking
// for its result is what waits. So the fixes ask as late as they can.
#pragma once

#include "core/dynamics/group_passes.h"
#include "host/atom_store.h"

#include <vector>

namespace martensite {

class AtomLoops {
 public:
  explicit AtomLoops(LAMMPS *lmp) : lmp(lmp) {}
  virtual ~AtomLoops() = default;

  /// `memory` has the rows that a step remembers, or is null for scheme euler.
  virtual void move(const AtomStep &step, AtomStore *memory);
  /// `mode` is null for a survey.
  virtual void pass(const GroupPass &pass, const AtomStep &step, AtomStore *mode);

  // These are collective, and give the results of all ranks.
  /// The sum of the scores of the last move's drifts.
  double score();
  /// Of the last survey, or of the last other pass.
  PassSums sums(bool of_survey);

  std::vector<double> mobilities;  ///< AtomArrays::mobility

 protected:
  virtual double own_score() { return last_score; }
  virtual PassSums own_sums(bool of_survey) { return of_survey ? last_survey : last_pass; }

  LAMMPS *lmp;

 private:
  [[nodiscard]] auto arrays(AtomStore *rows) const;

  std::vector<ProbedAtom> probed;
  double last_score = 0.0;
  PassSums last_survey, last_pass;
};

}  // namespace martensite
