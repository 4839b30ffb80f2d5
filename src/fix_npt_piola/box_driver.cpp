// SPDX-License-Identifier: GPL-2.0-or-later
#include "fix_npt_piola/box_driver.h"

#include "host/cell.h"

#include "atom.h"
#include "fix.h"
#include "force.h"
#include "kspace.h"
#include "modify.h"
#include "neighbor.h"

namespace martensite {

void BoxDriver::set_tilts(const Mat3 &cell)
{
  if (domain->triclinic != 0) {
    domain->xy = cell[0][1];
    domain->xz = cell[0][2];
    domain->yz = cell[1][2];
  }
  domain->set_global_box();
  domain->set_local_box();
}

void BoxDriver::reshape(const Mat3 &cell, const BoxMotion &motion)
{
  // Rigid bodies keep their fractional coordinates: deform(0) takes them, deform(1) restores them.
  const auto tell_rigid_fixes = [this](int flag) {
    for (int i = 0; auto *fix = modify->get_fix_by_index(i); ++i)
      if (fix->rigid_flag != 0) fix->deform(flag);
  };
  tell_rigid_fixes(0);

  const Periodicity periodic = periodicity_of(*domain);
  const Vec3 corner = motion.carried(corner_of(*domain));
  for (int k = 0; k < 3; ++k) {
    if (!periodic[k]) continue;
    domain->boxlo[k] = corner[k];
    domain->boxhi[k] = corner[k] + cell[k][k];
  }
  set_tilts(cell);

  tell_rigid_fixes(1);
  if (force->kspace != nullptr) force->kspace->setup();
}

void BoxDriver::flip(const Flip &flip)
{
  // Atoms may now belong to distant ranks, and LAMMPS has only a host routine for that.
  access.change_on_host([&] {
    set_tilts(cell_of(*domain) * flip.matrix());
    domain->image_flip(flip.xy, flip.xz, flip.yz);
    versions::announce_flip(*modify, flip.xy, flip.xz, flip.yz);
    for (int i = 0; i < atom->nlocal; ++i) {
      domain->remap(atom->x[i], atom->image[i]);
      domain->x2lamda(atom->x[i], atom->x[i]);
    }
    LAMMPS_NS::Irregular(lmp).migrate_atoms(0, 0, nullptr);
    for (int i = 0; i < atom->nlocal; ++i) domain->lamda2x(atom->x[i], atom->x[i]);
  });
  if (force->kspace != nullptr) force->kspace->setup();
}

bool BoxDriver::is_crushed(const Mat3 &cell) const
{
  const double range = neighbor->cutneighmax;
  const Periodicity periodic = periodicity_of(*domain);
  for (int k = 0; k < 3; ++k)
    if (periodic[k] && cell[k][k] < 0.1 * range) return true;

  const double density = static_cast<double>(atom->natoms) / determinant(cell);
  const double reach = domain->dimension == 3 ? 4.0 / 3.0 * range : cell[2][2];
  return density * pi * range * range * reach > 0.5 * neighbor->oneatom;
}

}  // namespace martensite
