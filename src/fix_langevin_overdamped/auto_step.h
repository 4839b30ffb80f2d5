// SPDX-License-Identifier: GPL-2.0-or-later
// damp auto in LAMMPS: measures the stiffness by small displacements, and keeps the step's state.
#pragma once

#include "core/dynamics/step_control.h"
#include "fix_langevin_overdamped/atom_loops.h"
#include "fix_langevin_overdamped/force_call.h"

namespace martensite {

class AutoStep : protected Pointers {
 public:
  /// Its helper fix takes the state through restarts, as it does for the computes.
  AutoStep(LAMMPS *lmp, const std::string &owner_id, AtomLoops &loops, ForceCall &force_call);

  /// Weighted by the mobilities of a damp of 1. `amplitude` is the furthest that a probe moves an
  /// atom. Leaves positions and forces as they were. Collective.
  Stiffness measure(const AtomStep &step, double amplitude);
  /// Call it when `control` has changed.
  void save();

  StepControl control;

 private:
  static constexpr int format_version = 2;

  AtomLoops &loops;
  ForceCall &force_call;
  /// The lasting mode, from one measurement to the next.
  OwnedStore store;
};

}  // namespace martensite
