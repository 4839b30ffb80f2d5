// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the pieces of lattice in every block of the box. Each block goes whole to one rank, so the
// result does not depend on the ranks. Only the list of pieces, one in some thousand atoms, is
// known to all of them.
#pragma once

#include "core/grains/grain_graph.h"
#include "core/grains/parent_pieces.h"
#include "host/lammps_names.h"

#include <vector>

namespace martensite {

struct PieceSurvey {
  /// What one piece makes of an owned atom.
  struct Finding : LatticePieces::Member {
    bool is_home = false;
    std::int8_t image[3] = {};  ///< how many edges the block's atom is from the owned one
  };

  /// Of the atoms of `seen_bit`. Collective.
  PieceSurvey(LAMMPS *lmp, int group_bit, int seen_bit, double rough_lattice_constant,
              bool always_recovers);

  /// Between the pieces that share this rank's atoms.
  [[nodiscard]] std::vector<PieceLink> links() const;

  /// Of the group.
  StructureCounts structures;
  /// Whether the group has enough HCP that the pieces are those of its parent.
  bool is_recovered = false;
  std::vector<LatticePieces::Piece> pieces;
  /// By atom, and for each the most trusted first.
  std::vector<Finding> findings;
};

}  // namespace martensite
