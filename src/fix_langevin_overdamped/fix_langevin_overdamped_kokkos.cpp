// SPDX-License-Identifier: GPL-2.0-or-later
#include "fix_langevin_overdamped/fix_langevin_overdamped.h"
#include "fix_langevin_overdamped/overdamped_fix_kokkos.h"

namespace martensite {

template <Space space>
LAMMPS_NS::Fix *new_langevin_overdamped_kokkos(LAMMPS *lmp, int narg, char **arg)
{
  require_kokkos(lmp);
  return new OverdampedKokkos<FixLangevinOverdamped, DeviceFor<space>>(lmp, narg, arg);
}

template LAMMPS_NS::Fix *new_langevin_overdamped_kokkos<Space::device>(LAMMPS *, int, char **);
template LAMMPS_NS::Fix *new_langevin_overdamped_kokkos<Space::host>(LAMMPS *, int, char **);

}  // namespace martensite
