// SPDX-License-Identifier: GPL-2.0-or-later
// Each atom's parent crystal: as it is taken from the atoms, and as later crystals pass it on.
#pragma once

#include "core/crystallography/transformation.h"
#include "crystal/crystal_map.h"

namespace martensite {

struct Parent {
  /// In the grain's own set of axes, by which its variants are numbered.
  Orientation orientation{};
  /// From 1, or 0 for an atom that has none.
  int grain = 0;
};

/// The crystallites of all ranks that can be parents.
class ParentGrains {
 public:
  /// Those of this structure. With none, those of the structure that has the most atoms.
  /// Collective.
  ParentGrains(const Points &points, const CrystalMap &map, Structure wanted);

  /// Of an owned point.
  [[nodiscard]] Parent parent_of(int point, const CrystalMap &map) const;

  Structure structure, commonest = Structure::none;
  double atoms = 0.0, ordered_atoms = 0.0;
  double c_over_a = ideal_c_over_a;

 private:
  /// By name.
  std::vector<std::pair<Name, Parent>> grains;
};

/// By point.
struct Descent {
  Parent parent;
  Transformation::Match match;
};

/// Each atom's variant. One that its own parent does not explain, because it was in a boundary or
/// has moved to another grain, takes the parent of the crystal that it is now in. Collective.
std::vector<Descent> trace_descent(const Points &points, const std::vector<LocalOrder> &orders,
                                   const std::vector<Parent> &parents,
                                   const Transformation &transformation, float least_alignment);

}  // namespace martensite
