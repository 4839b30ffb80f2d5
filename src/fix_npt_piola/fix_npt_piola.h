// SPDX-License-Identifier: GPL-2.0-or-later
// fix npt/piola: overdamped Langevin dynamics of the atoms and of the deformation gradient.
#pragma once

#include "fix_langevin_overdamped/overdamped_fix.h"
#include "fix_npt_piola/box_controls.h"
#include "fix_npt_piola/box_driver.h"
#include "fix_npt_piola/virial_meter.h"

#include <optional>
#include <string>

namespace martensite {

class FixNPTPiola : public OverdampedFix {
 public:
  FixNPTPiola(LAMMPS *lmp, int narg, char **arg);

  void post_constructor() override;
  int setmask() override;
  void init() override;
  void setup(int vflag) override;
  void initial_integrate(int vflag) override;
  void pre_exchange() override;
  void final_integrate() override;
  void min_setup(int vflag) override;
  void min_post_force(int /*vflag*/) override { meter.book_next_step(); }
  void post_run() override { meter.end_run(); }
  double compute_scalar() override;
  double compute_vector(int n) override;
  void write_restart(FILE *file) override;
  void restart(char *buf) override;

 protected:
  void update_targets() override;
  BoxMotion move_box(Stage stage) override;
  bool would_throw_box() override;

 private:
  /// F, P and the Cauchy stress.
  static constexpr int box_outputs = 24;

  void parse_keyword(const std::string &keyword, Arguments &arguments);
  void declare_box_changes();
  void follow_box();
  /// What the stress adds to F in a step, and the variance of what the noise does.
  [[nodiscard]] Mat3 box_drift(BoxControls::Moment when, const Mat3 &virial) const;
  [[nodiscard]] double box_variance() const;
  void warn_of_rotation();
  void check_box(const Mat3 &gradient, const Mat3 &virial) const;
  [[nodiscard]] BoxEnsemble ensemble(BoxControls::Moment when) const;
  /// In the units of the equations: energy times time per volume.
  [[nodiscard]] double viscosity() const;
  [[nodiscard]] Mat3 in_frame_of_gradient(const Mat3 &tensor) const;

  BoxControls controls;
  std::optional<double> given_viscosity;
  bool scaled_metric = false;
  bool flips = true;

  BoxState state;
  BoxDriver driver;
  VirialMeter meter;
  Mat3 first_drift;
  bigint atoms_when_summarized = -1;
  bool warned_of_rotation = false;
};

}  // namespace martensite
