// SPDX-License-Identifier: GPL-2.0-or-later
// Joins made-up pieces, whose true sites are known.

#include "core/crystallography/cubic_symmetry.h"
#include "core/grains/grain_graph.h"
#include "support/crystals.h"
#include "support/matchers.h"

namespace martensite {

namespace {

constexpr double half_a0 = 1.55;

/// Pieces of one crystal in a ring along x, each with its own axes and origin.
struct Ring {
  Ring(int count, int atoms)
  {
    for (int k = 0; k < count; ++k) {
      const SiteMap &map =
          to_true.emplace_back(SiteMap{cube_rotations()[7 * k % 24], {{20.0 * k, 2.0, -4.0}}, {}});
      pieces.push_back({{half_a0 * map.shift, half_a0 * map.turn}, atoms});
    }
    for (int k = 0; k + 1 < count; ++k)
      links.push_back({k, k + 1, to_true[k + 1].inverted() * to_true[k], 40});
    cell = diagonal(20.0 * half_a0 * count, 50.0, 50.0);
  }

  /// Through the periodic face.
  void close()
  {
    const int last = static_cast<int>(pieces.size()) - 1;
    const SiteMap back{identity(), {{-20.0 * (last + 1), 0.0, 0.0}}, {{-1.0, 0.0, 0.0}}};
    links.push_back({last, 0, to_true[0].inverted() * back * to_true[last], 40});
  }

  [[nodiscard]] JoinedGrains join() const
  {
    return join_pieces(pieces, links, cell, identity(), 1e6);
  }

  std::vector<SiteMap> to_true;
  std::vector<LatticePieces::Piece> pieces;
  std::vector<PieceLink> links;
  Mat3 cell;
};

}  // namespace

TEST(GrainGraph, LinkedPiecesGetOneSetOfSitesAndALoopGivesThePeriod)
{
  Ring ring(5, 3000);
  EXPECT_FALSE(ring.join().grains.at(0).periods[0]);
  ring.close();
  const JoinedGrains joined = ring.join();
  ASSERT_EQ(joined.grains.size(), 1U);
  EXPECT_TRUE(close(joined.grains[0].basis, half_a0 * identity(), 1e-12));
  EXPECT_TRUE(close(joined.grains[0].periods[0].value_or(Vec3{}), Vec3{{100, 0, 0}}, 0.0));
  const Vec3 site{{3, -1, 5}};
  for (int k = 0; k < 5; ++k) {
    const Vec3 off = joined.places[k].map(site) - ring.to_true[k](site);
    EXPECT_EQ(std::abs(std::remainder(off[0], 100.0)) + std::abs(off[1]) + std::abs(off[2]), 0.0);
  }
}

TEST(GrainGraph, ALinkNeedsEightVotesWhichMayComeInParts)
{
  Ring ring(4, 3000);
  ring.links[1].votes = 7;
  EXPECT_EQ(ring.join().grains.size(), 2U);
  ring.links.push_back(ring.links[1]);
  EXPECT_EQ(ring.join().grains.size(), 1U);
}

TEST(GrainGraph, ASmallPieceDoesNotBridgeTwoGrains)
{
  Ring ring(5, 3000);
  ring.links[2].votes = 20;
  ring.pieces[2].atoms = 60;
  EXPECT_EQ(ring.join().grains.size(), 2U);
}

TEST(GrainGraph, AGrainMayHaveMoreAtomsThanAnIntHolds)
{
  const JoinedGrains joined = Ring(5, 1'000'000'000).join();
  EXPECT_EQ(joined.grains.at(0).atoms, 5'000'000'000);
  EXPECT_TRUE(close(joined.grains[0].basis, half_a0 * identity(), 1e-12));
}

TEST(GrainGraph, PiecesThatAreTurnedAgainstEachOtherHaveNoTurnOfTheirSites)
{
  const auto piece = [](const Mat3 &turn) {
    return LatticePieces::Piece{{{}, half_a0 * turn}, 2500};
  };
  const auto by = [](double degrees) { return rotation_about({{1, 2, 3}}, degrees * pi / 180.0); };
  const Mat3 &cube = cube_rotations()[9];
  EXPECT_TRUE(
      close(turn_between(piece(by(2.0) * cube), piece(identity())).value_or(Mat3{}), cube, 0.0));
  EXPECT_FALSE(turn_between(piece(by(4.0) * cube), piece(identity())));
}

}  // namespace martensite
