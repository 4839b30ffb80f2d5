// SPDX-License-Identifier: GPL-2.0-or-later
// damp auto.

#include "support/foreign_leaks.h"
#include "support/systems.h"

namespace martensite {

using testing::AllOf;
using testing::Gt;
using testing::HasSubstr;
using testing::Lt;

TEST(AutoStep, OnSpringsItIsAKnownFractionOfTheExactLimit)
{
  // Every mode has the stiffness k, and is unstable from h = 2 / k on.
  constexpr double k = 3.7;
  for (const auto &[scheme, fraction] :
       {std::pair{"lm", 0.85}, {"heun", 0.125}, {"euler", 0.018}}) {
    Instance lammps;
    make_bcc(lammps, 3);
    lammps.run(host_spring(k), "\nfix 1 all langevin/overdamped 300 300 auto 7 scheme", scheme,
               "\nrun 1300");
    EXPECT_NEAR(lammps.value("f_1[1]") * k / fraction, 1.0, 0.2) << scheme;
    const double time = lammps.value("f_1[2]");
    lammps.run("timestep 0.37\nrun 10");
    EXPECT_NEAR(lammps.value("f_1[2]") - time, 10 * lammps.value("f_1[1]"), 1e-12);
  }
}

TEST(AutoStep, ItsProbesLeaveNoTraceInTheTrajectory)
{
  for (const std::string style : {"langevin/overdamped", "npt/piola"}) {
    Instance automatic, fixed;
    make_titanium(automatic, 4);
    make_titanium(fixed, 4);
    const std::string h = style == "npt/piola" ? "f_1[25]" : "f_1[1]";
    automatic.run("fix 1 all", style, "1400 1400 auto 7\nrun 9");
    fixed.run("fix 1 all", style, "1400 1400", titanium_damp(automatic.value(h)), "7\nrun 9");
    EXPECT_LT(largest_distance(automatic.positions(), fixed.positions()), 1e-7) << style;
    // LAMMPS leaks a formula that ends in an error.
    EXPECT_THAT(overlooking_leaks([&] { return fixed.error_of("print $(" + h + ")"); }),
                HasSubstr("ERROR"));
  }
}

TEST(AutoStep, AFewLightAtomsSetIt)
{
  Instance lammps;
  make_bcc(lammps, 5, titanium_a0, 2);
  lammps.run("pair_style meam/spline\npair_coeff * * Ti.meam.spline Ti Ti\nset atom 7 type 2\nmass "
             "1 48\nmass 2 4");
  lammps.run("fix 1 all langevin/overdamped 700 700 auto 7 scheme lm\nrun 400");
  // Alone, an atom has the mean stiffness of about 4.5 eV/A^2, and h is that of the light one.
  EXPECT_THAT(lammps.value("f_1[1]"), AllOf(Gt(0.07), Lt(2.0 / 4.5)));
}

TEST(AutoStepStatistics, HotTitaniumGetsOverHalfOfItsLimitAndItsEnergy)
{
  Instance lammps;
  make_titanium(lammps, 6);
  lammps.run("fix 1 all langevin/overdamped 1400 1400 auto 7 scheme lm\nrun 400\nvariable e equal "
             "pe/atoms\n"
             "fix e all ave/time 4 300 1600 v_e\nrun 1200");
  EXPECT_THAT(lammps.value("f_1[1]"), AllOf(Gt(0.047), Lt(0.085)));
  // The independent value; 1200 steps have a standard error of 0.5 meV.
  EXPECT_NEAR(lammps.value("f_e"), -4.6103, 0.002);
}

TEST(AutoStep, IsReproducibleOnAnyRanksAndThroughARestart)
{
  for (const std::string style : {"langevin/overdamped", "npt/piola"}) {
    const std::string fix = "neighbor 0.5 bin\nfix 1 all " + style + " 900 900 auto 7 scheme lm\n";
    const std::string time = style == "npt/piola" ? "f_1[26]" : "f_1[2]";
    Instance whole = Instance::serial(), first, second;
    make_titanium(whole, 4);
    whole.run(fix, "run 90");
    make_titanium(first, 4);
    first.run(fix, "run 27\nwrite_restart auto.restart");
    second.run("read_restart auto.restart\n", titanium_forces, "\n", fix, "run 63");
    EXPECT_LT(largest_distance(second.positions(), whole.positions()), 1e-8) << style;
    EXPECT_DOUBLE_EQ(second.value(time), whole.value(time));
  }
}

TEST(AutoStep, ASuddenChangeShrinksItAtOnce)
{
  for (const std::string scheme : {"lm", "heun", "euler"}) {
    for (const std::string change :
         {"langevin/overdamped v_heat 0 auto 7", "npt/piola 700 700 auto 7 pressure v_load 0"}) {
      Instance lammps;
      make_titanium(lammps, 3);
      lammps.run("variable heat equal 20+3000*(step>170)\nvariable load equal 7e5*(step>170)");
      std::string script = "fix 1 all " + change;
      script.append(" scheme ").append(scheme).append("\nrun 330");
      EXPECT_EQ(lammps.error_of(script), "no error");
      EXPECT_LT(lammps.value("pe/atoms"), 0.0) << change << scheme;
    }
  }
}

TEST(AutoStep, AShortenedStepIsReproducibleOnAnyRanksAndThroughARestart)
{
  const std::string fix = "variable load equal 5e5*(step>100)\n"
                          "fix 1 all npt/piola 700 700 auto 7 scheme lm pressure v_load 0\n";
  Instance whole = Instance::serial(), first, second;
  make_titanium(whole, 4);
  whole.run(fix, "run 100");
  const double step = whole.value("f_1[25]"), time = whole.value("f_1[26]");
  whole.run("run 12");
  ASSERT_LT(whole.value("f_1[26]") - time, 0.9 * 12 * step);
  make_titanium(first, 4);
  first.run(fix, "run 106\nwrite_restart auto.restart");
  second.run("read_restart auto.restart\n", titanium_forces, "\n", fix, "run 6");
  EXPECT_LT(largest_distance(second.positions(), whole.positions()), 1e-7);
  EXPECT_DOUBLE_EQ(second.value("f_1[26]"), whole.value("f_1[26]"));
}

TEST(AutoStep, GoesOnFromARestartOfEachFormat)
{
  for (const std::string &file : {fixture("auto1.restart"), fixture("auto2.restart")}) {
    Instance lammps;
    lammps.run("read_restart", file, "\n", titanium_forces);
    lammps.run("fix move all langevin/overdamped 900 900 auto 7 scheme lm\nrun 60");
    // As in the run that wrote the first.
    EXPECT_NEAR(lammps.value("f_move[2]"), 11.41944088293998, 1e-12) << file;
    EXPECT_NEAR(lammps.value("pe"), -252.99376561772874, 1e-6) << file;
  }
}

TEST(AutoStep, ACollisionIsSurvivedButAtomsThatCoincideStopTheRun)
{
  Instance lammps;
  make_lj_crystal(lammps, 3);
  lammps.run("fix 1 all langevin/overdamped 0.3 0.3 auto 7 scheme lm\nrun 45");
  ByAtom<Vec3> positions = lammps.positions();
  positions[3] = positions[1] + Vec3{{0.5, 0.0, 0.0}};
  lammps.move_to(positions);
  EXPECT_EQ(lammps.error_of("run 5"), "no error");
  positions = lammps.positions();
  positions[3] = positions[1];
  lammps.move_to(positions);
  EXPECT_THAT(lammps.error_of("run 5"), HasSubstr("if atoms overlap"));
}

TEST(AutoStep, WithoutStiffnessItAsksForADamp)
{
  Instance lammps;
  make_bcc(lammps, 3);
  EXPECT_THAT(lammps.error_of("fix 1 all langevin/overdamped 300 300 auto 7\nrun 1"),
              HasSubstr("give damp a value"));
}

}  // namespace martensite
