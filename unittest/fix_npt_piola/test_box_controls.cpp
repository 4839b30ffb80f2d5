// SPDX-License-Identifier: GPL-2.0-or-later
// The drift of the box, each keyword of fix npt/piola, and its outputs.

#include "support/systems.h"

namespace martensite {

namespace {

const Mat3 some_load = {{{{-0.9, 0.25, -0.1}}, {{-0.15, -0.7, 0.2}}, {{0.05, -0.12, -1.1}}}};

Mat3 sheared_and_turned()
{
  const Vec3 axis = (1.0 / 3) * Vec3{{1, 2, -2}};
  const Mat3 across = {
      {cross(identity()[0], axis), cross(identity()[1], axis), cross(identity()[2], axis)}};
  const Mat3 turn = identity() + std::sin(0.7) * across + (1 - std::cos(0.7)) * (across * across);
  return turn * (identity() + Random(61).matrix(0.04));
}

/// Takes a disordered crystal to F in one step. Its atoms only follow the box.
void deform_crystal(Instance &lammps, const Mat3 &gradient)
{
  make_lj_crystal(lammps, 3);
  lammps.move_to(jittered(lammps.positions(), 0.03, 62));
  lammps.run("thermo_style custom step pe press\nthermo_modify norm no\n"
             "fix 1 all npt/piola 0 0 1e-30 1 scheme euler",
             strain_to(gradient, gradient), "\nrun 1");
}

/// F after relaxing at T = 0.
Mat3 relaxed(Instance &lammps, const std::string &keywords, int steps = 1500)
{
  lammps.run("fix 1 all npt/piola 0 0 0.6 1 scheme euler viscosity 0.9", keywords, "\nrun", steps);
  return lammps.matrix("1", 1);
}

Mat3 cauchy_of(Instance &lammps)
{
  double components[6];
  for (int k = 0; k < 6; ++k) components[k] = lammps.value("f_1[" + std::to_string(19 + k) + "]");
  return from_symmetric_components(components);
}

}  // namespace

TEST(BoxControls, DriftIsMinusTheGradientOfTheEnthalpyInAllNineComponents)
{
  constexpr double kt = 0.35, pressure = 0.45, viscosity = 2.7, timestep = 1e-5;
  const Mat3 gradient = sheared_and_turned();
  double volume = 0.0;
  const auto enthalpy = [&](const Mat3 &f) {
    Instance lammps = Instance::serial();
    deform_crystal(lammps, f);
    volume = determinant(lammps.cell()) / determinant(f);
    return lammps.value("pe") + volume * (contract(some_load, f) + pressure * determinant(f)) -
           108 * kt * std::log(volume * determinant(f));
  };
  Mat3 expected;
  for (int k = 0; k < 9; ++k) {
    const Mat3 change = 1e-6 * outer(identity()[k / 3], identity()[k % 3]);
    const double slope = (enthalpy(gradient + change) - enthalpy(gradient - change)) / 2e-6;
    expected[k / 3][k % 3] = -slope / (volume * viscosity);
  }

  {
    Instance lammps;
    deform_crystal(lammps, gradient);
    lammps.run("write_restart deformed.restart");
  }
  const auto step = [&](double dt) {
    Instance lammps;
    lammps.run("read_restart deformed.restart\n", lj_forces, "thermo_modify norm no\ntimestep", dt,
               "\nfix 1 all npt/piola", kt, kt, "0.6 7 scheme euler viscosity", viscosity,
               "pressure", pressure, pressure, stress_of(some_load), "\nrun 0");
    EXPECT_NEAR(lammps.value("pe+f_1"), enthalpy(gradient), 1e-9);
    lammps.run("run 1");
    return lammps.matrix("1", 1) - gradient;
  };
  // Four times the timestep gives twice the same noise, and four times the drift.
  const Mat3 drift = (0.5 / timestep) * (step(4 * timestep) - 2.0 * step(timestep));
  EXPECT_TRUE(close(drift, expected, 1e-7));
}

TEST(BoxControls, CauchyStressIsLammpsPressureTurnedPlusTheThermalPart)
{
  Instance lammps;
  make_titanium(lammps, 4);
  const Mat3 reference = lammps.cell(), gradient = sheared_and_turned();
  lammps.run("compute p all pressure NULL virial\nthermo_style custom step c_p[*]\n"
             "fix 1 all npt/piola 900 900 0.1 5",
             strain_to(gradient, gradient), "\nrun 5");
  double virial[6];
  for (int k = 0; k < 6; ++k) virial[k] = lammps.value("c_p[" + std::to_string(k + 1) + "]");
  const Mat3 turn = gradient * reference * inverse(lammps.cell());
  const double thermal = 128 * 1.380649e-23 * 900 / (determinant(lammps.cell()) * 1e-30) / 1e5;
  const Mat3 cauchy =
      turn * from_symmetric_components(virial) * transpose(turn) + thermal * identity();
  EXPECT_TRUE(close(cauchy_of(lammps), cauchy, 0.05));
  EXPECT_TRUE(close(lammps.matrix("1", 10), cauchy * cofactor(gradient), 0.05));
}

TEST(BoxControls, PressureIsHydrostaticInAnyShape)
{
  Instance lammps;
  make_lj_crystal(lammps, 2);
  const Mat3 gradient = relaxed(lammps, "pressure 2.5 2.5");
  EXPECT_TRUE(close(cauchy_of(lammps), 2.5 * identity(), 1e-9));
  EXPECT_LT(determinant(gradient), 0.97);
}

TEST(BoxControls, SymmetricShapeCarriesTheSymmetricPartOfTheLoad)
{
  Instance lammps;
  make_lj_crystal(lammps, 2);
  const Mat3 gradient = relaxed(lammps, "shape symmetric " + stress_of(-1.0 * some_load));
  EXPECT_TRUE(close(gradient, transpose(gradient), 0.0));
  EXPECT_TRUE(close(symmetric_part(lammps.matrix("1", 10) + some_load), Mat3{}, 1e-9));
}

TEST(BoxControls, StrainAndStressMixInAnOrthogonalBox)
{
  Instance lammps;
  make_lj_crystal(lammps, 2);
  lammps.run("change_box all ortho");
  const Mat3 reference = lammps.cell();
  const Mat3 gradient = relaxed(
      lammps, "shape diagonal strain yy 1.02 1.02 stress zz 0.8 0.8 strain xy 0 0 stress yz 0 0");
  EXPECT_EQ(gradient[1][1], 1.02);
  EXPECT_TRUE(close(lammps.cell(), gradient * reference, 1e-13));
  EXPECT_NEAR(lammps.value("f_1[10]"), 0.0, 1e-9);
  EXPECT_NEAR(lammps.value("f_1[18]"), 0.8, 1e-9);
}

TEST(BoxControls, VariablesGiveWhatRampsGive)
{
  const auto trajectory = [](const char *controls) {
    Instance lammps;
    make_lj_crystal(lammps, 2);
    lammps.run("variable T equal ramp(0.02,0.09)\nvariable P equal ramp(-0.3,-0.9)\n"
               "variable p equal ramp(0.2,0.7)\nvariable F equal ramp(0,0.03)\n"
               "fix 1 all npt/piola",
               controls, "\nrun 40");
    return lammps.positions();
  };
  EXPECT_LT(
      largest_distance(
          trajectory("v_T 0 0.6 8 stress xx v_P 0 pressure v_p 0 strain zy v_F 0"),
          trajectory("0.02 0.09 0.6 8 stress xx -0.3 -0.9 pressure 0.2 0.7 strain zy 0 0.03")),
      1e-12);
}

TEST(BoxControls, DefaultViscosityIsTheMeanFrictionOverTheSpacing)
{
  Instance lammps;
  make_gas(lammps, "units metal", 40, 20.0, 2);
  lammps.run("mass 1 23\nmass 2 51\ntimestep 0.002\nfix 1 all npt/piola 0 0 0.13 1 scale 2 3.5 "
             "scheme euler stress xx -700 -700\nrun 1");
  const double friction = (23 + 51 / 3.5) / 2 / 0.13 / 9648.533;          // eV ps / A^2
  const double viscosity = friction * std::cbrt(40.0) / 20 * 1.602177e6;  // bar ps
  EXPECT_NEAR((lammps.value("f_1[1]") - 1) * viscosity / (700 * 0.002), 1.0, 1e-5);
}

TEST(BoxControls, MobilityActsInTheReferenceBoxAndScalesWithItsEdges)
{
  for (const bool scaled : {false, true}) {
    Instance lammps;
    make_gas(lammps, "units lj", 10, 8.0);
    const Mat3 gradient = diagonal(1.3, 0.9, 1.1) + 0.2 * outer({{1, 0, 0}}, {{0, 1, 0}});
    lammps.run(
        "mass 1 2.5\nchange_box all x scale 2 z scale 0.5 remap\nfix push all addforce 3 -2 5\n"
        "fix 1 all npt/piola 0 0 0.8 1 metric",
        scaled ? "scaled" : "reference", strain_to(gradient, gradient), "\nrun 1");
    const Vec3 before = lammps.positions().at(4);
    lammps.run("run 10");
    const Mat3 metric = scaled ? diagonal(4.0, 1.0, 0.25) : identity();
    const Vec3 velocity =
        (0.8 / 2.5) * (gradient * metric * transpose(gradient) * Vec3{{3, -2, 5}});
    EXPECT_TRUE(close(lammps.positions().at(4) - before, 0.05 * velocity, 1e-12));
  }
}

TEST(BoxControls, AtomsOutsideTheGroupOnlyFollowTheBoxAndVelocitiesStay)
{
  Instance lammps;
  make_lj_crystal(lammps, 2);
  const ByAtom<Vec3> before = lammps.positions();
  const Mat3 reference = lammps.cell();
  lammps.run(
      "velocity all set 0.3 -0.2 0.7\ngroup some id > 8\nfix 1 some npt/piola 0.05 0.05 0.6 9 "
      "\nrun 50");
  const ByAtom<Vec3> after = lammps.positions();
  const Mat3 carry = lammps.cell() * inverse(reference);
  EXPECT_TRUE(close(after.at(8) - after.at(1), carry * (before.at(8) - before.at(1)), 1e-12));
  EXPECT_FALSE(close(after.at(9) - after.at(1), carry * (before.at(9) - before.at(1)), 1e-3));
  for (const auto &[id, v] : lammps.vectors("v")) EXPECT_TRUE(close(v, {{0.3, -0.2, 0.7}}, 0.0));
}

TEST(BoxControls, NonPeriodicDirectionsAreHeld)
{
  for (const char *boundary : {"f", "s"}) {
    Instance lammps;
    make_lj_crystal(lammps, 3);
    lammps.run("change_box all y delta -1 1 boundary p", boundary, "p units box");
    lammps.run("fix 1 all npt/piola 0.02 0.02 0.6 10 stress xx -0.8 -0.8 stress xz 0.1 0.1 strain "
               "yy 1 1 stress yz 0 0\nrun 200");
    const Mat3 gradient = lammps.matrix("1", 1);
    EXPECT_TRUE(close(gradient[1], {{0, 1, 0}}, 0.0));
    EXPECT_TRUE(close(column(gradient, 1), {{0, 1, 0}}, 0.0));
    EXPECT_GT(gradient[0][0], 1.005);
    EXPECT_EQ(lammps.positions().size(), 108U);
  }
}

TEST(BoxControls, TwoDimensionalBoxCarriesItsLoadPerLength)
{
  Instance lammps;
  lammps.run("dimension 2\nlattice hex 0.76\nregion box prism 0 5 0 3 -0.2 0.2 0 0 0\n"
             "create_box 1 box\ncreate_atoms 1 box\nmass 1 2.3\ntimestep 0.004\n",
             lj_forces, "compute p all pressure NULL virial\nthermo_style custom step c_p[*]");
  const double height = lammps.cell()[2][2];
  const Mat3 gradient = relaxed(lammps, "shape symmetric stress xx 0.9 0.9");
  EXPECT_NEAR(lammps.value("c_p[1]") * gradient[1][1], 0.9, 1e-8);
  EXPECT_EQ(lammps.cell()[2][2], height);
}

TEST(BoxControls, FFollowsAChangeOfTheBoxBetweenRuns)
{
  Instance lammps;
  make_lj_crystal(lammps, 2);
  lammps.run("fix 1 all npt/piola 0 0 0.6 1\nrun 0\nchange_box all y scale 1.03 remap\nrun 0");
  EXPECT_TRUE(close(lammps.matrix("1", 1), diagonal(1.0, 1.03, 1.0), 1e-14));
}

TEST(BoxControls, RigidBodiesFollowTheBox)
{
  Instance lammps;
  if (!lammps.has_style("fix", "rigid")) GTEST_SKIP() << "no RIGID package";
  make_gas(lammps, "units lj", 10, 8.0);
  const ByAtom<Vec3> before = lammps.positions();
  lammps.run(
      "mass 1 2.5\ngroup body id <= 3\ngroup rest subtract all body\nfix r body rigid single\n"
      "fix 1 rest npt/piola 0 0 0.8 1 shape diagonal strain xx 1.2 1.2\nrun 2");
  const ByAtom<Vec3> after = lammps.positions();
  const auto centre = [](const ByAtom<Vec3> &x) { return (x.at(1) + x.at(2) + x.at(3))[0] / 3; };
  EXPECT_TRUE(close(after.at(2) - after.at(1), before.at(2) - before.at(1), 1e-9));
  EXPECT_NEAR(centre(after) - 4.0, 1.2 * (centre(before) - 4.0), 1e-9);
}

TEST(BoxControls, FlipsChangeNeitherFNorTheEnergyNorTheTrajectory)
{
  struct Outcome {
    std::vector<double> energy, shear;
    ByAtom<Vec3> positions;
    Mat3 cell;
  };
  const auto sheared = [](const char *flip) {
    Instance lammps;
    make_gas(lammps, "units lj", 150, 6.0);
    lammps.run("mass 1 2.5\npair_style soft 1.3\npair_coeff * * 2.2\nneighbor 0.3 bin\n"
               "fix 1 all npt/piola 0.3 0.3 0.4 11 shape diagonal viscosity 40 pressure 2 2 flip",
               flip,
               "strain xy 0 1.8 strain yz 0 -0.9 strain xz 0 0.7\n"
               "variable e equal pe\nfix s all vector 1 v_e f_1[2]\nrun 200");
    return Outcome{lammps.series("s", 0), lammps.series("s", 1), lammps.positions(), lammps.cell()};
  };
  const Outcome flipped = sheared("yes"), plain = sheared("no");
  EXPECT_GT(plain.cell[0][1], 1.5 * plain.cell[0][0]);
  EXPECT_LT(std::abs(flipped.cell[0][1]), 0.6 * flipped.cell[0][0]);
  EXPECT_LT(std::abs(flipped.cell[1][2]), 0.6 * flipped.cell[1][1]);
  EXPECT_THAT(flipped.energy, testing::Pointwise(testing::DoubleNear(1e-9), plain.energy));
  for (int step = 0; step <= 200; ++step) EXPECT_NEAR(flipped.shear[step], 1.8 * step / 200, 1e-14);
  EXPECT_LT(largest_distance(flipped.positions, plain.positions), 1e-9);
}

}  // namespace martensite
