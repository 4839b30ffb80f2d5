// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/dynamics/step_control.h"
#include "support/matchers.h"

namespace martensite {

namespace {

Stiffness like_titanium(double factor = 1.0)
{
  return {{6.2 * factor, 11.5 * factor, 17.0 * factor}, 10.0 * factor};
}

/// Returns how often h changed.
template <class Measure>
int run(StepControl &control, int steps, const Measure &measure, Scheme scheme = Scheme::lm)
{
  int changes = 0;
  for (int step = 0; step < steps; ++step) {
    const double before = control.step();
    if (control.is_due()) control.record(measure(), scheme, HUGE_VAL);
    control.count_step();
    changes += control.step() != before ? 1 : 0;
  }
  return changes;
}

}  // namespace

TEST(StepControl, ScatterSeldomChangesTheStepAndANewMaterialDoesAtOnce)
{
  Random random(4);
  const auto scattered = [&] {
    Stiffness stiffness = like_titanium(1.0 + random.number(0.1));
    stiffness.rising[2] *= std::exp(random.number(0.5));
    return stiffness;
  };
  StepControl control;
  run(control, 800, scattered);
  EXPECT_LE(run(control, 80000, scattered), 2);

  const double before = control.step();
  EXPECT_EQ(run(control, 1, [] { return like_titanium(7.0); }), 1);
  EXPECT_LT(control.step() / before, 1.0 / 7.0);
  run(control, 2000, [] { return like_titanium(7.0); });
  EXPECT_NEAR(control.step() / before, 1.0 / 7.0, 0.04);
}

TEST(StepControl, MeasuringTakesUnderATenthOfTheForceCalls)
{
  StepControl control;
  int measurements = 0;
  run(control, 2000, [&] { return ++measurements, like_titanium(); });
  EXPECT_LT(5 * measurements, 200);
}

TEST(StepControl, ARareStiffModeThatLastsBoundsTheStep)
{
  Stiffness stiffness = like_titanium();
  stiffness.lasting = 90.0;
  StepControl control;
  run(control, 800, [&] { return stiffness; });
  EXPECT_THAT(control.step() * stiffness.lasting,
              testing::AllOf(testing::Gt(1.0), testing::Lt(1.9)));
}

TEST(StepControl, CollisionsThatTheFirstMeasurementsMissAreNotOutrun)
{
  // As in hot zirconium, which is unstable at 0.06: every second measurement has a collision.
  int count = 0;
  const auto measure = [&] {
    const bool collides = ++count > 6 && count % 2 == 0;
    return collides ? Stiffness{{7.0, 28.0, 80.0}, 8.7} : Stiffness{{6.4, 10.7, 12.3}, 8.7};
  };
  StepControl control;
  for (int stretch = 0; stretch < 100; ++stretch) {
    run(control, 40, measure);
    ASSERT_LT(control.step(), 0.06) << stretch;
  }
  EXPECT_GT(control.step(), 0.03);
}

TEST(StepControl, NoStiffnessGivesNoStep)
{
  StepControl control;
  control.record({}, Scheme::lm, 0.3);
  EXPECT_FALSE(control.has_step());
}

TEST(StepControl, LargeDriftsLowerItAtOnceAndItRecovers)
{
  StepControl control;
  const Stiffness stiffness{{4.0, 9.0, 12.0}, 10.0};
  for (int k = 0; k < 40; ++k) control.record(stiffness, Scheme::lm, HUGE_VAL);
  const double usual = control.step();
  for (int step = 0; step < 1000; ++step) control.record_drifts(30.0, 1e5);
  EXPECT_EQ(control.step(), usual);
  control.record_drifts(12.0, 400.0);
  EXPECT_NEAR(control.step() / usual, 0.84, 0.01);
  control.record(stiffness, Scheme::lm, HUGE_VAL);
  EXPECT_LT(control.step(), 0.85 * usual);
  for (int k = 0; k < 20; ++k) control.record(stiffness, Scheme::lm, HUGE_VAL);
  EXPECT_GT(control.step(), 0.85 * usual);
}

}  // namespace martensite
