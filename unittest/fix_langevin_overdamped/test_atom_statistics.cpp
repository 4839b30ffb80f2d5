// SPDX-License-Identifier: GPL-2.0-or-later
// The prefactors of the atoms' equation of motion, against exact results.

#include "support/statistics.h"
#include "support/systems.h"

namespace martensite {

namespace {

struct Units {
  const char *name;
  double boltzmann;
  double per_mass_and_time;  ///< the velocity that a unit force gives a unit mass in unit time
  double temperature, damp, timestep, force;
};

// From the SI values, not from LAMMPS.
constexpr Units metal{"metal", 8.617333e-5, 9648.533, 850.0, 0.13, 0.002, 0.9};
constexpr Units real{"real", 1.987204e-3, 4.184e-4, 310.0, 170.0, 1.5, 8.0};
constexpr Units lj{"lj", 1.0, 1.0, 1.7, 31.0, 0.006, 3.0};

using Sample = std::function<double(int id, double displacement)>;

/// Samples each atom's displacement along each axis over a run.
Estimate over_run(Instance &lammps, int steps, const Sample &sample, int axes = 3)
{
  const ByAtom<Vec3> before = lammps.positions();
  lammps.run("run", steps);
  std::vector<double> samples;
  for (const auto &[id, after] : lammps.positions())
    for (int k = 0; k < axes; ++k) samples.push_back(sample(id, after[k] - before.at(id)[k]));
  return estimate(samples);
}

/// lm's first and last half kicks have no partner, which takes half a step from the variance.
double diffusing_steps(const std::string &scheme, int steps)
{
  return scheme == "lm" ? steps - 0.5 : steps;
}

class AtomStatistics : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Scheme, AtomStatistics, each_scheme());

}  // namespace

TEST_P(AtomStatistics, FreeAtomsDriftAndDiffuseAsEinsteinSays)
{
  constexpr int steps = 30;
  for (const Units &units : {metal, real, lj}) {
    SCOPED_TRACE(units.name);
    Instance lammps;
    make_gas(lammps, text("units", units.name), 6000, 40.0, 2);
    lammps.run("mass 1 23\nmass 2 51\ntimestep", units.timestep, "\nfix push all addforce",
               units.force, units.force, units.force, "\nfix 1 all langevin/overdamped",
               units.temperature, units.temperature, units.damp, "91 scale 2 3.5 scheme",
               GetParam());

    const auto standardized = [&](int id, double displacement) {
      const double per_mass = id % 2 == 0 ? 1.0 / 23 : 3.5 / 51;
      const double h = units.damp * per_mass * units.per_mass_and_time * units.timestep;
      const double kt = units.boltzmann * units.temperature;
      return (displacement - h * units.force * steps) /
             std::sqrt(2 * kt * h * diffusing_steps(GetParam(), steps));
    };
    EXPECT_TRUE(agrees(over_run(lammps, steps, standardized), 0.0, 0.04));
    const auto squared = [&](int id, double d) { return std::pow(standardized(id, d), 2); };
    EXPECT_TRUE(agrees(over_run(lammps, steps, squared), 1.0, 0.05));
  }
}

TEST_P(AtomStatistics, DriftAndDiffusionAgreeWithFixBrownian)
{
  const auto moments = [](const std::string &fix) {
    Instance lammps;
    make_gas(lammps, "units lj", 6000, 40.0);
    lammps.run("mass 1 2.6\ntimestep 0.004\nfix push all addforce 2.2 2.2 2.2\nfix 1 all", fix);
    const Estimate mean = over_run(lammps, 120, [](int, double d) { return d; });
    return std::pair{mean, over_run(lammps, 120, [](int, double d) { return d * d; })};
  };
  const auto ours = moments("langevin/overdamped 1.7 1.7 0.8 92 scheme " + GetParam());
  const auto theirs = moments(text("brownian 1.7 93 rng gaussian gamma_t", 2.6 / 0.8));
  EXPECT_TRUE(agrees(ours.first - theirs.first, 0.0, 0.1 * theirs.first.mean));
  EXPECT_TRUE(agrees(ours.second - theirs.second, 0.0, 0.07 * theirs.second.mean));
}

TEST_P(AtomStatistics, VarianceInAHarmonicWellIsThatOfTheScheme)
{
  constexpr double stiffness = 7.0, kt = 0.6, h = 0.8 * 0.25 / 2.5, z = stiffness * h;
  const std::map<std::string, double> exact = {
      {"heun", (2 - z) / (2 - z + z * z / 2)}, {"lm", 1.0}, {"euler", 1 / (1 - z / 2)}};
  Instance lammps;
  make_gas(lammps, "units lj", 12000, 40.0);
  lammps.run("mass 1 2.5\ntimestep 0.25\n", host_spring(stiffness),
             "\nfix 1 all langevin/overdamped", kt, kt, "0.8 94 scheme", GetParam());
  const auto relative = [&](int, double d) { return d * d * stiffness / kt; };
  EXPECT_TRUE(agrees(over_run(lammps, 30, relative), exact.at(GetParam()), 0.05));
}

TEST_P(AtomStatistics, PerAtomMassesSetTheMobilityIn2d)
{
  Instance lammps;
  lammps.run("dimension 2\natom_style sphere\natom_modify sort 0 0\nlattice sq 0.7\n"
             "region box block 0 90 0 90 -0.5 0.5\ncreate_box 1 box\ncreate_atoms 1 box\n"
             "variable m atom 1.5+id%4\nset group all mass v_m\ntimestep 0.003\n"
             "fix push all addforce 0 0 4\nfix 1 all langevin/overdamped 0.7 0.7 1.9 95 scheme",
             GetParam());
  const auto relative = [&](int id, double d) {
    return d * d / (2 * 0.7 * 1.9 / (1.5 + id % 4) * 0.003 * diffusing_steps(GetParam(), 20));
  };
  EXPECT_TRUE(agrees(over_run(lammps, 20, relative, 2), 1.0, 0.05));
  for (const auto &[id, position] : lammps.positions()) ASSERT_EQ(position[2], 0.0);
}

TEST(RampStatistics, TemperatureRampSetsTheNoiseOfEachStep)
{
  Instance lammps;
  make_gas(lammps, "units lj", 6000, 40.0);
  lammps.run("mass 1 2.5\nfix 1 all langevin/overdamped 0.2 4.2 0.8 96 scheme euler");
  // The four steps end at T = 1.2, 2.2, 3.2 and 4.2.
  const auto relative = [](int, double d) { return d * d / (2 * 10.8 * 0.8 / 2.5 * 0.005); };
  EXPECT_TRUE(agrees(over_run(lammps, 4, relative), 1.0, 0.05));
}

}  // namespace martensite
