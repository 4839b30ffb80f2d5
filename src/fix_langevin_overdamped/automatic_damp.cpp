// SPDX-License-Identifier: GPL-2.0-or-later
// What the fixes do for damp auto. The stiffness sets h from time to time, but can rise faster than
// it is measured. So each step is tried before it is made, and is shortened if it must be.

#include "fix_langevin_overdamped/overdamped_fix.h"

#include "force.h"
#include "update.h"

#include <algorithm>
#include <utility>

namespace martensite {

namespace {

/// No collision of thermal atoms needs a step that is shorter than this share of h.
constexpr double least_share = 1e-6;

}  // namespace

void OverdampedFix::adopt_step()
{
  if (!is_automatic || !auto_step->control.has_step() || largest_mobility() == 0.0) return;
  damp = share_of_step * auto_step->control.step() / (update->dt * largest_mobility());
}

double OverdampedFix::longest_step() const
{
  if (pair_range == 0.0) return HUGE_VAL;
  return std::pow(0.08 * spacing(), 2) / (2.0 * force->boltz * temperature.now());
}

void OverdampedFix::measure_stiffness()
{
  // A dynamic group, or a swap of types, may have changed the largest mobility.
  start_survey();
  // Large enough to average over the kinks of a potential, which heat does too.
  Stiffness stiffness = auto_step->measure(common_step(), 0.03 * spacing());
  finish_survey();
  if (summary.atoms > 0) {
    for (double &value : stiffness.rising) value /= largest_mobility();
    stiffness.lasting /= largest_mobility();
  }
  if (!std::all_of(stiffness.rising.begin(), stiffness.rising.end(),
                   [](double value) { return std::isfinite(value); }))
    fail(lmp, FLERR,
         "The forces on the group of {} are not finite on step {}: if atoms overlap, use "
         "delete_atoms overlap",
         name, update->ntimestep);
  auto_step->control.record(stiffness, scheme, longest_step());
  if (!auto_step->control.has_step() && summary.atoms > 0)
    fail(lmp, FLERR,
         "No force on the group of {} depends on the positions, so damp auto has nothing to go "
         "by: give damp a value",
         name);
}

double OverdampedFix::try_stage()
{
  AtomStep step = stage_of(Stage::trial);
  if (pair_range > 0.0) step.limits = trial_limits(scheme, spacing());
  move_atoms(step);
  // In this order, one wait for a device brings the score and the virial.
  const double score = loops->score();
  return would_throw_box() ? HUGE_VAL : score;
}

void OverdampedFix::control_step()
{
  StepControl &control = auto_step->control;
  const double before = control.step();
  const bool measures = control.is_due();
  if (measures) measure_stiffness();
  control.bound(longest_step());
  if (std::exchange(share_of_step, 1.0) != 1.0 || measures || control.step() != before)
    adopt_step();

  double large_drifts = 0.0;
  while (!std::isfinite(large_drifts = try_stage())) {
    share_of_step *= 0.5;
    if (share_of_step < least_share)
      fail(lmp, FLERR,
           "The forces on the group of {} are too large for any step, or are not finite, on step "
           "{}: if atoms overlap, use delete_atoms overlap or minimize first",
           name, update->ntimestep);
    adopt_step();
  }
  control.count_step(share_of_step);

  // This step keeps its length, whatever h the next one gets.
  const double length = share_of_step * control.step();
  control.record_drifts(large_drifts, static_cast<double>(summary.atoms));
  if (control.has_step()) share_of_step = length / control.step();
  auto_step->save();
}

}  // namespace martensite
