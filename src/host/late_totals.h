// SPDX-License-Identifier: GPL-2.0-or-later
// Lets the only reader of a pair style's virial fetch it from the device when it waits anyway.
#pragma once

#include "host/lammps_names.h"

#include "force.h"
#include "pair.h"

namespace martensite {

class LateTotals {
 public:
  /// On this step, a force call without energies need not wait for its virial. The caller then
  /// calls `collect` before anything reads that.
  static void allow(LAMMPS *lmp, bigint step)
  {
    if (auto *pair = dynamic_cast<LateTotals *>(lmp->force->pair)) pair->late_step = step;
  }
  static void collect(LAMMPS *lmp)
  {
    if (auto *pair = dynamic_cast<LateTotals *>(lmp->force->pair)) pair->collect_virial();
  }

 protected:
  ~LateTotals() = default;
  virtual void collect_virial() = 0;

  bigint late_step = -1;
};

}  // namespace martensite
