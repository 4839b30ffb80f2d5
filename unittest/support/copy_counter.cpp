// SPDX-License-Identifier: GPL-2.0-or-later
// A Kokkos profiling tool that records kernels, waits, allocations, and copies between views.

#include "support/copy_counter.h"

#include <cstdint>

namespace {

struct SpaceHandle {
  char name[64];
};

struct ToolSettings {
  bool requires_global_fencing;
};

void note_kernel(const char *label)
{
  martensite::KokkosActivity &activity = *martensite_kokkos_activity();
  if (activity.recording) ++activity.kernels[activity.last_kernel = label];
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

/// Kokkos would wait after each kernel, and so hide a wait that is missing.
void kokkosp_request_tool_settings(std::uint32_t /*count*/, ToolSettings *settings)
{
  settings->requires_global_fencing = false;
}

void kokkosp_begin_fence(const char *label, std::uint32_t /*device*/, std::uint64_t * /*id*/)
{
  martensite::KokkosActivity &activity = *martensite_kokkos_activity();
  if (activity.recording) ++activity.waits[label + (" after " + activity.last_kernel)];
}

void kokkosp_allocate_data(SpaceHandle /*space*/, const char *label, const void * /*address*/,
                           std::uint64_t /*bytes*/)
{
  if (martensite_kokkos_activity()->recording) ++martensite_kokkos_activity()->allocations[label];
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
