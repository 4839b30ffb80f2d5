// SPDX-License-Identifier: GPL-2.0-or-later
// compute bcc/orthorhombic/variant, and the warning of each variant compute about another product.

#include "compute_bcc_hcp_microstructure/built_crystals.h"
#include "core/algebra/decompose.h"

namespace martensite {

using testing::HasSubstr;
using testing::Not;

namespace {

constexpr int cells = 6;

/// A variant with these stretches along e, t and n, and this share of the shuffle of HCP.
void make_orthorhombic(Instance &lammps, const ByAtom<Vec3> &sites, int number,
                       const Vec3 &stretches, double shuffle, double jitter)
{
  IdealVariant variant(number, 1);
  const Vec3 n = variant.c_axis(), e = identity()[(number - 1) / 2], t = cross(n, e);
  const Mat3 stretch =
      stretches[0] * outer(e, e) + stretches[1] * outer(t, t) + stretches[2] * outer(n, n);
  variant.shuffle = shuffle * (stretch * inverse(variant.stretch) * variant.shuffle);
  variant.stretch = stretch;
  transform(lammps, sites, variant);
  lammps.move_to(jittered(lammps.positions(), jitter, 5));
}

}  // namespace

TEST(VariantOrthorhombic, EachVariantIsNamedDownToASmallStrainWithOrWithoutAShuffle)
{
  for (int number = 1; number <= 6; ++number) {
    for (const double shuffle : {0.0, 0.3}) {
      Instance lammps;
      const ByAtom<Vec3> sites = make_bcc(lammps, cells);
      lammps.run("compute v all bcc/orthorhombic/variant", micro_compute);
      EXPECT_EQ(total(lammps, 1), 1.0);
      make_orthorhombic(lammps, sites, number, {{0.985, 1.015, 1.002}}, shuffle, 0.02);
      lammps.run("compute alone all bcc/orthorhombic/variant orient auto");
      for (const auto &[id, row] : lammps.per_atom("v")) {
        ASSERT_EQ(row[0], number) << shuffle;
        ASSERT_NEAR(std::abs(row[2]), shuffle, 0.07);
      }
      for (const auto &[id, row] : lammps.per_atom("alone")) ASSERT_EQ(row[0], number) << shuffle;
      EXPECT_EQ(total(lammps, 4), 1.0);
      EXPECT_EQ(all_areas(lammps), 0.0);
    }
  }
}

TEST(VariantOrthorhombic, HotTitaniumIsParent)
{
  Instance lammps;
  make_titanium(lammps, 8);
  lammps.run("compute v all bcc/orthorhombic/variant", micro_compute,
             "\nfix 1 all langevin/overdamped 1400 1400", titanium_damp(0.07),
             "3 scheme lm\nrun 150");
  EXPECT_GT(total(lammps, 1), 0.9);
}

TEST(VariantOrthorhombic, TheOtherComputesWarnOnceAndNameIt)
{
  struct Case {
    const char *style;
    Vec3 stretches;
    double shuffle;
    const char *remedy;
  };
  for (const Case &sample :
       {Case{"bcc/hcp", {{0.966, 1.035, 1.0}}, 0.4, "bcc/orthorhombic/variant"},
        Case{"b2/b19prime", {{0.96, 1.09, 0.965}}, 0.65, "not monoclinic"},
        Case{"bcc/hcp", {{1.13, 0.94, 0.94}}, 0.0, "L1_0"}}) {
    Instance lammps;
    const ByAtom<Vec3> sites = make_bcc(lammps, cells);
    lammps.run(std::string("compute v all ") + sample.style + "/variant",
               "\nthermo_style custom step c_v[1]\nthermo 300\nrun 0");
    EXPECT_THAT(lammps.log(), Not(HasSubstr("does not describe")));
    make_orthorhombic(lammps, sites, 3, sample.stretches, sample.shuffle, 0.03);
    lammps.run("run 600");
    EXPECT_THAT(lammps.log(), Not(HasSubstr("does not describe")));
    lammps.run("run 1200");
    const std::string log = lammps.log();
    EXPECT_THAT(log, HasSubstr(sample.remedy));
    EXPECT_EQ(log.find("does not describe"), log.rfind("does not describe"));
  }
}

}  // namespace martensite
