// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/atom_access.h"

#ifdef MARTENSITE_KOKKOS
#include "host/kokkos/atom_access_kokkos.h"
#endif

#include "atom.h"

#include <algorithm>

namespace martensite {

std::unique_ptr<AtomAccess> AtomAccess::create(LAMMPS *lmp)
{
#ifdef MARTENSITE_KOKKOS
  if (lmp->kokkos != nullptr) return create_kokkos_atom_access(lmp);
#endif
  return std::make_unique<AtomAccess>(lmp);
}

void AtomAccess::clear_forces() const
{
  const LAMMPS_NS::Atom &atom = *lmp->atom;
  const std::size_t rows = atom.nlocal + atom.nghost;
  if (rows > 0) std::fill_n(atom.f[0], 3 * rows, 0.0);
}

}  // namespace martensite
