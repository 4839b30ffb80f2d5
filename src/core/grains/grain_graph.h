// SPDX-License-Identifier: GPL-2.0-or-later
// Joins pieces of lattice into grains. Overlapping pieces give their common atoms two names, and
// that says how the sites of one continue into the other.
#pragma once

#include "core/grains/lattice_pieces.h"
#include "core/sites/supercell.h"

#include <cstdint>
#include <vector>

namespace martensite {

/// From the names that one piece gives a site and its periodic image to those of another.
struct SiteMap {
  Mat3 turn = identity();
  Vec3 shift;
  Vec3 image;  ///< in edges of the box

  Vec3 operator()(const Vec3 &site) const { return turn * site + shift; }
  SiteMap operator*(const SiteMap &first) const
  {
    return {turn * first.turn, (*this)(first.shift), image + first.image};
  }
  [[nodiscard]] SiteMap inverted() const
  {
    return {transpose(turn), -1.0 * (transpose(turn) * shift), -1.0 * image};
  }
};

/// So many common atoms agree that `map` leads from one piece to another.
struct PieceLink {
  int from = 0, to = 0;
  SiteMap map;
  int votes = 0;
};

/// The cube rotation from one lattice's sites to another's. Nothing if the two are turned against
/// each other by more than neighbouring pieces of a bent grain are.
std::optional<Mat3> turn_between(const LatticePieces::Piece &from, const LatticePieces::Piece &to);

/// Adds up equal links, leaves out those with few votes, and puts the strongest first. At most
/// about `voters` atoms can vote for one.
std::vector<PieceLink> strong_links(const std::vector<PieceLink> &links, double voters);

struct JoinedGrains {
  struct Grain {
    /// The mean of the pieces'. Of its 24 equivalents, the one nearest to the given axes.
    Mat3 basis;
    Supercell::Periods periods;
    std::int64_t atoms = 0;  ///< summed over its pieces, which overlap
  };
  struct Place {
    int grain = 0;
    SiteMap map;  ///< from the piece's sites to the grain's
  };

  std::vector<Grain> grains;  ///< in the order of their first pieces
  std::vector<Place> places;  ///< by piece
};

/// Every piece must have atoms. Site 0 of a grain is the one nearest to the origin, as its first
/// piece sees it. Links may repeat, and their order does not matter.
JoinedGrains join_pieces(const std::vector<LatticePieces::Piece> &pieces,
                         const std::vector<PieceLink> &links, const Mat3 &cell, const Mat3 &axes,
                         double voters);

}  // namespace martensite
