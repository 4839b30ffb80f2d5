// SPDX-License-Identifier: GPL-2.0-or-later
// The /mixed forms of EAM give the bundled styles' forces, energy and virial.

#include "pair_eam/samples.h"

namespace martensite {

using testing::HasSubstr;
using testing::Not;

namespace {

using Eam = EamTest;

/// One step, with nothing to move the atoms. A run of no steps would use doubles.
Results one_step(Instance &lammps, const std::string &forces)
{
  lammps.run("neighbor 0.7 bin\n", forces);
  return measure(lammps, 1);
}

void expect_as_bundled(const Results &ours, const Results &bundled)
{
  double energy = 1.0, virial = 1.0;
  for (const auto &[id, row] : bundled.energies) energy = std::max(energy, std::abs(row[0]));
  for (const auto &[id, row] : bundled.virials) virial = std::max(virial, std::abs(row[0]));
  EXPECT_LT(relative_error(ours.forces, bundled.forces), 1e-4);
  // The box is so far out that an image's position is rounded by 10^-12 A.
  EXPECT_LT(largest_distance(ours.energies, bundled.energies), 1e-9 * energy);
  EXPECT_NEAR(ours.totals.at(0)[0], bundled.totals.at(0)[0], 1e-9 * energy);
  EXPECT_LT(largest_distance(ours.virials, bundled.virials), 1e-8 * virial);
  EXPECT_LT(largest_distance(ours.totals, bundled.totals), 1e-4 * virial);
}

/// A Morse pair and a square root, with `gauge` times the density moved from one to the other.
/// That changes no force.
std::string write_gauged(double gauge)
{
  std::string content = "\n\n\n1 X\n3000 0.02 2001 0.0025 5\n26 55.8 2.87 bcc\n";
  const auto tail = [](double r) { return std::pow(1.0 - r / 5.0, 3); };
  const auto density = [&](double r) { return 40.0 * std::exp(-0.7 * r) * tail(r); };
  for (int n = 0; n < 3000; ++n) content += text(gauge * 0.02 * n - std::sqrt(0.02 * n), "\n");
  for (int n = 0; n <= 2000; ++n) content += text(density(0.0025 * n), "\n");
  for (int n = 0; n <= 2000; ++n) {
    const double r = 0.0025 * n, decay = std::exp(-1.4 * (r - 2.6));
    content += text(r * (3.0 * decay * (decay - 2.0) * tail(r) - 2.0 * gauge * density(r)), "\n");
  }
  write_file("gauged.eam.alloy", content);
  return "pair_style eam/alloy\npair_coeff * * gauged.eam.alloy X\n";
}

}  // namespace

TEST_F(Eam, EachFormatAgreesWithEachInstructionSet)
{
  const std::vector<std::string> sets = instruction_sets();
  for (const EamSample &sample : {eam_iron, eam_by_pair, eam_alloy, eam_singles}) {
    Instance plain = Instance::serial({});
    make_shaken(plain, sample, 4);
    const Results bundled = one_step(plain, sample.forces);
    for (const std::string &set : sets) {
      SCOPED_TRACE(text(sample.forces, set));
      setenv("MARTENSITE_SIMD", set.c_str(), 1);
      Instance ours = with_mixed();
      make_shaken(ours, sample, 4);
      const Results found = one_step(ours, sample.forces);
      expect_as_bundled(found, bundled);
      EXPECT_GT(relative_error(found.forces, bundled.forces), 1e-8) << "these are not floats";
      EXPECT_THAT(ours.log(), HasSubstr("/mixed uses " + set));
    }
  }
}

TEST_F(Eam, AnAtomMeetsItsOwnImagesAndADensityLeavesItsTable)
{
  for (const auto &[cells, squeeze] : {std::pair{1, 1.0}, {2, 1.4}, {3, 0.6}}) {
    SCOPED_TRACE(cells);
    Instance plain = Instance::serial({}), ours = with_mixed();
    make_shaken(plain, eam_singles, cells, squeeze);
    make_shaken(ours, eam_singles, cells, squeeze);
    expect_as_bundled(one_step(ours, eam_singles.forces), one_step(plain, eam_singles.forces));
    EXPECT_EQ(ours.log().find("rhomax") != std::string::npos, squeeze < 1.0);
  }
}

TEST_F(Eam, NoPairIsLostAsAMeltMoves)
{
  for (const char *lists :
       {"neighbor 2 bin", "neighbor 0.3 bin", "neighbor 0 bin",
        "neighbor 1.5 bin\nneigh_modify every 5 check no\natom_modify sort 5 2"}) {
    SCOPED_TRACE(lists);
    setenv("MARTENSITE_THREADS", lists[9] == '2' ? "3" : "1", 1);
    Instance ours = with_mixed(), plain = Instance::serial({});
    make_shaken(ours, eam_alloy, 4, 1.05);
    make_shaken(plain, eam_alloy, 4, 1.05);
    plain.run(eam_alloy.forces);
    ours.run(eam_alloy.forces, lists,
             "\nvelocity all create 6000 3 loop geom\nfix 1 all nve\ntimestep 0.002\nrun 1");
    for (int turn = 0; turn < 12; ++turn) {
      ours.run("run 7 pre no post no");
      plain.move_to(ours.positions());
      plain.run("run 0 post no");
      EXPECT_LT(relative_error(ours.vectors("f"), plain.vectors("f")), 1e-4) << turn;
      EXPECT_NEAR(ours.value("pe"), plain.value("pe"), 1e-7) << turn;
    }
  }
}

TEST_F(Eam, ARankMayHaveNoAtoms)
{
  Instance plain = Instance::serial({}), ours = with_mixed();
  for (Instance *lammps : {&plain, &ours}) {
    lammps->run("units metal\nregion box block 0 200 0 30 0 30\ncreate_box 1 box\n"
                "create_atoms 1 single 20 9 9\ncreate_atoms 1 single 22.3 9.5 9\n",
                eam_iron.forces,
                "fix 1 all nve\ncompute s all stress/atom NULL virial\n"
                "compute sum all reduce sum c_s[1]\nfix mean all ave/time 1 4 4 c_sum\nrun 4");
  }
  EXPECT_NEAR(ours.value("f_mean") / plain.value("f_mean"), 1.0, 1e-6);
}

TEST_F(Eam, OutputDoesNotChangeTheTrajectory)
{
  const auto end = [](const char *output) {
    Instance lammps = with_mixed();
    make_shaken(lammps, eam_alloy, 3);
    lammps.run(eam_alloy.forces, "velocity all create 900 3 loop geom\nfix 1 all nve\n", output,
               "\nrun 30");
    return lammps.positions();
  };
  EXPECT_EQ(largest_distance(end(""), end("compute e all pe/atom\ncompute sum all reduce sum c_e\n"
                                          "thermo_style custom pe press c_sum\nthermo 3")),
            0.0);
}

TEST_F(Eam, TheEnergyDriftsNoMoreThanInTheBundledStyle)
{
  // The two runs stay on one trajectory for this long, so they have the same error of integration.
  const auto drift = [](Instance &lammps) {
    make_shaken(lammps, eam_iron, 3);
    lammps.run(eam_iron.forces, "fix 1 all nve\ntimestep 0.0005\nrun 0");
    const double start = lammps.value("etotal");
    lammps.run("run 600");
    return lammps.value("etotal") - start;
  };
  Instance plain = Instance::serial({}), ours = with_mixed();
  const double bundled = drift(plain);
  EXPECT_NEAR(drift(ours), bundled, 0.1 * std::abs(bundled));
}

TEST_F(Eam, DoublesTakeOverWhereFloatsCancel)
{
  for (const double gauge : {0.0, 3000.0}) {
    const std::string forces = write_gauged(gauge);
    Instance plain = Instance::serial({}), ours = with_mixed();
    make_shaken(plain, eam_iron, 3);
    make_shaken(ours, eam_iron, 3);
    plain.run(forces, "run 0");
    ours.run(forces, "run 3");
    EXPECT_LT(relative_error(ours.vectors("f"), plain.vectors("f")), gauge > 0.0 ? 1e-7 : 1e-4);
    EXPECT_EQ(ours.log().find("in double precision") != std::string::npos, gauge > 0.0);
  }
}

TEST_F(Eam, MinimisationAndRunsOfNoStepsUseDoubles)
{
  Instance plain = Instance::serial({}), ours = with_mixed();
  for (Instance *lammps : {&plain, &ours}) {
    make_shaken(*lammps, eam_iron, 3);
    lammps->run(eam_iron.forces, "thermo_style custom pe fnorm\nrun 0");
  }
  EXPECT_LT(relative_error(ours.vectors("f"), plain.vectors("f")), 1e-10);
  ours.run("minimize 0 1e-9 1000 10000");
  EXPECT_LT(ours.value("fnorm"), 1e-9);
}

TEST_F(Eam, ABadFileIsAnErrorThatLosesNothing)
{
  Instance lammps = with_mixed();
  make_shaken(lammps, eam_iron, 2);
  lammps.run(eam_iron.forces, "run 0");
  const double energy = lammps.value("pe");
  write_file("short.eam.fs", "\n\n\n1 Fe\n10 0.1 10 0.5 4\n26 55.8\n1 2 3\n");
  EXPECT_THAT(lammps.error_of("pair_coeff * * short.eam.fs Fe"),
              HasSubstr("line 8: the file ends in an embedding energy"));
  EXPECT_THAT(lammps.error_of("pair_coeff * * Cu_u3.eam Fe"), HasSubstr("its format is that of"));
  EXPECT_THAT(lammps.error_of("pair_coeff * * absent.eam.fs Fe"), HasSubstr("LAMMPS_POTENTIALS"));
  lammps.run("run 0");
  EXPECT_NEAR(lammps.value("pe"), energy, 1e-10);

  // The bundled style has read this file by the time it finds no such element.
  EXPECT_THAT(lammps.error_of("pair_coeff * * Mg_mm.eam.fs Fe"), HasSubstr("No matching element"));
  lammps.run("run 0");
  EXPECT_NEAR(lammps.value("pe"), energy, 1e-10);
  EXPECT_THAT(lammps.log(), Not(HasSubstr("leaves the work")));
}

TEST(EamUnderAnyBackEnd, ItGivesTheBundledForces)
{
  Instance plain = Instance::serial({}), ours;
  make_shaken(plain, eam_alloy, 4);
  make_shaken(ours, eam_alloy, 4);
  if (ours.uses_kokkos()) ours.run("suffix off");
  expect_as_bundled(
      one_step(ours, "pair_style eam/alloy/mixed\npair_coeff * * CuNi.eam.alloy Cu Ni"),
      one_step(plain, eam_alloy.forces));
}

}  // namespace martensite
