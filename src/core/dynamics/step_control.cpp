// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/dynamics/step_control.h"

#include "core/dynamics/stability.h"

#include <algorithm>

namespace martensite {

namespace {

/// A measurement takes five force calls.
constexpr std::int64_t interval = 80;
/// In measurements. A hard collision shows in only some, so the first few may all miss them.
constexpr double longest_memory = 36.0, enough_to_trust = 16.0;

/// In each measurement, so that h is back by a fifth after about 700 steps.
constexpr double ceiling_recovery = 1.02;

/// On a ladder of 8 rungs to a doubling, so that no rounding of a sum over ranks changes h.
double on_ladder(double step)
{
  return std::exp2(std::round(8.0 * std::log2(step)) / 8.0);
}

}  // namespace

bool StepControl::is_due() const
{
  // A perfect lattice stiffens as it warms up, in some tens of steps.
  return !has_step() || steps % interval == 0 || steps == interval / 8 || steps == interval / 4 ||
         steps == interval / 2;
}

double StepControl::safe_step(Scheme scheme) const
{
  // A lasting mode is unstable from h lambda = 2 on. The other two factors are fitted to the limits
  // of hot and cold metals and of Lennard-Jones crystals, which collisions set.
  const double trust = 0.6 + 0.4 * std::min(measurements / enough_to_trust, 1.0);
  const double stable = std::min(
      {trust * 0.85 / usual.rising[1], trust * 1.6 / usual.rising[2], 1.5 / usual.lasting});
  // The mean energy is off by about 3/4 kT h <lambda> with Euler, and 3/8 kT h^2 <lambda^2> with
  // Heun. These keep that near kT / 100.
  if (scheme == Scheme::euler) return std::min(0.018 / usual.rising[0], stable);
  if (scheme == Scheme::heun) return std::min(0.125 / usual.rising[0], stable);
  return stable;
}

void StepControl::record(const Stiffness &measured, Scheme scheme, double longest)
{
  // The rms hardly scatters, so a jump in it means that the material has changed.
  const double jump = measured.rising[0] / usual.rising[0];
  measurements =
      jump > 1.0 / 1.5 && jump < 1.5 ? std::min(measurements + 1.0, longest_memory) : 1.0;
  // A stiffer value counts twice, since rare collisions end a run and not the usual ones.
  const auto blend = [this](double &mean, double value) {
    const double weight = value > mean ? 2.0 / (measurements + 1.0) : 1.0 / measurements;
    mean = mean > 0.0 && value > 0.0 ? mean * std::pow(value / mean, weight) : std::max(value, 0.0);
  };
  for (int k = 0; k < 3; ++k) blend(usual.rising[k], measured.rising[k]);
  blend(usual.lasting, measured.lasting);

  ceiling *= ceiling_recovery;
  const double wanted = std::min({safe_step(scheme), longest, ceiling});
  if (!std::isfinite(wanted) || !(usual.rising[0] > 0.0 || has_step())) return;
  if (wanted > 0.85 * reduced_step && wanted < 1.18 * reduced_step) return;
  reduced_step = on_ladder(has_step() ? std::min(wanted, 1.5 * reduced_step) : 0.3 * wanted);
}

void StepControl::bound(double longest)
{
  if (longest < 0.85 * reduced_step) reduced_step = on_ladder(longest);
}

void StepControl::record_drifts(double large, double atoms)
{
  // One hard collision throws a few atoms for a few steps.
  constexpr double bearable = 8.0;
  const double tolerated = DriftMonitor::tolerated_share * atoms;
  excess = std::max(excess + large - tolerated, 0.0);
  if (excess <= bearable + 4.0 * std::sqrt(tolerated)) return;
  ceiling = reduced_step = on_ladder(0.84 * reduced_step);
  excess = 0.0;
}

void StepControl::count_step(double share)
{
  ++steps;
  reduced_time += share * reduced_step;
}

void StepControl::append_to(std::vector<double> &record) const
{
  record.insert(record.end(), {reduced_step, reduced_time, static_cast<double>(steps), measurements,
                               usual.lasting});
  record.insert(record.end(), usual.rising.begin(), usual.rising.end());
  record.insert(record.end(), {ceiling, excess});
}

void StepControl::read_from(const double *record, int format)
{
  reduced_step = record[0];
  reduced_time = record[1];
  steps = static_cast<std::int64_t>(record[2]);
  measurements = record[3];
  usual = {{record[5], record[6], record[7]}, record[4]};
  ceiling = format > 1 ? record[8] : HUGE_VAL;
  excess = format > 1 ? record[9] : 0.0;
}

}  // namespace martensite
