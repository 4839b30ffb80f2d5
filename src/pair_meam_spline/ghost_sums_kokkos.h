// SPDX-License-Identifier: GPL-2.0-or-later
// Per-atom sums that many threads add to, on owned and ghost atoms alike.
#pragma once

#include "host/kokkos/kokkos_types.h"

#include <Kokkos_ScatterView.hpp>

namespace martensite {

/// A GPU adds with atomics, and each CPU thread adds to a copy of its own.
template <class Device, int Width> class GhostSums {
 public:
  using Scatter = Kokkos::Experimental::ScatterView<double *[Width], Kokkos::LayoutRight, Device>;

  /// Sets the sums of this many atoms to zero.
  Scatter begin(const char *label, int atoms)
  {
    if (static_cast<int>(sums.extent(0)) < atoms || !sums.is_allocated()) {
      make_room(sums, label, std::max(atoms, 1));
      scatter = Scatter(sums);
    }
    Kokkos::deep_copy(Device(), sums, 0.0);
    scatter.reset_except(sums);
    return scatter;
  }

  Rows<double, Width> finish()
  {
    Kokkos::Experimental::contribute(sums, scatter);
    return {sums.data()};
  }

 private:
  Kokkos::View<double *[Width], Kokkos::LayoutRight, Device> sums;
  Scatter scatter;
};

/// Rows of any width, on their way from ghosts to their owners.
struct GhostRows {
  double *data = nullptr;
  int width = 0;
};

struct PackGhostRows {
  GhostRows rows;
  double *buffer;
  std::size_t first;

  KOKKOS_FUNCTION void operator()(int n) const { buffer[n] = rows.data[first * rows.width + n]; }
};

struct AddGhostRows {
  GhostRows rows;
  const double *buffer;
  const int *owners;

  KOKKOS_FUNCTION void operator()(int n) const
  {
    rows.data[static_cast<std::size_t>(owners[n / rows.width]) * rows.width + n % rows.width] +=
        buffer[n];
  }
};

}  // namespace martensite
