// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/sites/bcc_lattice.h"
#include "core/sites/nearest_image.h"
#include "core/sites/stencil_keys.h"
#include "support/matchers.h"

namespace martensite {

namespace {

template <class Visit> void each_translation(int reach, Visit visit)
{
  for (int a = -reach; a <= reach; ++a)
    for (int b = -reach; b <= reach; ++b)
      for (int c = -reach; c <= reach; ++c) visit(Vec3{{1.0 * a, 1.0 * b, 1.0 * c}});
}

}  // namespace

TEST(Lattice, NearestImageAgreesWithASearchInAnyCell)
{
  Random random(31);
  for (int trial = 0; trial < 150; ++trial) {
    Mat3 cell = diagonal(9.0, 11.0, 14.0);
    cell[0][1] = random.number(20.0);
    cell[0][2] = random.number(20.0);
    cell[1][2] = random.number(20.0);
    const Vec3 separation = random.vector(12.0);
    double shortest = HUGE_VAL;
    each_translation(
        12, [&](const Vec3 &n) { shortest = std::min(shortest, norm(separation + cell * n)); });
    EXPECT_NEAR(norm(NearestImage(cell, {true, true, true})(separation)), shortest, 1e-12);
  }
}

TEST(Lattice, NearestImageLeavesOpenDirectionsAlone)
{
  const NearestImage image(diagonal(9.0, 11.0, 14.0), {true, false, true});
  EXPECT_TRUE(close(image({{8.0, 10.0, -13.0}}), {{-1.0, 10.0, 1.0}}, 1e-14));
}

TEST(Lattice, KeysAreEqualExactlyForPeriodicImages)
{
  const Vec3 a{{8, 8, 0}}, b{{-5, 5, 7}};
  const Supercell supercell({a, b, std::nullopt});
  const VariantStencil stencil;
  const StencilKeys keys = keys_of(supercell, stencil);
  Random random(32);
  for (int trial = 0; trial < 100; ++trial) {
    const Vec3 site = nearest_bcc_site(random.vector(40.0));
    const SiteKey key = supercell.key_of(site);
    EXPECT_TRUE(key == supercell.key_of(site + 3.0 * a - 2.0 * b));
    for (int k = 0; k < VariantStencil::sites; ++k) {
      EXPECT_TRUE(keys.neighbor(key, k) == supercell.key_of(site + stencil.offset(k)));
      EXPECT_FALSE(keys.neighbor(key, k) == key);
    }
  }
}

TEST(Lattice, OddCellCountsFrustrateTheVariantsWhosePlanesCrossThem)
{
  const Supercell::Periods periods{Vec3{{10, 0, 0}}, Vec3{{0, 8, 0}}, Vec3{{0, 0, 12}}};
  EXPECT_THAT(frustrated_variants(periods, VariantStencil()), testing::ElementsAre(3, 4, 5, 6));
}

TEST(Lattice, HotPatchGivesItsLatticeInAnyOrientation)
{
  Random random(33);
  for (int trial = 0; trial < 10; ++trial) {
    const double a0 = 3.0 + random.number(2.5);
    const Mat3 to_cubic = random.rotation();
    const Vec3 origin = random.vector(a0);
    std::vector<Vec3> patch;
    each_translation(5, [&](const Vec3 &site) {
      if (norm(nearest_bcc_site(site) - site) == 0.0 && norm(site) < 5.7)
        patch.push_back(origin + transpose(to_cubic) * (0.5 * a0 * site) +
                        random.vector(0.12 * a0));
    });
    const auto lattice = lattice_of_patch(patch, to_cubic);
    ASSERT_TRUE(lattice);
    EXPECT_NEAR(lattice->lattice_constant(), a0, 0.015 * a0);
    EXPECT_LT(lattice->match(origin).offset, 0.03);
  }
}

}  // namespace martensite
