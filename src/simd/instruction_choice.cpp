// SPDX-License-Identifier: GPL-2.0-or-later
#include "simd/instruction_choice.h"

#include "host/errors.h"

#include <cstdlib>

namespace martensite {

InstructionSet choose_instruction_set(LAMMPS *lmp)
{
  const std::vector<InstructionSet> runnable = runnable_instruction_sets();
  const char *wanted = std::getenv("MARTENSITE_SIMD");
  if (wanted == nullptr || *wanted == '\0') return runnable.front();

  std::string listed;
  for (const InstructionSet &set : runnable) {
    if (utils::uppercase(wanted) == set.name) return set;
    listed += " " + set.name;
  }
  // Ranks may be on different processors.
  fail_on_this_rank(lmp, FLERR,
                    "This processor cannot run MARTENSITE_SIMD={}. Unset it, or choose from:{}",
                    wanted, listed);
}

}  // namespace martensite
