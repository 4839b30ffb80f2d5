// SPDX-License-Identifier: GPL-2.0-or-later
// Chooses the reduced step h from the stiffness that the atoms feel: damp auto.
#pragma once

#include "core/dynamics/scheme.h"

#include <array>
#include <vector>

namespace martensite {

/// Eigenvalues of the Hessian H, weighted by the mobilities relative to the largest.
struct Stiffness {
  /// |H v| / |v| for a random v, then for H v, and then for H H v. They rise from the rms of the
  /// spectrum towards its top, where a hot crystal has the hardest collision of the moment.
  std::array<double, 3> rising{};
  /// That of the stiffest mode that outlasts the thermal motion.
  double lasting = 0.0;
};

class StepControl {
 public:
  /// Whether the step that is about to be made needs a measurement first.
  [[nodiscard]] bool is_due() const;
  [[nodiscard]] bool has_step() const { return reduced_step > 0.0; }
  /// `longest` bounds h whatever the stiffness. If the first measurement finds no stiffness,
  /// there is still no step.
  void record(const Stiffness &measured, Scheme scheme, double longest);
  /// Lowers h at once if it is well above this.
  void bound(double longest);
  /// Notes a step's drifts, of which so many were large. Lowers h at once if they pile up.
  void record_drifts(double large, double atoms);
  /// A step may have taken only a share of h.
  void count_step(double share = 1.0);

  [[nodiscard]] double step() const { return reduced_step; }
  /// The sum of h over the steps so far.
  [[nodiscard]] double time() const { return reduced_time; }

  /// Its part of a restart record.
  void append_to(std::vector<double> &record) const;
  /// A record of format 1 has no ceiling.
  void read_from(const double *record, int format);

 private:
  [[nodiscard]] double safe_step(Scheme scheme) const;

  double reduced_step = 0.0, reduced_time = 0.0;
  std::int64_t steps = 0;
  /// Geometric means over the last measurements in which the material has stayed the same.
  Stiffness usual;
  double measurements = 0.0;
  /// What the drifts have shown to be the most that h may be. It rises again while they are quiet.
  double ceiling = HUGE_VAL;
  /// The large drifts beyond those that are tolerated.
  double excess = 0.0;
};

}  // namespace martensite
