// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/atom_access.h"

#ifdef MARTENSITE_KOKKOS
#include "host/kokkos/atom_access_kokkos.h"
#endif

namespace martensite {

std::unique_ptr<AtomAccess> AtomAccess::create([[maybe_unused]] LAMMPS *lmp)
{
#ifdef MARTENSITE_KOKKOS
  if (lmp->kokkos != nullptr) return create_kokkos_atom_access(lmp);
#endif
  return std::make_unique<AtomAccess>();
}

}  // namespace martensite
