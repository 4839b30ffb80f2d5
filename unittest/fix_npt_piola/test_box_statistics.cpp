// SPDX-License-Identifier: GPL-2.0-or-later
// The ensemble that fix npt/piola samples.

#include "support/statistics.h"
#include "support/systems.h"

namespace martensite {

namespace {

/// Runs, and records entries `first` to `last` of the vector of fix 1 as fix s.
void record(Instance &lammps, int steps, int first, int last, int every = 10)
{
  std::string entries;
  for (int k = first; k <= last; ++k) entries += " f_1[" + std::to_string(k) + "]";
  lammps.run("fix s all vector", every, entries, "\nrun", steps);
}

/// The series of (a - mean)(b - mean), averaged over some pairs of columns.
std::vector<double> covariance(Instance &lammps, const std::vector<std::pair<int, int>> &pairs)
{
  std::vector<double> result;
  for (const auto &[first, second] : pairs) {
    const std::vector<double> a = lammps.series("s", first), b = lammps.series("s", second);
    const double mean_a = estimate(a).mean, mean_b = estimate(b).mean;
    result.resize(a.size());
    for (std::size_t i = 0; i < a.size(); ++i)
      result[i] += (a[i] - mean_a) * (b[i] - mean_b) / static_cast<double>(pairs.size());
  }
  return result;
}

class BoxStatistics : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Scheme, BoxStatistics, each_scheme());

}  // namespace

TEST_P(BoxStatistics, IdealGasFollowsTheGammaLaw)
{
  constexpr int atoms = 8;
  constexpr double kt = 1.7, volume = 6.0 * 6.0 * 6.0, loads[3] = {0.06, 0.07, 0.08};
  Instance lammps;
  make_gas(lammps, "units lj", atoms, 6.0);
  lammps.run("mass 1 2.5\nfix 1 all npt/piola", kt, kt, "0.3 41 shape diagonal viscosity 0.025",
             "stress xx 0.06 0.06 stress yy 0.07 0.07 stress zz 0.08 0.08 scheme", GetParam());
  record(lammps, 30000, 1, 9);

  // In units of the scale kT/(V0 p), mean and variance are both the shape, N + 1.
  std::vector<double> mean, variance;
  for (int k = 0; k < 3; ++k) {
    const std::vector<double> stretch = lammps.series("s", 4 * k);
    mean.resize(stretch.size());
    variance.resize(stretch.size());
    for (std::size_t i = 0; i < stretch.size(); ++i) {
      const double scaled = stretch[i] * volume * loads[k] / kt;
      mean[i] += scaled / 3;
      variance[i] += std::pow(scaled - (atoms + 1), 2) / 3;
    }
  }
  // Without the log term the shape would be 1, and with one atom too few it would be N.
  EXPECT_TRUE(agrees(block_estimate(mean), atoms + 1, 0.8));
  EXPECT_TRUE(agrees(block_estimate(variance), atoms + 1, 3.5));
}

TEST(SolidStatistics, MeanStressIsTheLoadAndTheBoxTurnsToCarryIt)
{
  const Mat3 load = {{{{-0.9, 0.25, -0.1}}, {{-0.15, -0.7, 0.2}}, {{0.05, -0.12, -1.1}}}};
  Instance lammps;
  make_lj_crystal(lammps, 2);
  lammps.run("fix 1 all npt/piola 0.02 0.02 0.6 42 scheme lm viscosity 0.8", stress_of(load),
             "\nrun 2000");
  // The rotation is slowest, and forgets its past in 250 steps.
  record(lammps, 24000, 1, 18, 6);

  for (int k = 0; k < 9; ++k)
    EXPECT_TRUE(agrees(block_estimate(lammps.series("s", 9 + k)), load[k / 3][k % 3], 0.04)) << k;

  // The Cauchy stress is symmetric, so the box must have turned until the load has no torque.
  for (const auto &[i, j] : {std::pair{0, 1}, {0, 2}, {1, 2}}) {
    std::vector<double> torque(lammps.series("s", 0).size());
    for (int k = 0; k < 3; ++k) {
      const auto f_jk = lammps.series("s", 3 * j + k), f_ik = lammps.series("s", 3 * i + k);
      for (std::size_t n = 0; n < torque.size(); ++n)
        torque[n] += load[i][k] * f_jk[n] - load[j][k] * f_ik[n];
    }
    EXPECT_TRUE(agrees(block_estimate(torque), 0.0, 0.04));
  }
}

TEST(SolidStatistics, FluctuationsOfFGiveTheElasticConstantsOfStraining)
{
  constexpr double kt = 0.004, strain = 1e-5;
  const auto stress_under = [](const Mat3 &small_strain) {
    Instance lammps;
    make_lj_crystal(lammps, 2);
    const Mat3 gradient = identity() + small_strain;
    lammps.run("fix 1 all npt/piola 0 0 0.6 1", strain_to(gradient, gradient), "\nrun 2");
    return lammps.matrix("1", 10);
  };
  const Mat3 stretched = stress_under(diagonal(strain, 0, 0));
  const Mat3 sheared = stress_under(strain * outer({{1, 0, 0}}, {{0, 1, 0}}));
  const double c11 = -stretched[0][0] / strain, c12 = -stretched[1][1] / strain;
  const double c44 = -sheared[0][1] / strain;

  Instance lammps;
  make_lj_crystal(lammps, 2);
  const double unit = kt / determinant(lammps.cell());
  lammps.run("fix 1 all npt/piola", kt, kt, "0.6 43 scheme lm shape symmetric viscosity 0.9",
             "\nrun 300");
  record(lammps, 20000, 1, 9, 4);

  const double s11 = (c11 + c12) / ((c11 - c12) * (c11 + 2 * c12)), s12 = -s11 * c12 / (c11 + c12);
  EXPECT_TRUE(agrees(block_estimate(covariance(lammps, {{0, 0}, {4, 4}, {8, 8}})), unit * s11,
                     0.12 * unit * s11));
  EXPECT_TRUE(agrees(block_estimate(covariance(lammps, {{0, 4}, {0, 8}, {4, 8}})), unit * s12,
                     -0.2 * unit * s12));
  EXPECT_TRUE(agrees(block_estimate(covariance(lammps, {{1, 1}, {2, 2}, {5, 5}})), unit / (4 * c44),
                     0.12 * unit / (4 * c44)));
}

}  // namespace martensite
