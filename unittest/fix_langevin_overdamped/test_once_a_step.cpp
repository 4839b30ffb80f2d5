// SPDX-License-Identifier: GPL-2.0-or-later
// Styles that keep a value for a step, or act once in it, beside the stages of ours.

#include "support/systems.h"

namespace martensite {

using testing::AllOf;
using testing::HasSubstr;

namespace {

/// Springs on four layers of atoms. If `stirred`, atoms migrate and change their order between any
/// two force calls; if not, they never do.
ByAtom<Vec3> layers_on_springs(Instance &lammps, const std::string &scheme, bool stirred)
{
  make_titanium(lammps, 4);
  lammps.run(stirred ? "neigh_modify check no\natom_modify sort 1 2.0" : "atom_modify sort 0 0",
             "\nsuffix off\nvariable layer atom ceil(id/32)\n"
             "compute layer all chunk/atom v_layer nchunk once\n"
             "compute centre all com/chunk layer\nfix hold all spring/chunk 1.3 layer centre");
  // The temperature asks for the chunks before the atoms move.
  lammps.run("suffix on\nvariable T equal 700+0*c_centre[1][1]\n"
             "fix 1 all langevin/overdamped v_T 0 0.1 3 scheme",
             scheme, "\nrun 30");
  return lammps.positions();
}

class OnceAStep : public testing::TestWithParam<const char *> {};
INSTANTIATE_TEST_SUITE_P(Scheme, OnceAStep, each_scheme());

}  // namespace

TEST_P(OnceAStep, SpringsOnChunksFollowTheirAtoms)
{
  Instance stirred, still = Instance::serial();
  EXPECT_LT(largest_distance(layers_on_springs(stirred, GetParam(), true),
                             layers_on_springs(still, GetParam(), false)),
            1e-9);
}

TEST_P(OnceAStep, ChunksThatAForceUsesAreOutputForTheFinalPositions)
{
  Instance lammps;
  make_titanium(lammps, 4);
  lammps.run("change_box all ortho\nsuffix off\n"
             "compute bin all chunk/atom bin/1d x lower 0.1 units box nchunk once\n"
             "variable push atom 1e-4*c_bin\nfix push all addforce v_push 0 0\nsuffix on\n"
             "neigh_modify check no\nfix 1 all langevin/overdamped 1400 1400 0.1 3 scheme",
             GetParam(),
             "\nvariable wrong atom c_bin!=floor(x/0.1)+1\ncompute wrong all reduce sum v_wrong\n"
             "thermo_style custom step c_wrong\nrun 5");
  EXPECT_EQ(lammps.value("c_wrong"), 0.0);
}

TEST(HeunBeside, FixPairRecordsTheFinalPositions)
{
  const auto recorded = [](Instance &lammps, const char *run) {
    lammps.run(run);
    return lammps.value("c_sum");
  };
  Instance lammps;
  make_bcc(lammps, 4);
  lammps.run("suffix off\npair_style eam\npair_coeff * * Au_u3.eam\nfix rho all pair 1 eam rho 0\n"
             "suffix on\ncompute sum all reduce sumsq f_rho\nthermo_style custom step c_sum\n"
             "fix 1 all langevin/overdamped 1400 1400 0.1 3");
  const double during = recorded(lammps, "run 4");
  EXPECT_NEAR(during, recorded(lammps, "reset_timestep 0\nrun 0"), 1e-12 * during);
}

TEST(HeunBeside, MonteCarloInAForceCallActsOnce)
{
  if (!Instance().has_style("fix", "sgcmc") || world_size() > 1)
    GTEST_SKIP() << "it needs the MC package and one rank";
  const auto attempts = [](const char *scheme) {
    Instance lammps;
    if (lammps.uses_kokkos()) lammps.run("package kokkos newton on neigh half");
    make_bcc(lammps, 4, titanium_a0, 2);
    // With no difference between the types, each attempt succeeds and leaves its trace.
    lammps.run("change_box all ortho\nsuffix off\n"
               "pair_style lj/cut 3\npair_coeff * * 0.1 2.5\nsuffix on\n"
               "fix 2 all sgcmc 1 0.1 900 0 randseed 7\nvariable code atom type*id\n"
               "compute code all reduce sum v_code\nthermo_style custom step c_code\n"
               "atom_modify sort 0 0\nfix 1 all langevin/overdamped 0 0 0.01 3 scheme",
               scheme, "\nrun 3");
    return lammps.value("c_code");
  };
  EXPECT_EQ(attempts("heun"), attempts("euler"));
}

TEST(OtherConstraints, ThoseOfOrdinaryDynamicsAreRefusedByName)
{
  Instance lammps;
  if (!lammps.has_style("fix", "shake")) GTEST_SKIP() << "no RIGID package";
  lammps.run("atom_style bond\nregion box block 0 9 0 9 0 9\n"
             "create_box 1 box bond/types 1 extra/bond/per/atom 1 extra/special/per/atom 1");
  lammps.create_atoms({{1, {{1, 1, 1}}}, {2, {{2.2, 1, 1}}}});
  lammps.run("mass 1 2\npair_style zero 2\npair_coeff * *\nbond_style harmonic\n"
             "bond_coeff 1 3 1.2\ncreate_bonds single/bond 1 1 2\nfix 2 all shake 1e-4 9 0 b 1\n"
             "fix 1 all langevin/overdamped 0.1 0.1 0.6 7 scheme lm");
  EXPECT_THAT(lammps.error_of("run 1"), AllOf(HasSubstr("(shake)"), HasSubstr("stiff bonds")));
}

TEST(OtherConstraints, ThoseThatLeaveTheNoiseGetAWarning)
{
  const auto log_of = [](const char *group) {
    Instance lammps;
    make_lj_crystal(lammps, 2);
    lammps.run("group held id < 9\ngroup rest subtract all held\nfix 2 held setforce 0 0 0\nfix 1",
               group, "langevin/overdamped 0.1 0.1 0.6 7\nrun 0");
    return lammps.log();
  };
  EXPECT_THAT(log_of("all"), HasSubstr("does not hold atoms against the noise"));
  EXPECT_THAT(log_of("rest"), testing::Not(HasSubstr("does not hold")));
}

}  // namespace martensite
