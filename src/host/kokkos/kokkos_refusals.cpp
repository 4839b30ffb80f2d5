// SPDX-License-Identifier: GPL-2.0-or-later
// Takes the place of the Kokkos forms in a build that has none. It is reached only in a LAMMPS
// whose Kokkos package is older than those forms need.

#include "host/kokkos/kokkos_forms.h"

namespace martensite {

namespace {

[[noreturn]] void refuse(LAMMPS *lmp)
{
  fail(lmp, FLERR,
       "This martensite plugin was built without its Kokkos forms. Run without -k on, "
       "or build it against a LAMMPS that they support (doc/kokkos.md)");
}

}  // namespace

template <>
LAMMPS_NS::Fix *new_langevin_overdamped_kokkos<Space::host>(LAMMPS *lmp, int /*narg*/,
                                                            char ** /*arg*/)
{
  refuse(lmp);
}

template <>
LAMMPS_NS::Fix *new_npt_piola_kokkos<Space::host>(LAMMPS *lmp, int /*narg*/, char ** /*arg*/)
{
  refuse(lmp);
}

template <>
LAMMPS_NS::Compute *new_variant_kokkos<Space::host>(const VariantStyle & /*style*/, LAMMPS *lmp,
                                                    int /*narg*/, char ** /*arg*/)
{
  refuse(lmp);
}

template <>
LAMMPS_NS::Compute *new_crystal_atom_kokkos<Space::host>(LAMMPS *lmp, int /*narg*/, char ** /*arg*/)
{
  refuse(lmp);
}

LAMMPS_NS::Fix *new_atom_store_kokkos(LAMMPS *lmp, int /*narg*/, char ** /*arg*/)
{
  refuse(lmp);
}

}  // namespace martensite
