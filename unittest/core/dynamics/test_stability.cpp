// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/dynamics/stability.h"

#include <gtest/gtest.h>

namespace martensite {

namespace {

/// The first step with an alarm, or -1.
template <class Events> int first_alarm(double atoms, Events events)
{
  DriftMonitor monitor;
  for (int step = 0; step < 5000; ++step)
    if (monitor.record(events(step), atoms)) return step;
  return -1;
}

}  // namespace

TEST(Stability, ScoresSmallLargeAndFatalDrifts)
{
  const DriftLimits limits{0.4, 2.6};
  EXPECT_EQ(limits.score(0.39 * 0.39), 0.0);
  EXPECT_EQ(limits.score(0.41 * 0.41), 1.0);
  EXPECT_EQ(limits.score(2.7 * 2.7), HUGE_VAL);
  EXPECT_EQ(limits.score(NAN), HUGE_VAL);
}

TEST(Stability, OnlyALastingExcessRaisesTheAlarm)
{
  EXPECT_EQ(first_alarm(1e5, [](int) { return 100.0; }), 59);
  EXPECT_EQ(first_alarm(1e5, [](int) { return 20.0; }), -1);
  EXPECT_EQ(first_alarm(1e5, [](int step) { return step < 30 ? 1e5 : 0.0; }), -1);
  // One event in 100 steps is far above the share for a window of 20, but not for the whole run.
  EXPECT_EQ(first_alarm(100, [](int step) { return step % 100 == 0 ? 1.0 : 0.0; }), -1);
}

}  // namespace martensite
