// SPDX-License-Identifier: GPL-2.0-or-later
// Built microstructures are found where they are.

#include "core/algebra/decompose.h"
#include "support/systems.h"

namespace martensite {

namespace {

/// A free block of 8^3 cells with room around it, as the reference of compute v.
ByAtom<Vec3> make_block(Instance &lammps)
{
  lammps.run(
      "units metal\nboundary f f f\nregion box block -60 60 -60 60 -60 60\ncreate_box 1 box\n"
      "mass 1 47.867");
  ByAtom<Vec3> sites = mapped(bcc_sites(8, 8, 8), [](const Vec3 &s) {
    return s - Vec3{{8, 8, 8}};
  });
  lammps.create_atoms(mapped(sites, [](const Vec3 &site) { return 0.5 * titanium_a0 * site; }));
  lammps.run(variant_compute);
  return sites;
}

bool is_interior(const Vec3 &site)
{
  return std::all_of(std::begin(site.v), std::end(site.v),
                     [](double s) { return s >= -5 && s <= 4; });
}

}  // namespace

TEST(VariantStates, AllTwelveFillAPeriodicBoxOfFourCells)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, 4);
  lammps.run(variant_compute);
  for (int state = 0; state < 12; ++state) {
    const IdealVariant ideal(state % 6 + 1, state < 6 ? 1 : -1);
    const Mat3 rotation = transform(lammps, sites, ideal);
    for (const auto &[id, row] : variant_rows(lammps)) {
      ASSERT_EQ(row[0], ideal.number);
      ASSERT_NEAR(row[1], 0.0, 1e-10);
      ASSERT_NEAR(row[2], ideal.sign, 1e-10);
      ASSERT_TRUE(close(from_symmetric_components(&row[3]), ideal.stretch, 1e-12));
      ASSERT_TRUE(close(matrix_at(row, 9), rotation * ideal.stretch, 1e-12));
      ASSERT_TRUE(close({{row[18], row[19], row[20]}}, rotation * ideal.c_axis(), 1e-12));
    }
    EXPECT_EQ(lammps.value("c_v[" + std::to_string(ideal.number) + "]"), 1.0);
  }
}

TEST(VariantStates, AnyRigidRotationOfAFreeBlockLeavesThemAlone)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_block(lammps);
  Random random(71);
  for (int state = 0; state < 12; ++state) {
    const IdealVariant ideal(state % 6 + 1, state < 6 ? 1 : -1);
    const Mat3 rotation = random.rotation();
    lammps.move_to(
        mapped(sites, [&](const Vec3 &site) { return rotation * ideal.position(site); }));
    for (const auto &[id, row] : variant_rows(lammps)) {
      if (row[0] == -1 && !is_interior(sites.at(id))) continue;
      ASSERT_EQ(row[0], ideal.number);
      ASSERT_NEAR(row[2], ideal.sign, 1e-9);
      ASSERT_TRUE(close(from_symmetric_components(&row[3]), ideal.stretch, 1e-10));
      ASSERT_TRUE(close({{row[18], row[19], row[20]}}, rotation * ideal.c_axis(), 1e-10));
    }
  }
}

TEST(VariantStates, AntiphaseBoundaryFlipsTheSignAndIsNeverParent)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_block(lammps);
  // One boundary across the basal planes, and one along them.
  for (const Vec3 &normal : {Vec3{{1, 0, 0}}, Vec3{{0, 0.5, 0.5}}}) {
    const auto side = [&](const Vec3 &site) { return dot(site, normal) < 0 ? -1 : 1; };
    lammps.move_to(mapped(sites, [&](const Vec3 &site) {
      const IdealVariant ideal(1, side(site));
      return ideal.position(site) - 0.5 * ideal.shuffle;
    }));
    int weakened = 0;
    for (const auto &[id, row] : variant_rows(lammps)) {
      const Vec3 &site = sites.at(id);
      if (!is_interior(site)) continue;
      ASSERT_NE(row[0], 0);
      if (std::abs(dot(site, normal) + 0.5) > 2) {
        ASSERT_EQ(row[0], 1);
        ASSERT_NEAR(row[2], side(site), 1e-9);
      } else if (std::abs(row[2]) < 0.9) {
        ++weakened;
      }
    }
    EXPECT_GT(weakened, 20);
  }
}

TEST(VariantStates, StackingFaultIsUndefinedAndNeverParent)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_block(lammps);
  // ABAB becomes AB|CBCB: plane 0 has the stacking of FCC.
  const IdealVariant ideal(5, 1);
  lammps.move_to(mapped(sites, [&](const Vec3 &site) {
    const int plane = ideal.plane(site);
    return ideal.position(site) - (plane > 0 && plane % 2 != 0 ? 2.0 : 0.0) * ideal.shuffle;
  }));
  for (const auto &[id, row] : variant_rows(lammps)) {
    const int plane = ideal.plane(sites.at(id));
    if (!is_interior(sites.at(id))) continue;
    ASSERT_NE(row[0], 0);
    if (plane == 0) {
      ASSERT_EQ(row[0], -1);
    } else if (std::abs(plane) > 1) {
      ASSERT_EQ(row[0], 5);
      ASSERT_NEAR(row[2], plane < 0 ? 1 : -1, 1e-9);
    }
  }
}

TEST(VariantStates, TwinHasItsTwoVariantsOnEitherSide)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_block(lammps);
  // Variant 2 is the mirror image of variant 1 in (001). The rotation keeps that plane level.
  const IdealVariant ideal(1, 1);
  const Mat3 level = transpose(qr_decompose(ideal.stretch).rotation);
  lammps.move_to(mapped(sites, [&](const Vec3 &site) {
    const Mat3 mirror = diagonal(1, 1, site[2] < 0 ? -1 : 1);
    return mirror * (level * ideal.position(mirror * site));
  }));
  for (const auto &[id, row] : variant_rows(lammps)) {
    const Vec3 &site = sites.at(id);
    if (!is_interior(site) || site[2] == 0) continue;
    const int own = site[2] > 0 ? 1 : 2;
    if (std::abs(site[2]) > 3)
      ASSERT_EQ(row[0], own);
    else
      ASSERT_NE(row[0], 3 - own);
  }
}

TEST(VariantStates, ThresholdsMoveTheLabels)
{
  const auto label_with = [](const char *keywords, double shuffle, double jitter) {
    Instance lammps;
    const ByAtom<Vec3> sites = make_bcc(lammps, 4);
    lammps.run(variant_compute, keywords);
    IdealVariant ideal(3, 1);
    ideal.shuffle = shuffle * ideal.shuffle;
    transform(lammps, sites, ideal);
    lammps.move_to(jittered(lammps.positions(), jitter, 72));
    return variant_rows(lammps).at(40)[0];
  };
  EXPECT_EQ(label_with("", 0.51, 0.0), 3);
  EXPECT_EQ(label_with("", 0.49, 0.0), -1);
  EXPECT_EQ(label_with("shuffle 0.4", 0.49, 0.0), 3);
  EXPECT_EQ(label_with("distortion 0.2", 0.49, 0.0), 0);
  EXPECT_EQ(label_with("", 1.0, 0.1), 3);
  EXPECT_EQ(label_with("d2max 0.01", 1.0, 0.1), -1);
}

}  // namespace martensite
