// SPDX-License-Identifier: GPL-2.0-or-later
// A Kokkos profiling tool that records copies between views, and the labels of kernels.

#include "support/copy_counter.h"

#include <cstdint>

namespace {

struct SpaceHandle {
  char name[64];
};

void note_kernel(const char *label)
{
  if (martensite_kokkos_activity()->recording) ++martensite_kokkos_activity()->kernels[label];
}

}  // namespace

extern "C" {

martensite::KokkosActivity *martensite_kokkos_activity()
{
  static martensite::KokkosActivity activity;
  return &activity;
}

void kokkosp_begin_deep_copy(SpaceHandle /*to_space*/, const char *to_label, const void *to,
                             SpaceHandle /*from_space*/, const char *from_label, const void *from,
                             std::uint64_t bytes)
{
  // Filling a view with one value is reported as a copy too.
  const bool is_fill = std::string(from_label) == "Scalar" || std::string(from_label) == "(none)";
  if (martensite_kokkos_activity()->recording && to != from && !is_fill)
    martensite_kokkos_activity()->copies.push_back(
        {std::string(from_label) + " to " + to_label, bytes});
}

void kokkosp_begin_parallel_for(const char *label, std::uint32_t /*device*/, std::uint64_t * /*id*/)
{
  note_kernel(label);
}

void kokkosp_begin_parallel_reduce(const char *label, std::uint32_t /*device*/,
                                   std::uint64_t * /*id*/)
{
  note_kernel(label);
}
}
