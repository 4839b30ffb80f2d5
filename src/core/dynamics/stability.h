// SPDX-License-Identifier: GPL-2.0-or-later
// Tells a step that is too large from the drifts, the distances that forces move atoms in a step.
//
// An unstable step gives finite numbers. Near the limit it also gives no steady growth: hard
// collisions throw single atoms, more and more often, until one of them starts an avalanche. So
// there are two signs: one atom thrown past its neighbours, or too many thrown part of the way.
#pragma once

#include "core/dynamics/scheme.h"

#include <cmath>

namespace martensite {

struct DriftLimits {
  double large = HUGE_VAL, fatal = HUGE_VAL;

  /// 0, 1 for a large drift, or infinity for a fatal one or a NaN. A sum of these says all.
  MARTENSITE_INLINE double score(double drift_squared) const
  {
    if (!(drift_squared < fatal * fatal)) return HUGE_VAL;
    return drift_squared > large * large ? 1.0 : 0.0;
  }
};

/// `spacing` is the typical distance between atoms that interact.
DriftLimits drift_limits(Scheme scheme, double spacing);

/// For a trial of damp auto. What is fatal here would start an avalanche, and is never let happen.
DriftLimits trial_limits(Scheme scheme, double spacing);

class DriftMonitor {
 public:
  /// The share of atom steps with a large drift that is still safe.
  static constexpr double tolerated_share = 3.5e-4;

  /// Records one step. True if large drifts have been too frequent for too long to be either chance
  /// or the relaxation of a rough start.
  bool record(double large_drifts, double atoms);
  /// In the last complete window of steps.
  [[nodiscard]] double share() const { return last_share; }

 private:
  double events = 0.0, atom_steps = 0.0, last_share = 0.0;
  int steps = 0, bad_windows = 0;
};

}  // namespace martensite
