// SPDX-License-Identifier: GPL-2.0-or-later
// The styles together, on the material that they were made for.

#include "support/slow_variants.h"
#include "support/statistics.h"
#include "support/systems.h"

namespace martensite {

using testing::AllOf;
using testing::HasSubstr;

TEST(Titanium, LatticeConstantAt1400KIsThatOfFixNpt)
{
  const auto lattice_constant = [](const std::string &dynamics, int steps) {
    Instance lammps;
    make_titanium(lammps, 5);
    lammps.run(dynamics, "\nrun 400\nvariable a equal vol^(1/3)/5\nfix s all vector 2 v_a v_a\nrun",
               steps);
    return block_estimate(lammps.series("s", 0));
  };
  // The overdamped box has a long memory, which a block must outlast for its error to be right.
  const Estimate ours = lattice_constant(
      text("fix 1 all npt/piola 1400 1400", titanium_damp(0.06), "51 scheme lm shape diagonal"),
      9600);
  const Estimate theirs = lattice_constant("timestep 0.004\nvelocity all create 2800 52 loop "
                                           "geom\nfix 1 all npt temp 1400 1400 0.1 iso 0 0 0.3",
                                           2400);
  // Heating from 0 K changes it by about 0.05 A.
  EXPECT_TRUE(agrees(ours - theirs, 0.0, 0.006));
}

TEST(Titanium, TooLargeAStepStopsWithTheRemedy)
{
  for (const char *scheme : {"heun", "lm", "euler"}) {
    for (const auto &[h, printed] :
         {std::pair{0.1, "h = 0.1,"}, {0.3, "h = 0.3,"}, {50, "h = 50,"}}) {
      Instance lammps;
      make_titanium(lammps, 5);
      EXPECT_THAT(lammps.error_of(text("fix 1 all langevin/overdamped 1400 1400", titanium_damp(h),
                                       "53 scheme", scheme, "\nrun 2000")),
                  AllOf(HasSubstr("unstable"), HasSubstr("timestep 0.001"), HasSubstr("damp"),
                        HasSubstr(printed)))
          << scheme;
    }
  }
}

TEST(Titanium, TheRecommendedStepRaisesNoAlarmAndIsPrinted)
{
  for (const char *scheme : {"heun", "lm"}) {
    Instance lammps;
    make_titanium(lammps, 6);
    lammps.run("fix 1 all npt/piola 1400 1400", titanium_damp(0.07), "54 scheme", scheme,
               "\nrun 450");
    EXPECT_THAT(lammps.log(), HasSubstr("reduced step h = 0.07 "));
  }
}

TEST(Titanium, SlowAnalysisAgreesAtomByAtomOnHotBcc)
{
  for (const double shuffle_min : {0.5, 0.0}) {
    Instance lammps;
    const ByAtom<Vec3> sites = make_titanium(lammps, 6);
    lammps.run(variant_compute, "shuffle", shuffle_min, "\nfix 1 all npt/piola 1400 1400",
               titanium_damp(0.07), "55 scheme lm\nrun 150");
    const ByAtom<Row> rows = variant_rows(lammps);
    EXPECT_LT(largest_distance(rows, slow_variants(sites, 6, titanium_a0, lammps.positions(),
                                                   lammps.cell(), shuffle_min)),
              1e-10);

    std::map<int, double> share;
    for (const auto &[id, row] : rows) share[static_cast<int>(row[0])] += 1.0 / 432;
    for (const auto &[place, label] : {std::pair{1, 1}, {4, 4}, {6, 6}, {7, 0}, {8, -1}})
      EXPECT_NEAR(lammps.value("c_v[" + std::to_string(place) + "]"), share[label], 1e-12);
    // The paper's rule calls most of hot BCC a variant, and none of it parent.
    if (shuffle_min == 0.0)
      EXPECT_EQ(share[0], 0.0);
    else
      EXPECT_GT(share[0], 0.6);
  }
}

TEST(Titanium, QuenchUnderTensionGivesTheFavouredVariantAndAgreesWithPtm)
{
  Instance lammps;
  make_titanium(lammps, 6);
  // 2 GPa along [110] leaves the outcome to no seed's luck.
  lammps.run(variant_compute, "\nfix 1 all npt/piola 700 700", titanium_damp(0.07),
             "56 scheme lm stress xx -1e4 -1e4 stress yy -1e4 -1e4 stress xy -1e4 -1e4 "
             "stress yx -1e4 -1e4\nrun 1000\n"
             "compute ptm all ptm/atom fcc-hcp-bcc 0.14\nvariable hcp atom c_ptm[1]==2\n"
             "variable bcc atom c_ptm[1]==3\ncompute phase all reduce ave v_hcp v_bcc\n"
             "thermo_style custom step c_phase[*] c_v[*]\nrun 0");
  EXPECT_GT(lammps.value("c_v[6]"), 0.6);
  EXPECT_NEAR(lammps.value("1-c_v[7]-c_v[8]"), lammps.value("c_phase[1]"), 0.07);
  EXPECT_NEAR(lammps.value("c_v[7]"), lammps.value("c_phase[2]"), 0.07);
}

}  // namespace martensite
