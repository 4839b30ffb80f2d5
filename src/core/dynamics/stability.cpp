// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/dynamics/stability.h"

namespace martensite {

DriftLimits drift_limits(Scheme scheme, double spacing)
{
  // Calibrated on titanium at 1400 K: the share of larger drifts is a third of the tolerated one at
  // h = 0.08, and three times it at h = 0.10. lm never sees the forces of a full Euler step, and
  // Heun's corrector takes half of them back. Euler goes straight to the avalanche.
  const double fraction = scheme == Scheme::lm ? 0.15 : scheme == Scheme::heun ? 0.25 : 0.5;
  return {fraction * spacing, spacing};
}

DriftLimits trial_limits(Scheme scheme, double spacing)
{
  return {(scheme == Scheme::lm ? 0.15 : 0.25) * spacing, 0.35 * spacing};
}

bool DriftMonitor::record(double large_drifts, double atoms)
{
  constexpr int fewest_steps = 20, windows_to_convict = 3;
  constexpr double fewest_tolerated_events = 15.0;
  events += large_drifts;
  atom_steps += atoms;
  if (++steps < fewest_steps || atom_steps * tolerated_share < fewest_tolerated_events)
    return false;

  last_share = events / atom_steps;
  bad_windows = last_share > tolerated_share ? bad_windows + 1 : 0;
  events = atom_steps = 0.0;
  steps = 0;
  return bad_windows >= windows_to_convict;
}

}  // namespace martensite
