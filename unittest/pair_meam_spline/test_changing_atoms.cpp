// SPDX-License-Identifier: GPL-2.0-or-later
// The fast forms beside styles that add, remove, retype or exclude atoms within a step.

#include "support/systems.h"

namespace martensite {

namespace {

struct Company {
  const char *name, *needed_fix, *script;
  /// A formula that is positive only if the script has had its effect.
  const char *effect;
  bool serial_only = false;
  const char *atom_style = "atomic", *pair_style = "meam/spline";
};

std::ostream &operator<<(std::ostream &out, const Company &company)
{
  return out << company.name;
}

const Company companies[] = {
    {"gcmc_that_should_refuse", "gcmc",
     "fix 1 all gcmc 1 8 0 1 29494 1400 -4.0 0.1 full_energy\nrun 4", "f_1[5]"},
    {"gcmc_that_deletes_and_moves", "gcmc",
     "fix 1 all gcmc 1 8 4 1 29494 1400 -7.5 0.1 full_energy\nrun 4", "f_1[6]*f_1[2]"},
    {"widom", "widom",
     "delete_atoms region half\nfix 1 all widom 1 6 1 29494 9000 full_energy\nrun 3", "f_1[2]"},
    {"atom_swap", "atom/swap", "fix 1 all atom/swap 1 6 29494 9000 ke no types 1 2\nrun 4",
     "f_1[2]"},
    {"sgcmc", "sgcmc", "replicate 2 2 2\nfix 1 all sgcmc 1 0.02 200000 0 randseed 7\nrun 2",
     "f_1[1]", true},
    {"deposit", "deposit",
     "delete_atoms region half\nfix 1 all deposit 3 2 1 29494 region half near 2\nrun 4", "f_1"},
    {"evaporate", "evaporate", "fix 1 all evaporate 1 2 half 29494\nrun 4", "f_1"},
    {"deposit_and_evaporate_in_one_step", "deposit",
     "fix 1 all evaporate 1 1 half 29494\nfix 2 all deposit 9 1 1 7 region half near 1.5 "
     "attempt 99\nrun 4",
     "f_1*f_2"},
    {"excluded_types_in_a_minimization", "nve", "neigh_modify exclude type 1 2\nminimize 0 0 8 80",
     "step"},
    {"excluded_group_that_changes", "nve",
     "group some id < 20\nneigh_modify exclude group some all\nrun 0\ngroup some id 40:50\n"
     "neigh_modify check no\nrun 1 pre no",
     "step"},
    {"excluded_molecules", "nve",
     "fix m all property/atom mol ghost yes\nvariable m atom 1+id%3\nset group all mol v_m\n"
     "group some id < 90\nneigh_modify exclude molecule/intra some\nrun 1",
     "step"},
    {"special_bonds", "nve",
     "bond_style zero\nbond_coeff *\ncreate_bonds single/bond 1 1 2\n"
     "create_bonds single/bond 1 2 3\nrun 1",
     "bonds", false, "bond"},
    {"gcmc_under_hybrid", "gcmc",
     "pair_coeff * * lj/cut 0.02 2.2\nfix 1 all gcmc 1 8 0 1 29494 1400 -9.5 0.1 full_energy\n"
     "run 4",
     "f_1[6]", false, "atomic", "hybrid/overlay meam/spline lj/cut 4"}};

struct Outcome {
  ByAtom<Vec3> positions, forces;
  double energy, effect;
};

Outcome outcome_of(const Company &company, bool bundled)
{
  Instance lammps;
  // The bundled style needs these. Ours gets them too, since they change the order of the atoms.
  if (lammps.uses_kokkos()) lammps.run("package kokkos newton on neigh half sort no comm no");
  const bool bonded = std::string(company.atom_style) != "atomic";
  const bool hybrid = std::string(company.pair_style) != "meam/spline";
  lammps.run("units metal\natom_style", company.atom_style,
             "\natom_modify map yes sort 0 0\nregion box block 0 13.3 0 13.3 0 13.3\n"
             "region half block 0 13.3 0 13.3 0 6\ncreate_box 2 box",
             bonded ? "bond/types 1 extra/bond/per/atom 2 extra/special/per/atom 4" : "");
  const auto place = [](const Vec3 &site) { return 1.6625 * site + Vec3{{0.5, 0.5, 0.5}}; };
  lammps.create_atoms(jittered(mapped(bcc_sites(4, 4, 4), place), 0.15, 3),
                      [](int id) { return id % 9 == 0 ? 2 : 1; });
  std::string style = company.pair_style;
  // Kokkos insists on its own hybrid, even where the suffix is off.
  if (hybrid && bundled && lammps.uses_kokkos()) style.insert(style.find(' '), "/kk");
  lammps.run("mass * 40\n", bundled ? "suffix off" : "", "\npair_style", style,
             "\nsuffix on\npair_coeff * *", hybrid ? "meam/spline" : "", "TiO.meam.spline Ti O\n",
             company.script);
  return {lammps.positions(), lammps.vectors("f"), lammps.value("pe"),
          std::abs(lammps.value(company.effect))};
}

class MeamSplineBeside : public testing::TestWithParam<Company> {};
INSTANTIATE_TEST_SUITE_P(Each, MeamSplineBeside, testing::ValuesIn(companies),
                         testing::PrintToStringParamName());

}  // namespace

TEST_P(MeamSplineBeside, GivesWhatTheBundledStyleGives)
{
  const Company &company = GetParam();
  if (!Instance().has_style("fix", company.needed_fix) ||
      !Instance().has_style("atom", company.atom_style))
    GTEST_SKIP() << "not in this LAMMPS";
  if (company.serial_only && world_size() > 1) GTEST_SKIP() << "LAMMPS runs it on one rank only";

  const Outcome ours = outcome_of(company, false), bundled = outcome_of(company, true);
  EXPECT_GT(bundled.effect, 0.0);
  EXPECT_NEAR(ours.effect, bundled.effect, 1e-8 * bundled.effect);
  EXPECT_NEAR(ours.energy, bundled.energy, 1e-8);
  ASSERT_EQ(ours.positions.size(), bundled.positions.size());
  EXPECT_LT(largest_distance(ours.positions, bundled.positions), 1e-9);
  EXPECT_LT(largest_distance(ours.forces, bundled.forces), 1e-8);
}

}  // namespace martensite
