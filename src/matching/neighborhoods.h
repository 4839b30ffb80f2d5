// SPDX-License-Identifier: GPL-2.0-or-later
// This rank's atoms and the images around them, binned for a reach that suits their spacing.
#pragma once

#include "core/structure/nearest_bonds.h"
#include "host/halo.h"

namespace martensite {

class Neighborhoods {
 public:
  /// Takes the owned atoms from the host. False if they and the box are as they were the last time,
  /// on all ranks. Collective.
  bool update(LAMMPS *lmp);

  /// For items that are by point.
  [[nodiscard]] const Halo &images() const { return *halo; }

  [[nodiscard]] std::size_t bytes() const;

  AtomBins bins;

 private:
  bool take_positions(LAMMPS *lmp);
  void bin(LAMMPS *lmp, double reach);
  [[nodiscard]] double reach_wanted(LAMMPS *lmp) const;

  /// Of the owned atoms, and then of the images.
  std::vector<Vec3> positions;
  int owned = 0;
  Mat3 cell;
  Periodicity periodic{};
  std::optional<Halo> halo;
};

}  // namespace martensite
