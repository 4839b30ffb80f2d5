// SPDX-License-Identifier: GPL-2.0-or-later
// Small results that a kernel writes straight to the host's memory. Kernels run in the order of
// their launches, so one wait brings all the results that are under way.
#pragma once

#include "host/kokkos/kokkos_types.h"

#include <cstdint>
#include <string>

namespace martensite {

template <class Device> inline std::uint64_t waits_for = 0;

template <class Device, class Value> class DeviceResult {
 public:
  using View = Kokkos::View<Value, LMPPinnedHostType>;

  explicit DeviceResult(const std::string &label) : view(label) {}

  /// For the kernel that is launched next.
  const View &target()
  {
    launched_at = waits_for<Device>;
    return view;
  }

  /// Waits for the device, unless another result has since that launch.
  const Value &get()
  {
    if (launched_at == waits_for<Device>) {
      Device().fence("martensite::result");
      ++waits_for<Device>;
    }
    return view();
  }

 private:
  View view;
  std::uint64_t launched_at = 0;
};

}  // namespace martensite
