// SPDX-License-Identifier: GPL-2.0-or-later
// The factories of the Kokkos forms. Declaring them here keeps Kokkos out of the other sources.
#pragma once

#include "host/styles.h"

namespace martensite {

struct VariantStyle;
enum class Precision : bool;

enum class Space : bool { device, host };

template <Space space>
LAMMPS_NS::Fix *new_langevin_overdamped_kokkos(LAMMPS *lmp, int narg, char **arg);
template <Space space> LAMMPS_NS::Fix *new_npt_piola_kokkos(LAMMPS *lmp, int narg, char **arg);
template <Space space>
LAMMPS_NS::Compute *new_variant_kokkos(const VariantStyle &style, LAMMPS *lmp, int narg,
                                       char **arg);
template <Space space>
LAMMPS_NS::Compute *new_crystal_atom_kokkos(LAMMPS *lmp, int narg, char **arg);
template <Space space> LAMMPS_NS::Pair *new_meam_kokkos(LAMMPS *lmp, Precision precision);
template <Space space> LAMMPS_NS::Pair *new_meam_spline_kokkos(LAMMPS *lmp, Precision precision);
/// That of LAMMPS's positions, which KOKKOS_PREC chooses.
Precision precision_of_kokkos();
LAMMPS_NS::Fix *new_atom_store_kokkos(LAMMPS *lmp, int narg, char **arg);

}  // namespace martensite
