// SPDX-License-Identifier: GPL-2.0-or-later
// The virial of the whole system, in LAMMPS's frame: either of the atoms as they are, or an error.
#pragma once

#include "core/algebra/linear.h"
#include "host/atom_access.h"

#include "compute.h"
#include "fix.h"

#include <optional>
#include <string>

namespace martensite {

/// Every function is collective.
class VirialMeter : protected Pointers {
 public:
  VirialMeter(LAMMPS *lmp, const LAMMPS_NS::Fix &owner, const AtomAccess &access);
  ~VirialMeter() override;

  /// For the owner's post_constructor.
  void add_compute();
  /// LAMMPS decides what to tally before it calls any fix, so each step books the next one's.
  void book_next_step();

  /// An integrator with constraints, such as fix rigid, tallies half of its virial at each end of a
  /// step. Only now is it whole.
  void note_end_of_step() { whole_constraints = of_constraints().value_or(Mat3{}); }
  void note_start_of_step();

  /// Within a step: of the last force call, and of the last whole step's constraints.
  [[nodiscard]] Mat3 within_step() const;
  /// For output, at any time.
  [[nodiscard]] Mat3 current() const;

  void begin_run();
  /// Keeps the virial, and enough of the atoms' state to tell later whether it still holds.
  void end_run();

 private:
  struct Kept {
    Mat3 virial, cell;
    double fingerprint;
  };

  [[nodiscard]] LAMMPS_NS::Compute &compute() const;
  /// Whether nothing else can ask for the virial of this step.
  [[nodiscard]] bool is_sole_reader() const;
  [[nodiscard]] Mat3 tallied() const;
  /// This rank's share; nothing if there is no such fix.
  [[nodiscard]] std::optional<Mat3> of_constraints() const;
  [[nodiscard]] double fingerprint() const;

  const LAMMPS_NS::Fix &owner;
  const AtomAccess &access;
  const std::string compute_id;
  /// Only to compare with, since a script may have deleted it.
  LAMMPS_NS::Compute *added = nullptr;
  Mat3 whole_constraints;
  bool running = false;
  std::optional<Kept> kept;
};

}  // namespace martensite
