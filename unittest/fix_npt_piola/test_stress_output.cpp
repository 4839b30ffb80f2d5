// SPDX-License-Identifier: GPL-2.0-or-later
// The stress that drives the box and that the fix outputs: whole and current, or an error.

#include "support/foreign_leaks.h"
#include "support/systems.h"

namespace martensite {

using testing::AllOf;
using testing::HasSubstr;

namespace {

void make_rough_titanium(Instance &lammps)
{
  const ByAtom<Vec3> sites = make_titanium(lammps, 4);
  lammps.move_to(jittered(mapped(sites, [](const Vec3 &s) { return 1.662 * s; }), 0.3, 11));
}

/// Minimises, and records one column on each iteration.
std::vector<double> while_minimizing(const std::string &column)
{
  Instance lammps;
  make_rough_titanium(lammps);
  lammps.run("compute virial all pressure NULL virial\nfix move all npt/piola 300 300 0.1 "
             "3\nvariable whole equal c_virial[1]+atoms*138.06488*300/vol\n",
             "thermo_style custom", column,
             "\nthermo_modify format float '@ %.12g'\nthermo 1\nminimize 0 0 6 600");
  std::vector<double> values;
  std::istringstream log(lammps.log());
  for (std::string line; std::getline(log, line);)
    if (line.rfind('@', 0) == 0) values.push_back(std::stod(line.substr(1)));
  return values;
}

class RigidBody : public testing::TestWithParam<const char *> {};
INSTANTIATE_TEST_SUITE_P(Scheme, RigidBody, each_scheme());

}  // namespace

TEST(StressOutput, FollowsAMinimization)
{
  const std::vector<double> ours = while_minimizing("f_move[19]");
  ASSERT_EQ(ours.size(), 7U);
  EXPECT_GT(std::abs(ours.back() - ours.front()), 1000.0);
  EXPECT_THAT(ours, testing::Pointwise(testing::DoubleNear(0.01), while_minimizing("v_whole")));
}

TEST(StressOutput, FollowsARerun)
{
  Instance lammps;
  make_rough_titanium(lammps);
  lammps.run("fix move all npt/piola 300 300 0.1 3 shape symmetric\n"
             "dump 1 all custom 5 frames.dump id x y z\ndump_modify 1 format float %.17g\nrun 5");
  const Mat3 gradient = lammps.matrix("move", 1), stress = lammps.matrix("move", 10);
  lammps.run("run 5\nundump 1\nrerun frames.dump last 5 dump x y z box yes");
  // A dump does not have the rotation, so compare what is free of it.
  const Mat3 again = lammps.matrix("move", 1);
  EXPECT_TRUE(close(transpose(again) * again, transpose(gradient) * gradient, 1e-12));
  EXPECT_TRUE(
      close(transpose(again) * lammps.matrix("move", 10), transpose(gradient) * stress, 1e-4));
}

TEST(StressOutput, BetweenRunsIsCurrentOrAnError)
{
  const auto stale = AllOf(HasSubstr("has no stress"), HasSubstr("run 0"));
  Instance lammps;
  // LAMMPS leaks the words of a formula that an error ends.
  const auto ask = [&] {
    return overlooking_leaks([&] { return lammps.error_of("print $(f_move[19])"); });
  };
  make_rough_titanium(lammps);
  lammps.run("fix move all npt/piola 300 300 0.1 3\ngroup one id 5");
  EXPECT_THAT(ask(), stale);

  lammps.run("run 7");
  const double stress = lammps.value("f_move[19]");
  lammps.run("write_restart kept.restart\nreset_timestep 0\n", titanium_forces);
  EXPECT_EQ(lammps.value("f_move[19]"), stress);

  for (const char *change : {"displace_atoms one move 1e-4 0 0 units box",
                             "change_box all x scale 1.01", "delete_atoms group one"}) {
    lammps.run(change);
    EXPECT_THAT(ask(), stale) << change;
    lammps.run("run 0");
    EXPECT_EQ(ask(), "no error");
  }
}

TEST_P(RigidBody, ItsWholeVirialCarriesTheLoad)
{
  Instance lammps;
  if (!lammps.has_style("fix", "rigid")) GTEST_SKIP() << "no RIGID package";
  make_lj_crystal(lammps, 4);
  lammps.run("region core sphere 3.05 3.05 3.05 1.9 units box\ngroup body region core\n"
             "group rest subtract all body\ncompute virial all pressure NULL virial\n"
             "fix body body rigid single\n"
             "fix move rest npt/piola 0 0 0.15 5 pressure 20 20 shape diagonal scheme",
             GetParam(), "\nthermo_style custom step c_virial\nrun 1500");
  EXPECT_NEAR(lammps.value("c_virial"), 20.0, 0.02);
}

}  // namespace martensite
