// SPDX-License-Identifier: GPL-2.0-or-later
// One trajectory, whatever the ranks, the back end, the order of atoms and the breaks in the run.

#include "support/systems.h"

namespace martensite {

namespace {

constexpr int total_steps = 60;

struct State {
  ByAtom<Vec3> positions;
  Mat3 cell;
};

testing::AssertionResult same(const State &a, const State &b)
{
  const double apart = largest_distance(a.positions, b.positions) + distance(a.cell, b.cell);
  if (apart < 1e-10) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "they are " << apart << " apart";
}

class Reproducible : public testing::TestWithParam<std::tuple<std::string, bool>> {
 protected:
  static std::string fix()
  {
    const auto &[scheme, moves_box] = GetParam();
    return text("neighbor 0.4 bin\nfix 1 all", moves_box ? "npt/piola" : "langevin/overdamped",
                "1400 900 0.15 2024 scheme", scheme,
                moves_box ? "stress xy 0 -4000 stress zz -3000 -3000 metric scaled" : "", "\n");
  }
  static void start(Instance &lammps)
  {
    make_titanium(lammps, 4);
    lammps.run("change_box all x scale 1.02 remap\n", fix());
  }
  static State finish(Instance &lammps, const char *options = "")
  {
    lammps.run("run", total_steps, "upto start 0 stop", total_steps, options);
    return {lammps.positions(), lammps.cell()};
  }
  /// From the CPU forms, on one rank, unsorted and in one run.
  static State expected()
  {
    Instance lammps = Instance::serial();
    start(lammps);
    lammps.run("atom_modify sort 0 0");
    return finish(lammps);
  }
  static void save(Instance &lammps, const std::string &file)
  {
    start(lammps);
    lammps.run("run 23 start 0 stop", total_steps, "\nwrite_restart", file);
    MPI_Barrier(MPI_COMM_WORLD);
  }
  static State resume(Instance &lammps, const std::string &file)
  {
    lammps.run("read_restart", file, "\n", titanium_forces, fix());
    return finish(lammps);
  }
};
INSTANTIATE_TEST_SUITE_P(SchemeAndBox, Reproducible,
                         testing::Combine(each_scheme(), testing::Bool()));

}  // namespace

TEST_P(Reproducible, OnAnyRanksWithAndWithoutSorting)
{
  for (const char *sort : {"0 0", "3 2.0"}) {
    Instance lammps;
    start(lammps);
    lammps.run("atom_modify sort", sort);
    EXPECT_TRUE(same(finish(lammps), expected())) << sort;
  }
}

TEST_P(Reproducible, InSeveralRuns)
{
  Instance lammps;
  start(lammps);
  lammps.run("run 17 start 0 stop", total_steps, "\nrun 1 start 0 stop", total_steps);
  EXPECT_TRUE(same(finish(lammps, "pre no"), expected()));
}

TEST_P(Reproducible, ThroughARestartOnOtherRanksAndAnotherBackEnd)
{
  {
    Instance writer, reader = Instance::serial();
    save(writer, "tested.restart");
    EXPECT_TRUE(same(resume(reader, "tested.restart"), expected()));
  }
  Instance writer = Instance::serial(), reader;
  save(writer, "serial" + std::to_string(world_rank()));
  EXPECT_TRUE(same(resume(reader, "serial0"), expected()));
}

TEST(ReproducibleFixture, Format1StillOpensWhole)
{
  // fixtures/README.md says how the file was made.
  Instance lammps;
  lammps.run("read_restart", fixture("format1.restart"),
             "\n"
             "fix 1 all npt/piola 0 0 0.1 1 stress xx -500 -500 metric scaled\n",
             variant_compute);
  const ByAtom<Row> rows = variant_rows(lammps);
  const Mat3 stretch = {{{{0.887, 0, 0}}, {{0, 1.047, -0.04}}, {{0, -0.04, 1.047}}}};
  EXPECT_TRUE(close(lammps.matrix("1", 1), stretch, 1e-14));
  EXPECT_NEAR(lammps.value("f_1"), -500 / 1.6021765e6 * 0.887 * 96 * std::pow(titanium_a0, 3),
              1e-9);
  ASSERT_EQ(rows.size(), 192U);
  for (const auto &[id, row] : rows) {
    EXPECT_EQ(row[0], 1);
    EXPECT_NEAR(row[2], -0.8, 1e-9);
    EXPECT_TRUE(close(from_symmetric_components(&row[3]), stretch, 1e-9));
  }
}

TEST(ReproducibleFixture, Format2StillOpensWhole)
{
  Instance lammps;
  lammps.run("read_restart", fixture("format2.restart"), "\n", variant_compute,
             "orient auto\ncompute m all bcc/hcp/microstructure v");
  const ByAtom<Row> rows = variant_rows(lammps), micro = lammps.per_atom("m");
  const double c = std::cos(40 * pi / 180), s = std::sin(40 * pi / 180);
  std::map<double, int> parent_by_grain;
  for (const auto &[id, row] : rows) {
    if (row[0] != 0) continue;
    ++parent_by_grain[micro.at(id)[11]];
    EXPECT_TRUE(close(matrix_at(row, 9), {{{{c, -s, 0}}, {{s, c, 0}}, {{0, 0, 1}}}}, 1e-9));
  }
  EXPECT_THAT(parent_by_grain, testing::ElementsAre(testing::Key(1), testing::Key(2)));
}

TEST(ReproducibleFixture, Format3StillOpensWhole)
{
  Instance lammps;
  lammps.run("read_restart", fixture("format3.restart"), "\n", variant_compute,
             "orient auto renew 4\nrun 0");
  EXPECT_NEAR(lammps.value("c_v-count(shell)/atoms"), 0.0, 1e-12);
  EXPECT_GT(lammps.value("1-c_v[7]-c_v[8]"), 0.3);
  EXPECT_EQ(lammps.value("f_v_MARTENSITE_SITES[1][1]"), 3);
}

}  // namespace martensite
