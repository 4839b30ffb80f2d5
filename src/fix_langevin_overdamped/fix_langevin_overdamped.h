// SPDX-License-Identifier: GPL-2.0-or-later
// fix langevin/overdamped: overdamped Langevin dynamics in a box that it leaves alone.
#pragma once

#include "fix_langevin_overdamped/overdamped_fix.h"

namespace martensite {

class FixLangevinOverdamped : public OverdampedFix {
 public:
  FixLangevinOverdamped(LAMMPS *lmp, int narg, char **arg);
};

}  // namespace martensite
