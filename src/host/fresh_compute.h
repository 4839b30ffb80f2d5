// SPDX-License-Identifier: GPL-2.0-or-later
// The base of computes that answer for the atoms as they are now, between runs too.
#pragma once

#include "compute.h"
#include "modify.h"

namespace martensite {

/// LAMMPS takes a compute that has run on this step to be current, though atoms may have moved
/// since. So these never set invoked_vector and its like, and compare the atoms themselves.
class FreshCompute : public LAMMPS_NS::Compute {
 public:
  using Compute::Compute;

  /// For the end of a run, whose last output LAMMPS would otherwise go on using.
  static void expire_all(LAMMPS_NS::Modify &modify)
  {
    for (Compute *compute : modify.get_compute_list())
      if (dynamic_cast<FreshCompute *>(compute) != nullptr) compute->invoked_flag = INVOKED_NONE;
  }
};

}  // namespace martensite
