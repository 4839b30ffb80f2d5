// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the pieces of BCC crystal, of any orientation, among the atoms of one block. A block is
// small enough that one strained lattice fits a piece even if its grain is bent.
#pragma once

#include "core/sites/bcc_lattice.h"

#include <vector>

namespace martensite {

/// In lattice constants: the reach of the patch from which a piece starts.
constexpr double seed_radius = 1.8;

struct LatticePieces {
  struct Piece {
    BccLattice lattice;
    int atoms = 0;
    /// By how many degrees it may be turned against another piece of its grain.
    double slack = 2.5;
  };
  struct Member {
    Member() = default;
    Member(int atom, int piece, const Vec3 &site, double offset, double misfit);
    [[nodiscard]] Vec3 site() const
    {
      return {{1.0 * indices[0], 1.0 * indices[1], 1.0 * indices[2]}};
    }

    int atom = 0, piece = 0;
    int indices[3] = {};
    float offset = 0.0F;  ///< from the site, in lattice constants
    float misfit = 0.0F;  ///< the mean squared offset of the atom and its neighbours
    float bend = 0.0F;    ///< in martensite: of its straightest row along a cube axis, squared
    float displacement[3] = {};  ///< in a piece of BCC, that offset as a vector
    bool is_sure = true;         ///< or else it is on the piece's rim
    bool may_link = true;        ///< it is sure, and far from any flaw
    bool is_deep = false;        ///< in a piece of BCC: so are its neighbours, and theirs
  };

  std::vector<Piece> pieces;
  std::vector<Member> members;
};

/// An atom is in one piece at most. `lattice_constant` need only be right to a tenth. The result
/// depends on the atoms' order.
LatticePieces find_pieces(const std::vector<Vec3> &positions, double lattice_constant);

/// That of a BCC crystal with the spacing of these atoms, which are the nearest to the origin.
double rough_lattice_constant(const std::vector<Vec3> &patch);

}  // namespace martensite
