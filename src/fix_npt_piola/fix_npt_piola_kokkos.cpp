// SPDX-License-Identifier: GPL-2.0-or-later
#include "fix_langevin_overdamped/overdamped_fix_kokkos.h"
#include "fix_npt_piola/fix_npt_piola.h"

namespace martensite {

template <Space space> LAMMPS_NS::Fix *new_npt_piola_kokkos(LAMMPS *lmp, int narg, char **arg)
{
  require_kokkos(lmp);
  return new OverdampedKokkos<FixNPTPiola, DeviceFor<space>>(lmp, narg, arg);
}

template LAMMPS_NS::Fix *new_npt_piola_kokkos<Space::device>(LAMMPS *, int, char **);
template LAMMPS_NS::Fix *new_npt_piola_kokkos<Space::host>(LAMMPS *, int, char **);

}  // namespace martensite
