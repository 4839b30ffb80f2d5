// SPDX-License-Identifier: GPL-2.0-or-later
#include "fix_npt_piola/virial_meter.h"

#include "host/atom_store.h"
#include "host/cell.h"
#include "host/collectives.h"
#include "host/late_totals.h"

#include "atom.h"
#include "force.h"
#include "modify.h"
#include "output.h"
#include "update.h"

#include <utility>

namespace martensite {

namespace {

/// The ID of a compute that a fix has left for the next one.
constexpr const char *spare_id = "npt_piola_spare";

void set_id(LAMMPS_NS::Compute &compute, const std::string &id)
{
  delete[] std::exchange(compute.id, utils::strdup(id));
}

}  // namespace

VirialMeter::VirialMeter(LAMMPS *lmp, const LAMMPS_NS::Fix &owner, const AtomAccess &access) :
    Pointers(lmp), owner(owner), access(access), compute_id(std::string(owner.id) + "_virial")
{
}

VirialMeter::~VirialMeter()
{
  if (added == nullptr || modify->get_compute_by_id(compute_id) != added) return;
  // LAMMPS's integrator keeps a pointer to each pressure compute of the last run. "run pre no"
  // follows it before any fix can refuse that run, so the compute must outlive the fix.
  set_id(*added, spare_id);
}

void VirialMeter::add_compute()
{
  LAMMPS_NS::Compute *const spare = modify->get_compute_by_id(spare_id);
  // If the ID is taken, LAMMPS gives the error.
  if (spare == nullptr || modify->get_compute_by_id(compute_id) != nullptr) {
    added = modify->add_compute(compute_id + " all pressure NULL virial");
    return;
  }
  added = spare;
  set_id(*added, compute_id);
  added->initialized_flag = 0;
}

LAMMPS_NS::Compute &VirialMeter::compute() const
{
  auto *found = modify->get_compute_by_id(compute_id);
  if (found == nullptr || found->pressflag == 0)
    fail(lmp, FLERR, "Compute {} of fix npt/piola was deleted: define the fix again", compute_id);
  return *found;
}

void VirialMeter::book_next_step()
{
  compute().addstep(update->ntimestep + 1);
}

void VirialMeter::note_start_of_step()
{
  running = true;
  if (is_sole_reader()) LateTotals::allow(lmp, update->ntimestep);
}

bool VirialMeter::is_sole_reader() const
{
  using namespace LAMMPS_NS::FixConst;
  constexpr int within_step = INITIAL_INTEGRATE | POST_INTEGRATE | PRE_EXCHANGE | PRE_NEIGHBOR |
                              POST_NEIGHBOR | PRE_FORCE | PRE_REVERSE | POST_FORCE |
                              FINAL_INTEGRATE;
  for (int i = 0; auto *fix = modify->get_fix_by_index(i); ++i) {
    if (fix == &owner || dynamic_cast<AtomStore *>(fix) != nullptr) continue;
    const int stages = versions::stages_of(*modify, i);
    if ((stages & within_step) != 0 ||
        ((stages & END_OF_STEP) != 0 && update->ntimestep % fix->nevery == 0))
      return false;
  }
  return output->next != update->ntimestep;
}

Mat3 VirialMeter::tallied() const
{
  LAMMPS_NS::Compute &pressure = compute();
  if (!pressure.is_initialized() || update->vflag_global != update->ntimestep)
    fail(lmp, FLERR, "Fix npt/piola {} has no stress for step {}: use run 0 first", owner.id,
         update->ntimestep);
  LateTotals::collect(lmp);
  pressure.compute_vector();
  return (volume_of(*domain) / force->nktv2p) * from_symmetric_components(pressure.vector);
}

std::optional<Mat3> VirialMeter::of_constraints() const
{
  std::optional<Mat3> sum;
  bool is_behind = false;
  for (int i = 0; auto *fix = modify->get_fix_by_index(i); ++i) {
    is_behind = is_behind || fix == &owner;
    if (fix->time_integrate == 0 || fix->virial_global_flag == 0 || fix->thermo_virial == 0)
      continue;
    if (is_behind)
      fail(lmp, FLERR, "Fix npt/piola needs the virial of fix {} ({}): define that fix first",
           fix->id, fix->style);
    sum = sum.value_or(Mat3{}) + from_symmetric_components(fix->virial);
  }
  return sum;
}

Mat3 VirialMeter::within_step() const
{
  const std::optional<Mat3> so_far = of_constraints();
  if (!so_far) return tallied();
  Mat3 missing = whole_constraints - *so_far;
  sum_over_ranks(missing, world);
  return tallied() + missing;
}

void VirialMeter::begin_run()
{
  running = true;
  kept.reset();
}

void VirialMeter::end_run()
{
  running = false;
  kept.reset();
  if (compute().is_initialized() && update->vflag_global == update->ntimestep)
    kept = {tallied(), cell_of(*domain), fingerprint()};
}

/// Wrapping and migration, which write_restart does too, change it only by rounding.
double VirialMeter::fingerprint() const
{
  const Vec3 direction{{0.577, 0.707, 0.409}};
  double sum = 0.0;
  access.read_on_host([&] {
    for (int i = 0; i < atom->nlocal; ++i) {
      Vec3 position;
      domain->unmap(atom->x[i], atom->image[i], position.v);
      const double weight = std::fmod(0.6180339887 * static_cast<double>(atom->tag[i]), 1.0) - 0.4;
      sum += weight * (dot(direction, position) + atom->type[i]);
    }
  });
  sum_over_ranks(sum, world);
  return sum;
}

Mat3 VirialMeter::current() const
{
  if (running && update->whichflag != 0) return tallied();

  const Mat3 cell = cell_of(*domain);
  const double size = std::sqrt(contract(cell, cell));
  const double rounding = 1e-13 * size * static_cast<double>(atom->natoms);
  // A shrink-wrapped edge follows the atoms, and says nothing new.
  const auto same_cell = [&] {
    const Periodicity periodic = periodicity_of(*domain);
    bool same = true;
    for (int k = 0; k < 3; ++k)
      same = same && (!periodic[k] || norm(column(cell - kept->cell, k)) < 1e-12 * size);
    return same;
  };
  if (!kept || !same_cell() || !(std::abs(fingerprint() - kept->fingerprint) <= rounding))
    fail(
        lmp, FLERR,
        "Fix npt/piola {} has no stress for the atoms and the box as they are now: use run 0 first",
        owner.id);
  return kept->virial;
}

}  // namespace martensite
