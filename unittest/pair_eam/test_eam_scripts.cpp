// SPDX-License-Identifier: GPL-2.0-or-later
// A script for a bundled EAM style runs under -sf mixed, and gives the same.

#include "pair_eam/samples.h"

#include <fstream>

namespace martensite {

using testing::HasSubstr;

namespace {

struct EamScript {
  const char *name;
  /// Why the bundled style has to do it, or nothing.
  const char *reason;
  /// They follow the pair style of eam_alloy, and may replace it.
  const char *commands;
  const char *result = "pe";
  /// The kind and name of a style that not every LAMMPS has.
  std::array<const char *, 2> needs = {"fix", "nve"};
  const char *before = "";
};

const EamScript eam_scripts[] = {
    {"newton_off", "newton is off", "", "pe", {"fix", "nve"}, "newton off"},
    {"real_units",
     "",
     "pair_style eam\npair_coeff 1 1 Cu_u3.eam\npair_coeff 2 2 Ni_u3.eam",
     "pe",
     {"fix", "nve"},
     "units real"},
    {"real_units_of_an_alloy", "", "", "pe", {"fix", "nve"}, "units real"},
    {"molecular", "", "", "pe", {"atom", "bond"}, "atom_style bond"},
    {"null_type", "",
     "pair_style hybrid eam/alloy lj/cut 4.1\npair_coeff * * eam/alloy CuNi.eam.alloy NULL Ni\n"
     "pair_coeff 1 * lj/cut 0.3 2.2"},
    {"two_under_hybrid", "",
     "pair_style hybrid eam eam/fs morse 4.5\npair_coeff * * eam/fs Fe_mm.eam.fs Fe NULL\n"
     "pair_coeff 2 2 eam Ni_u3.eam\npair_coeff 1 2 morse 0.3 1.4 2.7"},
    {"overlay", "",
     "pair_style hybrid/scaled 0.7 lj/cut 7.5 1.3 eam/alloy\npair_coeff * * lj/cut 0.02 2.3\n"
     "pair_coeff * * eam/alloy CuNi.eam.alloy Cu Ni\ncompute c all pair eam/alloy",
     "c_c"},
    {"hybrid_with_newton_off",
     "newton is off",
     "pair_style hybrid lj/cut 4.1 eam/alloy\npair_coeff * * eam/alloy CuNi.eam.alloy NULL Ni\n"
     "pair_coeff 1 * lj/cut 0.3 2.2",
     "pe",
     {"fix", "nve"},
     "newton off"},
    {"exclusions", "",
     "group some id 1:128:3\nneigh_modify exclude type 1 1 exclude group some some"},
    {"new_coefficients", "", "run 2\npair_coeff * * CoAl.eam.alloy Al Co"},
    {"respa", "", "run_style respa 2 2"},
    {"barostat", "", "unfix 1\nfix 1 all nph tri 0 0 0.1 ptemp 300", "vol"},
    {"centroid_stress", "",
     "compute s all centroid/stress/atom NULL virial\ncompute c all reduce max c_s[7]", "c_c"},
    {"densities", "", "fix p all pair 1 eam/alloy rho 0 fp 0\ncompute c all reduce sumsq f_p[*]",
     "c_c[1]*c_c[2]"},
    {"adapt", "of fix adapt",
     "variable s equal 1-0.02*step\nfix a all adapt 1 pair eam/alloy scale 1 * v_s"},
    {"pair_local", "of compute pair/local",
     "compute l all pair/local eng force\ncompute c all reduce sum c_l[*] inputs local", "c_c[1]"},
    {"group_group", "of compute group/group",
     "group one type 1\ngroup two type 2\ncompute c one group/group two", "c_c"},
    {"atom_swap", "", "fix s all atom/swap 2 8 7 900 types 1 2", "f_s[2]", {"fix", "atom/swap"}},
    {"gcmc", "", "fix g all gcmc 2 3 3 1 7 900 -2 0.2", "atoms", {"fix", "gcmc"}},
    {"sgcmc",
     "of fix sgcmc",
     "pair_style eam\npair_coeff 1 1 Cu_u3.eam\npair_coeff 2 2 Ni_u3.eam\nrun 1\n"
     "fix s all sgcmc 2 0.05 900 0.9",
     "f_s[1]",
     {"fix", "sgcmc"}},
};

std::ostream &operator<<(std::ostream &out, const EamScript &script)
{
  return out << script.name;
}

class EamScripts : public EamTest, public testing::WithParamInterface<EamScript> {};

}  // namespace

TEST_P(EamScripts, GiveWhatTheBundledStyleGives)
{
  const EamScript &script = GetParam();
  // Monte Carlo depends on the number of ranks.
  Instance plain({}, MPI_COMM_WORLD), ours = with_mixed();
  if (!plain.has_style(script.needs[0], script.needs[1])) GTEST_SKIP() << "no " << script.needs[1];
  const bool is_sgcmc = script.needs[1] == std::string("sgcmc");
  for (Instance *lammps : {&plain, &ours}) {
    make_shaken(*lammps, eam_alloy, is_sgcmc ? 14 : 4, 1.0, script.before);
    // That fix takes no tilted box, and no small one.
    if (is_sgcmc) lammps->run("change_box all xy final 0 xz final 0 ortho");
    lammps->run(eam_alloy.forces, "fix 1 all nve\nneighbor 0.4 bin\n", script.commands,
                "\nvariable result equal", script.result,
                "\nthermo_style custom pe press v_result\nrun 3\nrun 3");
  }
  EXPECT_LT(relative_error(ours.vectors("f"), plain.vectors("f")), 1e-4);
  for (const char *quantity : {"pe", "press", "v_result"}) {
    const double wanted = plain.value(quantity);
    EXPECT_NE(wanted, 0.0) << quantity;
    EXPECT_NEAR(ours.value(quantity), wanted, 1e-4 * std::abs(wanted)) << quantity;
  }

  const std::string log = ours.log();
  EXPECT_EQ(log.find("leaves the work"), log.rfind("leaves the work"));
  if (*script.reason == '\0')
    EXPECT_EQ(log.find("leaves the work"), std::string::npos);
  else
    EXPECT_THAT(log, HasSubstr(std::string("because ") + script.reason));
}

INSTANTIATE_TEST_SUITE_P(Each, EamScripts, testing::ValuesIn(eam_scripts),
                         [](const auto &info) { return info.param.name; });

using EamInPlace = EamTest;

TEST_F(EamInPlace, ARestartFileOpensWithEitherStyle)
{
  Instance ours = with_mixed();
  make_shaken(ours, eam_alloy, 3);
  ours.run(eam_alloy.forces, "fix 1 all nve\nrun 5\nwrite_restart eam.restart\nrun 5");
  Instance plain({}, MPI_COMM_WORLD), again = with_mixed();
  for (Instance *later : {&plain, &again}) {
    later->run("read_restart eam.restart\n", eam_alloy.forces, "fix 1 all nve\nrun 5");
    EXPECT_LT(largest_distance(later->positions(), ours.positions()), 1e-6);
  }
}

TEST_F(EamInPlace, ItIsFastAgainOnceTheObstacleIsGone)
{
  Instance ours = with_mixed();
  make_shaken(ours, eam_alloy, 3);
  ours.run(eam_alloy.forces, "compute l all pair/local force\nrun 1");
  const ByAtom<Vec3> bundled = ours.vectors("f");
  ours.run("uncompute l\nrun 1");
  EXPECT_THAT(relative_error(ours.vectors("f"), bundled),
              testing::AllOf(testing::Gt(1e-8), testing::Lt(1e-4)));
}

TEST_F(EamInPlace, PairWriteGivesThePairTerm)
{
  // With no neighbour in range, the bundled style adds no share of an embedding energy to it.
  const auto table = [](Instance &lammps, const std::string &file) {
    make_shaken(lammps, eam_alloy, 2, 4.0);
    std::remove(file.c_str());
    lammps.run(eam_alloy.forces, "run 0\npair_write 1 2 7 r 1.9 4.3", file, "T");
    std::ifstream written(file);
    for (std::string word; written >> word && word != "4.3";) {
    }
    return std::vector<double>(std::istream_iterator<double>(written), {});
  };
  Instance plain = Instance::serial({}), ours = Instance::serial({"-sf", "mixed"});
  const std::vector<double> wanted = table(plain, std::to_string(world_rank()) + "-bundled.table");
  ASSERT_EQ(wanted.size(), 28);
  EXPECT_THAT(table(ours, std::to_string(world_rank()) + "-mixed.table"),
              testing::Pointwise(testing::DoubleNear(1e-10), wanted));
}

}  // namespace martensite
