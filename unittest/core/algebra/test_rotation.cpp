// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/algebra/rotation.h"
#include "support/crystals.h"
#include "support/matchers.h"

namespace martensite {

TEST(Rotation, TheClosedFormRecoversBothFactors)
{
  Random random(14);
  for (int trial = 0; trial < 300; ++trial) {
    // From equal stretches to ones that differ a hundredfold.
    const double spread = trial / 130.0;
    const Vec3 logs = random.vector(spread);
    const Vec3 values = 1.7 * Vec3{{std::exp(logs[0]), std::exp(logs[1]), std::exp(logs[2])}};
    const Mat3 axes = random.rotation(), rotation = random.rotation();
    const Mat3 stretch = axes * diagonal(values[0], values[1], values[2]) * transpose(axes);
    EXPECT_TRUE(close(stretch_tensor(rotation * stretch), stretch, 1e-11));
    EXPECT_TRUE(close(nearest_rotation(rotation * stretch), rotation, 1e-10));
    const double mean = (values[0] + values[1] + values[2]) / 3;
    EXPECT_NEAR(distortion_of(rotation * stretch), norm((1 / mean) * values - Vec3{{1, 1, 1}}),
                1e-7);
  }
}

TEST(Rotation, QuaternionHasHalfTheAngleUpToAHalfTurn)
{
  Random random(15);
  for (int step = 0; step < 100; ++step) {
    const Vec3 axis = unit(random.vector(1.0));
    const double angle = step / 99.0 * (pi - 1e-9);
    const Quaternion q = quaternion_of(rotation_about(axis, angle));
    EXPECT_NEAR(q.w, std::cos(angle / 2), 1e-14);
    EXPECT_TRUE(close(q.axis, std::sin(angle / 2) * axis, 1e-14));
  }
}

}  // namespace martensite
