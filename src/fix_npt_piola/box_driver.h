// SPDX-License-Identifier: GPL-2.0-or-later
// Changes LAMMPS's box, and tells those who need to know.
#pragma once

#include "core/dynamics/box_state.h"
#include "host/atom_access.h"

namespace martensite {

class BoxDriver : protected Pointers {
 public:
  BoxDriver(LAMMPS *lmp, const AtomAccess &access) : Pointers(lmp), access(access) {}

  /// Gives the box this cell. The atoms are the caller's to move.
  void reshape(const Mat3 &cell, const BoxMotion &motion);

  /// Describes the same periodic crystal by a less tilted cell. Only for pre_exchange.
  void flip(const Flip &flip);

  /// Whether the cell is so small that LAMMPS would drown in ghost atoms or neighbours.
  [[nodiscard]] bool is_crushed(const Mat3 &cell) const;

 private:
  void set_tilts(const Mat3 &cell);

  const AtomAccess &access;
};

}  // namespace martensite
