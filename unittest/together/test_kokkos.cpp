// SPDX-License-Identifier: GPL-2.0-or-later
// What only the Kokkos forms promise.

#include "support/systems.h"

#include <cstdlib>
#include <filesystem>

namespace martensite {

using testing::HasSubstr;

namespace {

/// A host style with per-atom data makes LAMMPS sort on the host. On a device, that of 4 Feb 2025
/// then aborts in a triclinic box, with any integrator.
constexpr const char *sort_on_host_if_safe =
    "\nif $(version)<20260000 then 'atom_modify sort 0 0'\n";

}  // namespace

TEST(Kokkos, EverySuffixFollowsTheCpuForms)
{
  const auto rows = [](Instance &lammps, const std::string &suffix,
                       const std::string &pair_suffix) {
    make_bcc(lammps, 4);
    lammps.run("suffix off\npair_style meam/spline" + pair_suffix,
               "\npair_coeff * * Ti.meam.spline Ti\nneighbor 0.4 bin\n"
               "compute v all bcc/hcp/variant" +
                   suffix,
               "\nfix 1 all npt/piola" + suffix, "1400 1400 0.2 5\nrun 10\nunfix 1\n",
               "fix 1 all langevin/overdamped" + suffix, "900 900 0.2 6 scheme lm\nrun 10");
    return variant_rows(lammps);
  };
  Instance cpu = Instance::serial();
  const ByAtom<Row> expected = rows(cpu, "", "");
  const std::pair<const char *, const char *> mixes[] = {{"/kk", "/kk"},
                                                         {"/kk/device", "/kk/device"},
                                                         {"/kk/host", "/kk/host"},
                                                         {"", "/kk"},
                                                         {"/kk", ""},
                                                         {"/kk", "/opt"}};
  for (const auto &[suffix, pair_suffix] : mixes) {
    Instance lammps;
    lammps.run("package kokkos newton on neigh half");
    EXPECT_LT(largest_distance(rows(lammps, suffix, pair_suffix), expected), 1e-9)
        << suffix << " with meam/spline" << pair_suffix;
  }
}

TEST(Kokkos, WhatRunsOnTheHostInsideAStepSeesTheAtomsAsTheyAre)
{
  const auto outcome = [](Instance &lammps, const std::string &script) {
    make_titanium(lammps, 5);
    lammps.run("neighbor 0.4 bin\natom_modify sort 3 3.0\nregion low block INF INF INF INF INF 8 "
               "units box\n"
               "suffix off\ncompute msd all msd\nvariable fits equal 1+0*step\nsuffix on\n",
               sort_on_host_if_safe, script, "\nrun 40");
    return lammps.positions();
  };
  for (const char *script :
       {"variable T equal 1400/(1+20*c_msd[4])\nfix 1 all langevin/overdamped v_T 0 0.1 5",
        "variable T equal 700+40*count(all,low)/v_fits\nvariable U equal v_T/9\nfix 1 all "
        "langevin/overdamped v_U 0 0.3 5 scheme lm",
        "variable P equal 1e5*c_msd[4]\nfix 1 all npt/piola 900 900 0.1 5 pressure v_P 0",
        "variable F equal 1+c_msd[4]/9\nfix 1 all npt/piola 900 900 0.3 5 scheme lm strain xx v_F "
        "0",
        // The host changes the integer arrays in the middle of the run.
        "group some dynamic all region low every 1\nfix 1 some langevin/overdamped 1400 1400 0.1 5",
        "fix 1 all npt/piola 900 900 auto 5 scheme lm",
        // These read a virial that the fix would otherwise fetch late.
        "compute w all pressure NULL virial\nvariable T equal 900+c_w/100\n"
        "fix 1 all npt/piola v_T 0 0.3 5 scheme lm",
        "compute w all pressure NULL virial\nfix w all ave/time 2 3 6 c_w\n"
        "variable T equal 900+f_w/100\nfix 1 all npt/piola 900 900 0.3 5 scheme lm\nrun 6\n"
        "unfix 1\nfix 1 all langevin/overdamped $(v_T) $(v_T) 0.3 5 scheme lm\nunfix w"}) {
    Instance cpu = Instance::serial(), lammps;
    lammps.run("package kokkos newton off neigh full comm device sort device");
    EXPECT_LT(largest_distance(outcome(lammps, script), outcome(cpu, script)), 1e-8) << script;
  }
}

TEST(Kokkos, TheComputeSeesAGroupThatTheHostHasChanged)
{
  Instance lammps;
  make_titanium(lammps, 4);
  lammps.run("group some id <= 40\ncompute v some bcc/hcp/variant\nrun 0\ngroup some id 41:50");
  // A run would bring every array up to date.
  const ByAtom<Row> rows = lammps.per_atom("v");
  EXPECT_EQ(rows.at(45)[0], 0);
  EXPECT_EQ(rows.at(55)[0], -1);
}

TEST(Kokkos, TheCheckForGpuOwnersPasses)
{
  Instance lammps;
  // Some LAMMPS forget a plugin at `clear`, unless it is on this path.
  setenv("LAMMPS_PLUGIN_PATH", std::filesystem::path(place_of(PLUGIN_FILE)).parent_path().c_str(),
         1);
  lammps.run("include '" + place_of(EXAMPLES_FOLDER) + "/09-check-kokkos/check.lmp'");
  unsetenv("LAMMPS_PLUGIN_PATH");
  EXPECT_THAT(lammps.log(), HasSubstr("\nPASSED"));
}

TEST(Kokkos, ItsFormsRefuseToRunWithoutIt)
{
  for (const char *style : {"fix 1 all npt/piola/kk 1 1 1 1", "compute v all bcc/hcp/variant/kk",
                            "fix 1 all langevin/overdamped/kk 1 1 1 1", "pair_style meam/spline/kk",
                            "pair_style meam/mixed/kk"}) {
    Instance lammps = Instance::serial();
    make_bcc(lammps, 4);
    EXPECT_THAT(lammps.error_of(style), HasSubstr("-k on"));
  }
}

}  // namespace martensite
