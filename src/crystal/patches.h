// SPDX-License-Identifier: GPL-2.0-or-later
// Cuts the crystals into patches: their connected parts within blocks that are fixed in space. A
// patch has enough atoms for its mean orientation to be free of thermal noise.
#pragma once

#include "core/structure/order.h"
#include "core/structure/regions.h"
#include "crystal/points.h"

namespace martensite {

struct Patch {
  Name name;
  /// On the one rank that owns the atom that names it.
  bool kept_here;
  Structure phase;
  double atoms;
  Orientation mean;
  /// In reaches.
  Vec3 centre;
  BendSums bend;
};

/// Two patches or regions, by their places in a list, and this rank's links between them.
struct Touch {
  int first, second, links;
};

struct Patches {
  /// Collective.
  Patches(const Points &points, const std::vector<LocalOrder> &orders,
          const std::vector<Name> &ids);

  /// By point, for owned atoms: a bit for each neighbour of the same phase and near orientation.
  std::vector<std::uint16_t> links;
  /// Those that have an atom or an image here.
  std::vector<Patch> list;
  /// By point: the place in the list, or -1.
  std::vector<int> patch_of;
  std::vector<Touch> touches;
};

}  // namespace martensite
