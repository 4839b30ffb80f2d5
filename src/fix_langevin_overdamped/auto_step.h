// SPDX-License-Identifier: GPL-2.0-or-later
// damp auto in LAMMPS: measures the stiffness by small displacements, and keeps the step's state.
#pragma once

#include "core/algebra/linear.h"
#include "core/dynamics/step_control.h"
#include "fix_langevin_overdamped/force_call.h"
#include "host/atom_store.h"

namespace martensite {

class AutoStep : protected Pointers {
 public:
  struct Probe {
    std::uint32_t seed;
    double amplitude;  ///< of the atom that a probe moves furthest
    /// An owned atom's mobility along each axis, over the largest of all. 0 outside the group.
    std::function<Vec3(int)> mobility_of;
  };

  /// Its helper fix takes the state through restarts, as it does for the computes.
  AutoStep(LAMMPS *lmp, const std::string &owner_id, const AtomAccess &access,
           ForceCall &force_call);

  /// Leaves positions and forces as they were. Collective.
  Stiffness measure(const Probe &probe);
  /// Call it when `control` has changed.
  void save();

  StepControl control;

 private:
  using Field = std::vector<Vec3>;

  [[nodiscard]] double product(const Field &a, const Field &b) const;
  /// The whole force with the atoms displaced by this factor times the field.
  Field forces_at(const Field &displacements, double factor);
  /// H v, for a v of length 1 or 0.
  Field response(const Field &v, double amplitude);
  /// Gives it the length 1, and returns the length that it had.
  double normalize(Field &field) const;

  static constexpr int format_version = 2;

  const AtomAccess &access;
  ForceCall &force_call;
  /// The lasting mode, from one measurement to the next.
  OwnedStore store;
  /// During a measurement.
  Field positions, forces_at_rest, root_mobilities;
};

}  // namespace martensite
