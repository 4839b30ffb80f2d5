// SPDX-License-Identifier: GPL-2.0-or-later
// The vector kernels are compiled for several instruction sets, and chosen at run time. This header
// needs neither Highway nor LAMMPS.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace martensite {

/// Lanes of floats in the widest vector that a kernel uses.
constexpr int widest_vector = 16;

struct InstructionSet {
  std::string name;
  std::int64_t target;  ///< Highway's
};

/// Those that this processor can run, the fastest first.
std::vector<InstructionSet> runnable_instruction_sets();

}  // namespace martensite
