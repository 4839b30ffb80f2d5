// SPDX-License-Identifier: GPL-2.0-or-later
// The pieces of one block, before and after it transforms, and the flood that finds the latter.

#include "core/grains/parent_pieces.h"
#include "core/grains/site_flood.h"
#include "support/crystals.h"
#include "support/lattices.h"
#include "support/matchers.h"

namespace martensite {

namespace {

void one_at_a_time(const BinView &bins, const int *points, int count, const MatchOutput &output)
{
  for (int k = 0; k < count; ++k) match_point(MatchTables::get(), bins, points[k], output);
}

/// In half lattice constants, the middle first.
std::vector<Vec3> ball_of_sites()
{
  std::vector<Vec3> sites = lattice_ball(bcc_lattice, 5.6);
  for (Vec3 &site : sites)
    for (int k = 0; k < 3; ++k) site[k] = std::rint(std::sqrt(3.0) * site[k]);
  return sites;
}

/// One variant with an antiphase boundary, turned and warm.
std::vector<Vec3> martensite_of(const std::vector<Vec3> &sites, const Mat3 &turn, Random &random)
{
  const IdealVariant left(3, 1), right(3, -1);
  std::vector<Vec3> positions;
  positions.reserve(sites.size());
  for (const Vec3 &site : sites)
    positions.push_back(turn * (site[1] < 2 ? left : right).position(site) + random.vector(0.1));
  return positions;
}

}  // namespace

TEST(LatticePieces, EachHalfOfABicrystalIsOnePieceWithItsLattice)
{
  Random random(1);
  const Mat3 turns[] = {random.rotation(), random.rotation()};
  std::vector<Vec3> positions;
  for (int side = 0; side < 2; ++side)
    for (const Vec3 &site : ball_of_sites())
      if (const Vec3 x = 0.5 * 3.1 * (turns[side] * site); (1 - 2 * side) * x[0] > 1.0)
        positions.push_back(x + random.vector(0.2));

  const LatticePieces found = find_pieces(positions, 3.3);
  ASSERT_EQ(found.pieces.size(), 2U);
  EXPECT_GT(found.members.size(), 0.95 * positions.size());
  for (const LatticePieces::Member &member : found.members) {
    const Vec3 &x = positions[member.atom];
    if (std::abs(x[0]) < 4.0) continue;
    const BccLattice &lattice = found.pieces[member.piece].lattice;
    ASSERT_LT(distance(lattice.position_of(member.site()), x), 0.45);
    ASSERT_LT(
        misorientation(bcc_lattice, nearest_rotation(lattice.basis()), turns[x[0] < 0 ? 1 : 0]),
        0.5);
  }
}

TEST(LatticePieces, ThereAreNoneInAGasOrInFcc)
{
  Random random(2);
  std::vector<Vec3> gas(900), fcc = lattice_ball(fcc_lattice, 5.0);
  for (Vec3 &x : gas) x = random.vector(12.0);
  for (Vec3 &x : fcc) x = 2.9 * x;
  EXPECT_TRUE(find_pieces(gas, 3.2).pieces.empty());
  EXPECT_TRUE(find_pieces(fcc, 3.2).pieces.empty());
}

TEST(SiteFlood, GivesEachAtomOfAMartensiteItsSiteInTheParent)
{
  const std::vector<Vec3> sites = ball_of_sites();
  Random random(3);
  for (int trial = 0; trial < 4; ++trial) {
    const Mat3 turn = random.rotation();
    const std::vector<Vec3> positions = martensite_of(sites, turn, random);
    const BlockCrystals crystals(positions, titanium_a0, one_at_a_time);
    SiteFlood flood(positions, crystals, titanium_a0);
    flood.run(0, orientation_of(turn));
    EXPECT_GT(flood.placed().size(), 0.97 * sites.size());
    for (const int i : flood.placed())
      ASSERT_EQ(distance(as_doubles(flood[i].site), sites[i]), 0.0);
  }
}

TEST(ParentPieces, OneVariantFitsThreeParentsAndOneOfThemIsTrue)
{
  Random random(4);
  const Mat3 turn = random.rotation();
  std::vector<Vec3> positions = ball_of_sites();
  for (Vec3 &x : positions) x = turn * IdealVariant(5, 1).position(x) + random.vector(0.1);
  const BlockCrystals crystals(positions, titanium_a0, one_at_a_time);
  const LatticePieces found = find_parent_pieces(positions, crystals, titanium_a0);
  std::vector<double> angles;
  for (const LatticePieces::Piece &piece : found.pieces) {
    EXPECT_GT(piece.atoms, 0.9 * positions.size());
    angles.push_back(misorientation(bcc_lattice, nearest_rotation(piece.lattice.basis()), turn));
  }
  std::sort(angles.begin(), angles.end());
  // The others are turned by 60 degrees about <110>.
  EXPECT_THAT(angles, testing::Pointwise(testing::DoubleNear(0.5), {0.0, 60.0, 60.0}));
}

}  // namespace martensite
