// SPDX-License-Identifier: GPL-2.0-or-later
// Heun's second force call: that it sees the whole force, and gives second order.

#include "core/dynamics/noise.h"
#include "support/systems.h"

namespace martensite {

namespace {

struct ForceField {
  const char *name, *needed_pair, *script;
};

std::ostream &operator<<(std::ostream &out, const ForceField &field)
{
  return out << field.name;
}

constexpr const char *lj_pairs = "pair_style lj/cut 4.5\npair_coeff * * 0.21 2.4\n";

const ForceField force_fields[] = {
    {"meam_spline", "meam/spline", "pair_style meam/spline\npair_coeff * * TiO.meam.spline Ti O"},
    {"bundled_meam_spline", "meam/spline",
     "suffix off\npair_style meam/spline\npair_coeff * * TiO.meam.spline Ti O\nsuffix on"},
    {"eam", "eam", "pair_style eam\npair_coeff * * Au_u3.eam"},
    {"meam", "meam", "pair_style meam\npair_coeff * * library.meam W NULL W W"},
    {"hybrid", "eam",
     "pair_style hybrid/overlay eam lj/cut 5.2\npair_coeff * * eam Au_u3.eam\n"
     "pair_coeff 1 2 lj/cut 0.11 2.5"},
    {"openmp", "lj/cut/omp", "pair_style lj/cut/omp 4.5\npair_coeff * * 0.21 2.4"},
    {"bonds_and_kspace", "lj/cut/coul/long",
     "pair_style lj/cut/coul/long 5.1\npair_coeff * * 0.21 2.4\nbond_style harmonic\n"
     "bond_coeff 1 0.8 2.7\nangle_style harmonic\nangle_coeff 1 1.3 80\nspecial_bonds lj/coul 1 1 "
     "1\n"
     "create_bonds single/bond 1 1 2\ncreate_bonds single/bond 1 2 3\n"
     "create_bonds single/angle 1 1 2 3\nvariable q atom 0.6*(id%2)-0.3\nset group all charge v_q\n"
     "kspace_style pppm 1e-4\nkspace_modify gewald 0.4 mesh 12 12 12"},
    {"post_force", "lj/cut",
     "group some id 1:128:3\nvariable f atom 0.4*sin(2*PI*y/ly)\nfix a all addforce v_f 0.1 0\n"
     "fix b all spring tether 1.7 5 6 7 0\nfix c some setforce NULL 0 NULL"},
    {"host_post_force", "lj/cut",
     "suffix off\nfix a all spring/self 1.7\nfix b all indent 0.7 sphere 6 6 6 2.5 units "
     "box\nsuffix on"},
    {"walls", "lj/cut",
     "change_box all z delta -2 1 boundary p p f units box\n"
     "fix a all wall/harmonic zlo EDGE 0.9 1 3.5 zhi EDGE 0.9 1 3.5"}};

void build(Instance &lammps, const ForceField &field)
{
  const std::string name = field.name;
  if (name == "openmp") lammps.run("package omp 2");
  if ((name == "bundled_meam_spline" || name == "meam") && lammps.uses_kokkos())
    lammps.run("package kokkos newton on neigh half");
  if (name == "bonds_and_kspace") lammps.run("atom_style full");
  lammps.run(
      "units metal\natom_modify map yes\nregion box block 0 13.2 0 13.2 0 13.2\ncreate_box 2 box",
      name == "bonds_and_kspace" ? "bond/types 1 angle/types 1 extra/bond/per/atom 2 "
                                   "extra/angle/per/atom 2 extra/special/per/atom 4"
                                 : "");
  lammps.create_atoms(mapped(bcc_sites(4, 4, 4), [](const Vec3 &site) { return 1.65 * site; }),
                      [](int id) { return id % 9 == 0 ? 2 : 1; });
  lammps.run(lj_pairs, field.script, "\nmass 1 48\nmass 2 31");
}

/// Heun's scheme by hand, with forces from `run 0` and thus from a fresh neighbour list.
ByAtom<Vec3> heun_by_hand(const ForceField &field, int steps, double kt, double damp)
{
  Instance lammps = Instance::serial();
  build(lammps, field);
  const auto forces_at = [&](const ByAtom<Vec3> &positions) {
    lammps.move_to(positions);
    lammps.run("run 0 post no");
    return lammps.vectors("f");
  };
  const auto h = [&](int id) { return damp * 0.001 / 1.0364269e-4 / (id % 9 == 0 ? 31 : 48); };

  ByAtom<Vec3> x = lammps.positions();
  for (int step = 1; step <= steps; ++step) {
    const ByAtom<Vec3> first = forces_at(x);
    ByAtom<Vec3> predicted;
    for (auto &[id, position] : x) {
      position += std::sqrt(2 * kt * h(id)) * normal_vector(77, Stream::atom, step, id);
      predicted[id] = position + h(id) * first.at(id);
    }
    for (const auto &[id, second] : forces_at(predicted))
      x[id] += 0.5 * h(id) * (first.at(id) + second);
  }
  return x;
}

class HeunForces : public testing::TestWithParam<ForceField> {};
INSTANTIATE_TEST_SUITE_P(Each, HeunForces, testing::ValuesIn(force_fields),
                         testing::PrintToStringParamName());

}  // namespace

TEST_P(HeunForces, BothStagesSeeTheWholeForce)
{
  if (!Instance().has_style("pair", GetParam().needed_pair)) GTEST_SKIP() << "not in this LAMMPS";
  const ByAtom<Vec3> expected = heun_by_hand(GetParam(), 6, 8.617343e-5 * 1100, 0.04);
  // With the thin skin every predictor outruns the list; with the thick one none does.
  for (const double skin : {0.01, 1.5}) {
    Instance lammps;
    build(lammps, GetParam());
    lammps.run("neighbor", skin, "bin\nfix 1 all langevin/overdamped 1100 1100 0.04 77\nrun 6");
    EXPECT_LT(largest_distance(lammps.positions(), expected), 1e-10) << skin;
  }
}

TEST(Heun, SeveralFixesAndOtherIntegratorsShareTheForces)
{
  const auto trajectory = [](const char *fixes) {
    Instance lammps;
    make_lj_crystal(lammps, 2);
    lammps.run("group a id <= 20\ngroup b id 21:40\ngroup ab union a b\ngroup c subtract all ab\n",
               fixes, "\nrun 20");
    return lammps.positions();
  };
  const ByAtom<Vec3> expected =
      trajectory("fix 3 c nve\nfix 1 ab langevin/overdamped 0.2 0.2 0.6 5");
  EXPECT_LT(largest_distance(trajectory("fix 1 a langevin/overdamped 0.2 0.2 0.6 5\n"
                                        "fix 2 b langevin/overdamped 0.2 0.2 0.6 5\nfix 3 c nve"),
                             expected),
            1e-12);
}

TEST(Heun, ReflectingWallsKeepBothStagesInside)
{
  Instance lammps;
  make_gas(lammps, "boundary p p f", 200, 4.0);
  lammps.run("mass 1 2.5\npair_style soft 0.5\npair_coeff * * 0.4\nneighbor 0 bin\n"
             "fix wall all wall/reflect zlo EDGE zhi EDGE\n"
             "fix 1 all langevin/overdamped 2 2 3 5\nrun 100");
  EXPECT_EQ(lammps.positions().size(), 200U);
}

TEST(Heun, DynamicGroupMovesOnlyItsMembers)
{
  Instance lammps;
  make_gas(lammps, "units lj", 200, 10.0);
  const ByAtom<Vec3> before = lammps.positions();
  lammps.run("mass 1 2.5\nregion low block INF 5 INF INF INF INF units box\n"
             "group low dynamic all region low every 1\nfix push all addforce 4 0 0\n"
             "fix 1 low langevin/overdamped 0 0 5 1\nrun 150");
  // Each atom drifts by 0.04 a step until it has left the region.
  for (const auto &[id, position] : lammps.positions()) {
    const double start = before.at(id)[0];
    EXPECT_NEAR(position[0], start > 5 ? start : start + 0.04 * std::ceil((5 - start) / 0.04),
                1e-9);
  }
}

TEST(Heun, OutputBelongsToTheFinalPositions)
{
  Instance lammps;
  make_titanium(lammps, 4);
  lammps.run(
      "fix 1 all npt/piola 1400 1400 0.2 5\nthermo_style custom step pe pxy f_1[11]\nrun 15");
  const Vec3 output{{lammps.value("pe"), lammps.value("pxy"), lammps.value("f_1[11]")}};
  const ByAtom<Vec3> forces = lammps.vectors("f");
  lammps.run("run 0");
  EXPECT_TRUE(
      close({{lammps.value("pe"), lammps.value("pxy"), lammps.value("f_1[11]")}}, output, 1e-7));
  EXPECT_LT(largest_distance(lammps.vectors("f"), forces), 1e-11);
}

TEST(Heun, ErrorOfAnAtomFallsAsTheStepSquared)
{
  const auto error = [](const char *scheme, int steps) {
    Instance lammps;
    make_gas(lammps, "units lj", 4, 10.0);
    const Vec3 rest = lammps.positions().at(2);
    lammps.run("mass 1 2.5\n", host_spring(7),
               "\ndisplace_atoms all move 0.9 0 0 units box\n"
               "timestep",
               0.6 / steps, "\nfix 1 all langevin/overdamped 0 0 0.8 1 scheme", scheme, "\nrun",
               steps);
    return lammps.positions().at(2)[0] - rest[0] - 0.9 * std::exp(-7 * 0.8 / 2.5 * 0.6);
  };
  EXPECT_NEAR(error("heun", 40) / error("heun", 80), 4.0, 0.1);
  EXPECT_NEAR(error("euler", 40) / error("euler", 80), 2.0, 0.05);
}

TEST(Heun, ErrorOfAtomsAndBoxTogetherFallsAsTheStepSquared)
{
  const auto solve = [](int steps) {
    Instance lammps;
    make_lj_crystal(lammps, 2);
    lammps.move_to(jittered(lammps.positions(), 0.03, 63));
    lammps.run("timestep", 0.04 / steps,
               "\nfix 1 all npt/piola 0 0 0.3 1 viscosity 2.5 stress xy 0 2.5 stress zz -1 -2 "
               "pressure 0.5 3 strain yz 0 0.02\nrun",
               steps);
    return std::pair{lammps.matrix("1", 1), lammps.positions()};
  };
  const auto coarse = solve(40), medium = solve(80), fine = solve(160);
  EXPECT_NEAR(distance(coarse.first, medium.first) / distance(medium.first, fine.first), 4.0, 0.2);
  EXPECT_NEAR(largest_distance(coarse.second, medium.second) /
                  largest_distance(medium.second, fine.second),
              4.0, 0.2);
}

}  // namespace martensite
