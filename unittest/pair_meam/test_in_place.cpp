// SPDX-License-Identifier: GPL-2.0-or-later
// A script that runs with the bundled meam runs with ours, and gives the same.

#include "support/meam_files.h"

namespace martensite {

using testing::HasSubstr;
using testing::Not;

namespace {

class MeamInPlace : public testing::Test {
  void SetUp() override
  {
    const Instance lammps;
    if (lammps.uses_kokkos() || !lammps.has_style("pair", "meam"))
      GTEST_SKIP() << "no meam/opt here";
  }
};

constexpr const char *copper = "pair_style meam\npair_coeff * * library.meam Cu NULL Cu\n";

}  // namespace

TEST_F(MeamInPlace, ItsGhostRangeStaysOutOfRestartFiles)
{
  Instance lammps;
  make_bcc(lammps, 4, 2.9);
  lammps.run(copper, "fix 1 all nve\nrestart 2 periodic.*.restart\nrun 3\n",
             "write_restart plain.restart noinit\nwrite_restart initialised.restart");
  for (const char *file : {"periodic.2.restart", "plain.restart", "initialised.restart"}) {
    Instance later;
    later.run("read_restart", file,
              "\npair_style zero 1.5\npair_coeff * *\nneighbor 0.25 bin\nrun 0");
    EXPECT_THAT(later.log(), HasSubstr("ghost atom cutoff = 1.75")) << file;
  }
}

TEST_F(MeamInPlace, BalanceWeighsItsNeighbors)
{
  if (world_size() != 2) GTEST_SKIP() << "it needs two ranks";
  // A crystal beside a gas with as many atoms.
  const auto cut = [](Instance &lammps, const char *balance) {
    lammps.run(
        "units metal\nprocessors 2 1 1\nregion box block 0 120 0 18 0 18\ncreate_box 1 box\n"
        "lattice fcc 3.6\nregion left block 0 3.9 INF INF INF INF\ncreate_atoms 1 region left\n"
        "lattice sc 4.5\nregion right block 6 INF INF INF INF INF\ncreate_atoms 1 region right\n",
        copper, "run 0\n", balance, "1.0 shift x 20 1.0 weight neigh 1\nrun 0");
    return lammps.value("lx") * lammps.share_of_first_rank();
  };
  for (const char *balance : {"balance", "fix even all balance 0"}) {
    Instance plain({}, MPI_COMM_WORLD), ours;
    EXPECT_NEAR(cut(ours, balance), cut(plain, balance), 1.0) << balance;
    EXPECT_THAT(ours.log(), Not(HasSubstr("weight neigh skipped")));
  }
}

TEST_F(MeamInPlace, NoNeighborIsLostWhileItsListsAreShort)
{
  // Two halves slide past each other, so slowly that the lists are trimmed, and further than that
  // allows for.
  Instance plain = Instance::serial({}), ours;
  for (Instance *lammps : {&plain, &ours}) {
    make_bcc(*lammps, 4, 2.9);
    lammps->run(copper, "region low block INF INF INF INF INF 5 units box\ngroup low region low\n"
                        "fix 1 low move linear 31 9 0 units box\nrun 1");
  }
  for (int turn = 0; turn < 8; ++turn) {
    for (Instance *lammps : {&plain, &ours}) lammps->run("run 5 pre no post no");
    EXPECT_LT(largest_distance(ours.vectors("f"), plain.vectors("f")), 1e-9) << turn;
  }
}

TEST_F(MeamInPlace, AFarAtomChangesNothing)
{
  const auto energy = [](Instance &lammps, const char *far_atoms) {
    lammps.run("units metal\nboundary f f f\nregion box block -1e7 1e7 -50 50 -50 50\n"
               "create_box 1 box\natom_modify sort 0 0\nneighbor 2 nsq");
    lammps.create_atoms(
        jittered(mapped(bcc_sites(4, 4, 4), [](auto x) { return 1.45 * x; }), 0.2, 3));
    lammps.run(far_atoms, copper, "run 0");
    return lammps.value("pe");
  };
  const char *pair = "create_atoms 1 single -9e6 0 0 units box\n"
                     "create_atoms 1 single -9000002.5 1 0 units box\n"
                     "create_atoms 1 single 9e6 40 0 units box\n";
  Instance plain = Instance::serial({}), ours;
  EXPECT_NEAR(energy(ours, pair), energy(plain, pair), 1e-7);
}

TEST_F(MeamInPlace, AnExcludedAtomScreensABondAlikeFromBothEnds)
{
  const auto energy = [](const std::string &excluded) {
    Instance lammps;
    lammps.run("units metal\nregion box block 0 20 0 20 0 20 units box\ncreate_box 3 box\n"
               "create_atoms 1 single 10 10 10 units box\n"
               "create_atoms 2 single 12.6 10 10 units box\n"
               "create_atoms 3 single 11.3 12 10 units box\n"
               "pair_style meam\npair_coeff * * library.meam Cu NULL Cu Cu Cu\n" +
               excluded + "\nrun 0");
    return lammps.value("pe");
  };
  const double first = energy("neigh_modify exclude type 1 3");
  EXPECT_NEAR(first, energy("neigh_modify exclude type 2 3"), 1e-9);
  EXPECT_GT(std::abs(first - energy("")), 0.1);
}

TEST_F(MeamInPlace, AnEmptyParameterFileGetsAWarning)
{
  write_file("empty.meam", "# nothing\n\n");
  Instance lammps;
  make_bcc(lammps, 2, 2.9);
  lammps.run("pair_style meam\npair_coeff * * library.meam Cu empty.meam Cu");
  EXPECT_THAT(lammps.log(), HasSubstr("it is empty"));
}

TEST_F(MeamInPlace, ParametersThatGiveNoNumberAreNotTakenForAtomsThatCoincide)
{
  write_file("no-length.meam", "re(1,1) = 0\n");
  Instance lammps;
  make_bcc(lammps, 2, 2.9);
  EXPECT_THAT(
      lammps.error_of("pair_style meam\npair_coeff * * library.meam Cu no-length.meam Cu\nrun 0"),
      HasSubstr("Check the potential's parameters"));
}

TEST_F(MeamInPlace, ComputeTiFindsItByTheBundledName)
{
  Instance lammps;
  if (!lammps.has_style("compute", "ti")) GTEST_SKIP() << "no compute ti here";
  make_bcc(lammps, 2, 2.9);
  lammps.run(copper,
             "variable s equal 0.8\nvariable d equal 1.7\ncompute ti all ti meam 1 v_s v_d\n"
             "thermo_style custom pe c_ti\nrun 0");
  EXPECT_NEAR(lammps.value("c_ti"), lammps.value("pe") * 1.7 / 0.8, 1e-9);
}

}  // namespace martensite
