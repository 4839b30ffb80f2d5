// SPDX-License-Identifier: GPL-2.0-or-later
// The usual definition of faults in FCC, atom by atom: an atom that fits HCP by itself goes by the
// layers next to it.
#pragma once

#include "crystal/points.h"

namespace martensite {

/// How many layers of HCP an atom's own is part of. Its fit is clear, unless it is `not_hcp`.
enum class Slab : std::uint8_t { not_hcp, unknown, one_layer, two_layers, band };

struct Slabs {
  /// By point.
  std::vector<Slab> of;
  /// The owned atoms that fit HCP, and have a neighbour that does not.
  std::vector<int> outer;
};

/// Collective.
Slabs find_slabs(const Points &points, const std::vector<Name> &ids);

}  // namespace martensite
