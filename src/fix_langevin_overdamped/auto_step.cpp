// SPDX-License-Identifier: GPL-2.0-or-later
#include "fix_langevin_overdamped/auto_step.h"

namespace martensite {

namespace {

/// A field stands for the unit vector along it, so no pass over the atoms is spent on normalising.
struct FieldSize {
  double length = 0.0;
  double furthest = 0.0;  ///< the longest displacement along it

  [[nodiscard]] double per_length() const { return length > 0.0 ? 1.0 / length : 0.0; }
};

FieldSize size_in(const PassSums &sums, int place)
{
  return {std::sqrt(sums.sum[place]), std::sqrt(sums.largest[place])};
}

}  // namespace

AutoStep::AutoStep(LAMMPS *lmp, const std::string &owner_id, AtomLoops &loops,
                   ForceCall &force_call) :
    Pointers(lmp),
    loops(loops), force_call(force_call), store(lmp, owner_id + "_MARTENSITE_MODE", true)
{
  const std::vector<double> &saved = store.get().header();
  if (saved.empty()) return;
  if (saved[0] > format_version)
    fail(lmp, FLERR,
         "The restart record of damp auto in fix {} is not of format {}: read it with the newer "
         "martensite that wrote it",
         owner_id, format_version);
  control.read_from(&saved[1], static_cast<int>(saved[0]));
}

void AutoStep::save()
{
  std::vector<double> &record = store.get().header();
  record = {format_version};
  control.append_to(record);
}

Stiffness AutoStep::measure(const AtomStep &step, double amplitude)
{
  const auto run = [&](const GroupPass &pass) { loops.pass(pass, step, &store.get()); };
  run({GroupPass::begin});
  // Another integrator may have moved its atoms since the last force call.
  force_call.probe();
  const PassSums start = loops.sums(false);
  FieldSize sizes[] = {size_in(start, random_field), size_in(start, lasting_field)};
  run({GroupPass::note_rest});

  // Sets one field to H v, where v is the other or the same. Returns v . H v.
  const auto multiply = [&](ProbeField from, ProbeField to) {
    const FieldSize v = sizes[from];
    if (!(v.furthest > 0.0)) return 0.0;
    run({GroupPass::displace, from, to, amplitude / v.furthest});
    force_call.probe();
    run({GroupPass::respond, from, to, v.furthest * v.per_length() / amplitude});
    const PassSums sums = loops.sums(false);
    sizes[to] = size_in(sums, 0);
    return sums.sum[1] * v.per_length();
  };

  Stiffness stiffness;
  for (double &value : stiffness.rising) {
    multiply(random_field, random_field);
    value = sizes[random_field].length;
  }
  // The mode was made with other thermal displacements, so a collision of then counts for nothing.
  if (sizes[lasting_field].length == 0.0)
    for (int iteration = 0; iteration < 8; ++iteration)
      multiply(iteration == 0 ? random_field : lasting_field, lasting_field);
  stiffness.lasting = multiply(lasting_field, lasting_field);

  // A little of the random field lets a mode that is new take over.
  GroupPass restore{GroupPass::restore};
  restore.weights[random_field] = 0.1 * sizes[random_field].per_length();
  restore.weights[lasting_field] = sizes[lasting_field].per_length();
  run(restore);
  return stiffness;
}

}  // namespace martensite
