// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace martensite {

struct KokkosActivity {
  struct Copy {
    std::string labels;
    std::uint64_t bytes;
  };
  bool recording = false;
  std::vector<Copy> copies;
  /// By label. That of a wait also has the label of the last kernel.
  std::map<std::string, int> kernels, waits, allocations;
  std::string last_kernel;
};

}  // namespace martensite

/// What Kokkos has done since this was last cleared, if KOKKOS_TOOLS_LIBS names this library.
extern "C" martensite::KokkosActivity *martensite_kokkos_activity();
