// SPDX-License-Identifier: GPL-2.0-or-later
// Omega is neither parent nor alpha.

#include "support/systems.h"

namespace martensite {

namespace {

double alpha_of(Instance &lammps, const std::string &compute)
{
  return lammps.value("1-c_" + compute + "[7]-c_" + compute + "[8]");
}

}  // namespace

TEST(VariantOmega, IsUndefinedAlongEachAxisColdOrHot)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, 6);
  lammps.run(variant_compute, "\ncompute blind all bcc/hcp/variant omega 9");
  for (int axis = 1; axis <= 4; ++axis) {
    for (const double jitter : {0.0, 0.25}) {
      lammps.move_to(
          jittered(mapped(sites, [&](const Vec3 &site) { return omega_position(site, axis); }),
                   jitter, 131));
      lammps.run("run 0");
      EXPECT_LT(lammps.value("c_v[7]"), 0.02);
      EXPECT_LT(alpha_of(lammps, "v"), 0.02);
      EXPECT_LT(lammps.value("c_blind[8]"), 0.5);
    }
  }
}

TEST(VariantOmega, TheAmplitudeIsTheShareOfAFullCollapse)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, 6);
  lammps.run(variant_compute, "omega 0.55\ncompute w all bcc/hcp/variant omega 0.65");
  lammps.move_to(mapped(sites, [](const Vec3 &site) {
    return 0.6 * omega_position(site, 3) + 0.4 * (0.5 * titanium_a0 * site);
  }));
  lammps.run("change_box all x scale 1.03 y scale 0.99 xy final 0.4 remap units box\nrun 0");
  EXPECT_EQ(lammps.value("c_v[8]"), 1.0);
  EXPECT_EQ(lammps.value("c_w[7]"), 1.0);
}

TEST(Titanium, HotBetaAndAlphaLoseFewLabelsToOmega)
{
  for (const bool transforms : {false, true}) {
    Instance lammps;
    const ByAtom<Vec3> sites = make_titanium(lammps, 8);
    lammps.run(variant_compute, "\ncompute blind all bcc/hcp/variant omega 9");
    if (transforms) transform(lammps, sites, IdealVariant(3, 1));
    lammps.run("fix 1 all langevin/overdamped", transforms ? "700 700" : "1400 1400",
               titanium_damp(0.07), "132 scheme lm\nrun 150");
    EXPECT_LT(lammps.value("c_v[8]-c_blind[8]"), 0.01);
    EXPECT_LT(lammps.value("c_v[8]"), 0.2);
  }
}

}  // namespace martensite
