// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/algebra/decompose.h"
#include "support/matchers.h"

namespace martensite {

TEST(Decompose, QRGivesARotationAndAnUpperTriangle)
{
  Random random(11);
  for (int trial = 0; trial < 200; ++trial) {
    const Mat3 a = random.rotation() * (1.7 * identity() + random.matrix(0.5));
    const auto [q, r] = qr_decompose(a);
    EXPECT_TRUE(close(q * r, a, 1e-14));
    EXPECT_TRUE(close(transpose(q) * q, identity(), 1e-14));
    EXPECT_NEAR(determinant(q), 1.0, 1e-14);
    EXPECT_TRUE(close(Vec3{{r[1][0], r[2][0], r[2][1]}}, {}, 0.0));
    EXPECT_GT(std::min({r[0][0], r[1][1], r[2][2]}), 0.0);
  }
}

TEST(Decompose, PolarRecoversTheStretchUnderAnyRotation)
{
  Random random(12);
  for (int trial = 0; trial < 300; ++trial) {
    // Every third stretch has two equal values, and every ninth has three.
    const double first = 1.2 + random.number(0.9);
    const Mat3 axes = random.rotation();
    const Mat3 values = diagonal(first, trial % 3 == 0 ? first : 0.8, trial % 9 == 0 ? first : 1.4);
    const Mat3 stretch = axes * values * transpose(axes);
    EXPECT_TRUE(close(principal_stretches(random.rotation() * stretch).tensor(), stretch, 1e-13));
  }
}

TEST(Decompose, PolarOfASingularMatrixIsFinite)
{
  const Vec3 axis{{0.6, 0.0, 0.8}};
  EXPECT_TRUE(close(principal_stretches(Mat3{}).tensor(), Mat3{}, 0.0));
  EXPECT_TRUE(close(principal_stretches(outer({{0, 3, 0}}, axis)).tensor(), 3.0 * outer(axis, axis),
                    1e-14));
}

TEST(Decompose, InverseUndoesAMatrix)
{
  Random random(13);
  for (int trial = 0; trial < 100; ++trial) {
    const Mat3 a = 2.5 * identity() + random.matrix(0.8);
    EXPECT_TRUE(close(a * inverse(a), identity(), 1e-14));
  }
}

}  // namespace martensite
