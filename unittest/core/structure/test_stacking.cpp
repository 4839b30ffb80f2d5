// SPDX-License-Identifier: GPL-2.0-or-later
// Faults by their sequence of layers, and the sums that crystallites are merged by.

#include "core/structure/regions.h"
#include "core/structure/stacking.h"
#include "support/matchers.h"

namespace martensite {

namespace {

/// For each layer its fault: none, twin, intrinsic, extrinsic, other or open. Capitals are in HCP.
/// A blank is disorder, and the first and last layers go on for ever.
std::string read(const std::string &layers)
{
  const auto at = [&](int k) {
    const char letter = layers[std::clamp<int>(k, 0, static_cast<int>(layers.size()) - 1)];
    return static_cast<Structure>(std::string(" ch").find(letter));
  };
  std::string result = layers;
  for (int k = 0; k < static_cast<int>(layers.size()); ++k) {
    if (layers[k] == ' ') continue;
    Layers above, below;
    for (int step = Layers::depth; step > 0; --step) {
      above = above.behind(at(k + step));
      below = below.behind(at(k - step));
    }
    const Stacking stacking = read_stacking(at(k), above, below);
    result[k] = (stacking.host == Structure::hcp ? "NTIEOU" : "ntieou")[int(stacking.fault)];
    EXPECT_EQ(at(k + stacking.oriented_as), stacking.host) << layers << " at " << k;
  }
  return result;
}

}  // namespace

TEST(Stacking, NamesTheFaultsOfFcc)
{
  EXPECT_EQ(read("cchcc"), "nntnn");
  EXPECT_EQ(read("cchhcc"), "nniinn");
  EXPECT_EQ(read("cchchcc"), "nnenenn");
  EXPECT_EQ(read("cchcchcc"), "nntnntnn");
  EXPECT_EQ(read("cchchchcc"), "nnonononn");
  EXPECT_EQ(read("cchhhcc"), "nnNNNnn");
  EXPECT_EQ(read("cchh "), "nnuu ");
  EXPECT_EQ(read(" ccchhhccchccchccc "), " nnnNNNnnntnnntnnn ");
}

TEST(Stacking, NamesTheBasalFaultsOfHcp)
{
  EXPECT_EQ(read("hhchh"), "NNINN");
  EXPECT_EQ(read("hhcchh"), "NNIINN");
  EXPECT_EQ(read("hhccchh"), "NNEEENN");
  EXPECT_EQ(read("hhcccchh"), "NNnnnnNN");
  EXPECT_EQ(read("hhchchh"), "NNININN");
}

TEST(Regions, SumsDoNotDependOnTheirOrderAndGiveTheBend)
{
  Random random(11);
  const Mat3 curvature = random.matrix(0.02);
  std::vector<Vec3> places(300);
  for (Vec3 &place : places) place = random.vector(2.5);
  PatchSums forwards, backwards;
  for (std::size_t k = 0; k < places.size(); ++k) {
    forwards.add_atom(places[k], curvature * places[k]);
    backwards.add_atom(places[299 - k], curvature * places[299 - k]);
  }
  EXPECT_EQ(distance(forwards.bend().turn_by_place, backwards.bend().turn_by_place), 0.0);
  const Vec3 step{{3.0, -1.0, 0.5}};
  EXPECT_TRUE(close(forwards.bend().turn_over(step), curvature * step, 3e-4));

  const SeamSums seam{7.0, 7.0 * step, 7.0 * (curvature * step)};
  EXPECT_TRUE(seam.continues(forwards.bend(), forwards.bend()));
  EXPECT_FALSE(seam.continues(forwards.bend(), {}));
}

}  // namespace martensite
