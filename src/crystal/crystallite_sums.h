// SPDX-License-Identifier: GPL-2.0-or-later
// Sums over the atoms of each crystallite.
#pragma once

#include "core/structure/regions.h"
#include "crystal/crystal_map.h"
#include "host/tally.h"

namespace martensite {

/// Lengths are in reaches.
struct CrystalliteSums {
  Structure phase = Structure::none;
  OrientationSum orientation;
  /// Over the interior, and for a crystallite in which no such atom fits its phase, over all.
  double fitted = 0.0, distance = 0.0, any_distance = 0.0;
  /// Of the squares of HCP's bonds along c, and across it.
  double along_c = 0.0, across_c = 0.0;

  void add(const CrystalliteSums &other);
  [[nodiscard]] double mean_distance() const
  {
    return fitted > 0.0 ? distance / fitted : any_distance / orientation.atoms;
  }
  [[nodiscard]] double volume_per_atom() const;
  /// 0 in a cubic phase.
  [[nodiscard]] double c_over_a() const;
};

/// This rank's share. Collective.
Tally<Name, CrystalliteSums> sum_crystallites(const Points &points, const CrystalMap &map);

}  // namespace martensite
