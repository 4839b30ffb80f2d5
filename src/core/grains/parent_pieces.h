// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the pieces of parent lattice among the atoms of one block, after they have transformed.
// Each guess of a parent gives a piece of its own, so an atom of alpha is in three or more.
#pragma once

#include "core/grains/lattice_pieces.h"
#include "core/grains/parent_guesses.h"

namespace martensite {

/// As find_pieces.
LatticePieces find_parent_pieces(const std::vector<Vec3> &positions, const BlockCrystals &crystals,
                                 double lattice_constant);

/// How many of a sample of atoms are plainly HCP or FCC. It is all doubles, so ranks can add
/// theirs.
struct StructureCounts {
  double atoms = 0.0, hcp = 0.0, fcc = 0.0;

  void add(const BlockCrystals &crystals, int i);
  void operator+=(const StructureCounts &more)
  {
    atoms += more.atoms;
    hcp += more.hcp;
    fcc += more.fcc;
  }
};

}  // namespace martensite
