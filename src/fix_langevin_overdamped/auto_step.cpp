// SPDX-License-Identifier: GPL-2.0-or-later
#include "fix_langevin_overdamped/auto_step.h"

#include "core/dynamics/noise.h"
#include "host/cell.h"
#include "host/collectives.h"

#include "atom.h"
#include "update.h"

namespace martensite {

AutoStep::AutoStep(LAMMPS *lmp, const std::string &owner_id, const AtomAccess &access,
                   ForceCall &force_call) :
    Pointers(lmp),
    access(access), force_call(force_call), store(lmp, owner_id + "_MARTENSITE_MODE", true)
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

double AutoStep::product(const Field &a, const Field &b) const
{
  double sum = 0.0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += dot(a[i], b[i]);
  sum_over_ranks(sum, world);
  return sum;
}

double AutoStep::normalize(Field &field) const
{
  const double length = std::sqrt(product(field, field));
  for (Vec3 &part : field) part = length > 0.0 ? (1.0 / length) * part : Vec3{};
  return length;
}

AutoStep::Field AutoStep::forces_at(const Field &displacements, double factor)
{
  access.change_on_host([&] {
    for (int i = 0; i < atom->nlocal; ++i)
      store_row(rows_of(atom->x), i, positions[i] + factor * displacements[i]);
  });
  force_call.probe();
  Field forces(atom->nlocal);
  access.read_on_host([&] {
    for (int i = 0; i < atom->nlocal; ++i) forces[i] = load_row(rows_of(atom->f), i);
  });
  return forces;
}

AutoStep::Field AutoStep::response(const Field &v, double amplitude)
{
  Field field(v.size());
  double furthest = 0.0;
  for (std::size_t i = 0; i < v.size(); ++i) {
    field[i] = elementwise(root_mobilities[i], v[i]);
    furthest = std::max(furthest, dot(field[i], field[i]));
  }
  furthest = std::sqrt(largest_over_ranks(furthest, world));
  if (furthest == 0.0) return field;

  const Field forces = forces_at(field, amplitude / furthest);
  for (std::size_t i = 0; i < v.size(); ++i)
    field[i] =
        (furthest / amplitude) * elementwise(root_mobilities[i], forces_at_rest[i] - forces[i]);
  return field;
}

Stiffness AutoStep::measure(const Probe &probe)
{
  const int count = atom->nlocal;
  Field forces(count), random(count), mode(count);
  positions.resize(count);
  root_mobilities.resize(count);
  access.read_on_host([&] {
    const StoredRows saved = store.get().read_on_host();
    for (int i = 0; i < count; ++i) {
      positions[i] = load_row(rows_of(atom->x), i);
      forces[i] = load_row(rows_of(atom->f), i);
      const Vec3 mobility = probe.mobility_of(i),
                 normal = normal_vector(probe.seed, Stream::probe, update->ntimestep, atom->tag[i]);
      for (int k = 0; k < 3; ++k) {
        root_mobilities[i][k] = std::sqrt(mobility[k]);
        random[i][k] = mobility[k] > 0.0 ? normal[k] : 0.0;
        mode[i][k] = mobility[k] > 0.0 ? saved(i, k) : 0.0;
      }
    }
  });
  // Another integrator may have moved its atoms since the last force call.
  forces_at_rest = forces_at(random, 0.0);

  Stiffness stiffness;
  normalize(random);
  for (double &value : stiffness.rising) {
    random = response(random, probe.amplitude);
    value = normalize(random);
  }

  // The mode was made with other thermal displacements, so a collision of then counts for nothing.
  if (normalize(mode) == 0.0) {
    mode = random;
    for (int iteration = 0; iteration < 8; ++iteration) {
      mode = response(mode, probe.amplitude);
      normalize(mode);
    }
  }
  Field next = response(mode, probe.amplitude);
  stiffness.lasting = product(mode, next);
  normalize(next);

  access.change_on_host([&] {
    const StoredRows saved = store.get().write_on_host();
    for (int i = 0; i < count; ++i) {
      store_row(rows_of(atom->x), i, positions[i]);
      store_row(rows_of(atom->f), i, forces[i]);
      // A little of the random field lets a mode that is new take over.
      store_row(saved, i, next[i] + 0.1 * random[i]);
    }
  });
  return stiffness;
}

}  // namespace martensite
