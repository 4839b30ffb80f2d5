// SPDX-License-Identifier: GPL-2.0-or-later
// What the dynamic loader knows. Only glibc's tells: elsewhere these find nothing.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace martensite {

/// The functions of LAMMPS, MPI and Kokkos that the plugin uses and the process lacks. The build
/// makes these references weak, so that the plugin loads without them.
std::vector<std::string> missing_host_symbols();

/// In bytes; 0 if it is unknown.
std::size_t size_of_symbol(const std::string &mangled_name);

}  // namespace martensite
