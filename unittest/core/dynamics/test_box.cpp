// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/dynamics/box_dynamics.h"
#include "core/dynamics/box_state.h"
#include "support/matchers.h"

namespace martensite {

namespace {

const Mat3 tilted = {{{{7.0, 1.5, -2.0}}, {{0.0, 9.0, 0.7}}, {{0.0, 0.0, 11.0}}}};
constexpr Periodicity periodic = {true, true, true};

BoxState deformed_box(Random &random)
{
  BoxState state(tilted, {{-3.0, 1.0, 2.0}}, determinant(tilted));
  state.deform_to(random.rotation() * (identity() + random.matrix(0.25)));
  return state;
}

}  // namespace

TEST(Box, CellIsTheReferenceUnderFUpToARotation)
{
  Random random(21);
  for (int trial = 0; trial < 100; ++trial) {
    BoxState state = deformed_box(random);
    EXPECT_TRUE(
        close(state.rotation() * state.cell(), state.deformation_gradient() * tilted, 1e-13));

    const Mat3 before = state.cell();
    const BoxMotion motion = state.deform_to(state.deformation_gradient() + random.matrix(0.05));
    EXPECT_TRUE(close(before + motion.strain * before, state.cell(), 1e-13));
  }
}

TEST(Box, FlipKeepsFAndBringsTheTiltsBack)
{
  Random random(22);
  for (int trial = 0; trial < 200; ++trial) {
    BoxState state(tilted, {}, determinant(tilted));
    Mat3 shear = identity();
    shear[0][1] = random.number(3.0);
    shear[0][2] = random.number(3.0);
    shear[1][2] = random.number(3.0);
    state.deform_to(shear);
    const Mat3 before = state.cell();
    const Flip flip = flip_for(before, periodic);
    state.flip(flip);
    EXPECT_TRUE(close(state.cell(), before * flip.matrix(), 1e-12));
    EXPECT_TRUE(close(state.deformation_gradient(), shear, 0.0));
    EXPECT_FALSE(flip_for(state.cell(), periodic).any());
  }
}

TEST(Box, RecordRestoresEverythingAndRefusesALaterFormat)
{
  Random random(23);
  const BoxState state = deformed_box(random);
  std::vector<double> record = state.record();
  const auto restored = BoxState::from_record(record.data());
  ASSERT_TRUE(restored);
  EXPECT_EQ(restored->record(), record);
  EXPECT_TRUE(close(restored->cell(), state.cell(), 0.0));
  record[0] += 1.0;
  EXPECT_FALSE(BoxState::from_record(record.data()));
}

TEST(Box, DrivingStressIsTheGradientOfTheEnthalpy)
{
  Random random(24);
  for (int trial = 0; trial < 50; ++trial) {
    const BoxEnsemble load{random.matrix(0.4), 0.23, 37.0, 61.0, 3};
    const Mat3 gradient = deformed_box(random).deformation_gradient();
    const Mat3 direction = 1e-6 * random.matrix(1.0);
    const double change = load.enthalpy(gradient + direction) - load.enthalpy(gradient - direction);
    EXPECT_NEAR(change / 2, -load.volume * contract(load.driving_stress(gradient, {}), direction),
                1e-11);
  }
}

TEST(Box, RotationIsUnstableWhenTwoPrincipalLoadsSumToACompression)
{
  Random random(25);
  const auto unstable = [&](double a, double b, double c) {
    const Mat3 axes = random.rotation();
    const BoxEnsemble load{axes * diagonal(a, b, c) * transpose(axes), 0.0, 0.0, 5.0, 3};
    return load.unstable_to_rotation(identity(), periodic);
  };
  EXPECT_TRUE(unstable(2.0, 2.0, 2.0));
  EXPECT_TRUE(unstable(2.0, 0.0, 0.0));
  EXPECT_TRUE(unstable(2.0, -1.5, -3.0));
  EXPECT_FALSE(unstable(2.0, -2.5, -3.0));
  EXPECT_FALSE(unstable(-2.0, 0.0, 0.0));
  EXPECT_FALSE(unstable(0.0, 0.0, 0.0));
  const BoxEnsemble along_z{diagonal(0.0, 0.0, 2.0), 0.0, 0.0, 5.0, 3};
  EXPECT_FALSE(along_z.unstable_to_rotation(identity(), {false, false, true}));
}

}  // namespace martensite
