// SPDX-License-Identifier: GPL-2.0-or-later
// Heun's own force call: what Verlet does between initial_integrate and final_integrate.
#pragma once

#include "host/atom_access.h"

namespace martensite {

class ForceCall : protected Pointers {
 public:
  ForceCall(LAMMPS *lmp, const AtomAccess &access) : Pointers(lmp), access(access) {}

  /// Leaves in atom->f the whole force at the current positions. If they have outrun the neighbour
  /// list, it is rebuilt, and atoms migrate.
  void evaluate(int vflag);

  /// Applies the reflecting walls, which have to see the positions of both stages.
  void reflect_at_walls();

 private:
  bool list_is_outrun();
  void reneighbor();
  void compute_forces(int eflag, int vflag);

  const AtomAccess &access;
};

}  // namespace martensite
