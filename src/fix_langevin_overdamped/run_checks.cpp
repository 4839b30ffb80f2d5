// SPDX-License-Identifier: GPL-2.0-or-later
#include "fix_langevin_overdamped/run_checks.h"

#include "fix_langevin_overdamped/other_styles.h"
#include "host/collectives.h"

#include "atom.h"
#include "comm.h"
#include "compute.h"
#include "force.h"
#include "modify.h"
#include "neighbor.h"
#include "pair.h"
#include "update.h"

#include <utility>

namespace martensite {

using other_styles::is_among;

RunChecks::RunChecks(LAMMPS *lmp, const LAMMPS_NS::Fix &fix, std::string name) :
    Pointers(lmp), fix(fix), name(std::move(name))
{
}

void RunChecks::stop(const std::string &message) const
{
  fail(lmp, FLERR, "Cannot run {}: {}", name, message);
}

void RunChecks::require_verlet() const
{
  const std::string style = update->integrate_style;
  if (!utils::strmatch(style, "^verlet") || utils::strmatch(style, "^verlet/split"))
    stop(formatted("run_style {} is not supported. Use run_style verlet", style));
}

void RunChecks::require_masses() const
{
  if (atom->rmass_flag != 0) {
    bool massless = false;
    for (int i = 0; i < atom->nlocal; ++i)
      if ((atom->mask[i] & fix.groupbit) != 0 && !(atom->rmass[i] > 0.0)) massless = true;
    if (on_any_rank(massless, world))
      stop("an atom has no mass, and the mobility is damp/mass. Give it one with the set command");
    return;
  }
  for (int type = 1; type <= atom->ntypes; ++type)
    if (atom->mass_setflag[type] == 0)
      stop(formatted("type {} has no mass, and the mobility is damp/mass. Give it one with the "
                     "mass command",
                     type));
}

bool RunChecks::shares_atoms_with(const LAMMPS_NS::Fix &other) const
{
  bool shared = false;
  for (int i = 0; i < atom->nlocal; ++i)
    if ((atom->mask[i] & fix.groupbit) != 0 && (atom->mask[i] & other.groupbit) != 0) shared = true;
  return on_any_rank(shared, world);
}

void RunChecks::require_sole_integrator() const
{
  for (const auto *other : modify->get_fix_list()) {
    if (other == &fix) continue;
    if (other->time_integrate != 0 && shares_atoms_with(*other))
      stop(formatted("fix {} ({}) integrates the same atoms. Unfix it, or give the two groups "
                     "that do not overlap",
                     other->id, other->style));
    if (is_among(other->style, other_styles::verlet_constraints) && shares_atoms_with(*other))
      stop(formatted("fix {} ({}) holds its constraints only in ordinary dynamics. Use stiff "
                     "bonds, or integrate its group with fix nve",
                     other->id, other->style));
  }
}

void RunChecks::warn_of_unheld_atoms() const
{
  for (const auto *other : modify->get_fix_list())
    if (is_among(other->style, other_styles::force_constraints) && shares_atoms_with(*other) &&
        comm->me == 0)
      error->warning(FLERR,
                     "Fix {} ({}) does not hold atoms against the noise of {}. To freeze them, "
                     "leave them out of its group",
                     other->id, other->style, name);
}

void RunChecks::require_sole_box_mover() const
{
  using LAMMPS_NS::Fix;
  // While a fix replaces one of the same ID, that place in the list is empty.
  for (const auto *other : modify->get_fix_list())
    if (other != nullptr && other != &fix &&
        (other->box_change & (Fix::BOX_CHANGE_SIZE | Fix::BOX_CHANGE_SHAPE)) != 0)
      stop(formatted("fix {} ({}) also changes the box. Unfix it: the strain keyword prescribes "
                     "a deformation",
                     other->id, other->style));
}

void RunChecks::require_timely_neighbor_lists() const
{
  if (interaction_range(lmp) == 0.0 && force->bond == nullptr) return;
  // Noise can carry an atom across the skin in any step, so no interval between checks is safe.
  if (neighbor->every > 1 || neighbor->delay > 1 || neighbor->build_once != 0)
    stop(formatted("neighbor lists with every {} delay {} once {} can miss pairs. Use "
                   "neigh_modify every 1 delay 0 check yes once no",
                   neighbor->every, neighbor->delay, neighbor->build_once != 0 ? "yes" : "no"));
}

void RunChecks::require_repeatable_forces(const char *because) const
{
  const auto refuse = [&](const std::string &what) {
    stop(what + " cannot be called twice in a step, as " + because);
  };
  for (const char *pattern : other_styles::unrepeatable_pairs) {
    // A style that hybrid lists more than once is found only by its number.
    auto *pair = force->pair_match(pattern, 0);
    if (pair == nullptr && force->pair != nullptr) pair = force->pair_match(pattern, 0, 1);
    if (pair != nullptr) refuse(formatted("pair style {}", force->pair_match_ptr(pair)));
  }
  for (const auto *other : modify->get_fix_list())
    if (is_among(other->style, other_styles::unrepeatable_fixes))
      refuse(formatted("fix {} ({})", other->id, other->style));
  for (const auto *compute : modify->get_compute_list())
    if (utils::strmatch(compute->style, "/tally$"))
      refuse(formatted("compute {} ({})", compute->id, compute->style));
}

double interaction_range(const LAMMPS *lmp)
{
  const LAMMPS_NS::Force &force = *lmp->force;
  if (force.pair == nullptr || utils::strmatch(force.pair_style, "^zero")) return 0.0;
  return force.pair->cutforce;
}

}  // namespace martensite
