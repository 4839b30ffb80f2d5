// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/dynamics/noise.h"
#include "support/matchers.h"
#include "support/statistics.h"

#include <algorithm>

namespace martensite {

TEST(Noise, IsPhilox4x32WithTenRounds)
{
  // The known answer for digits of pi that Salmon et al. publish with Random123.
  const RandomBits bits = random_bits(0xa4093822U, static_cast<Stream>(0x299f31d0U),
                                      0x0370734413198a2e, std::int64_t(0x85a308d3243f6a88U));
  EXPECT_THAT(bits.word, testing::ElementsAre(0xd16cfe09U, 0x94fdccebU, 0x5001e420U, 0x24126ea1U));
}

TEST(Noise, PointOnCircleMatchesTheLibrary)
{
  for (std::uint64_t bits = 0; bits <= 0xffffffffU; bits += 0xffffffffU / 65535) {
    const double angle = ((static_cast<double>(bits >> 1U) + 0.5) / 0x1p31 - 0.5) * M_PI;
    const UnitCircle point = point_on_circle(static_cast<std::uint32_t>(bits));
    ASSERT_NEAR(point.sine, std::sin(angle), 5e-15);
    ASSERT_NEAR(point.cosine, (bits % 2 == 0 ? 1 : -1) * std::cos(angle), 5e-15);
  }
}

TEST(Noise, EachComponentIsStandardNormal)
{
  constexpr int n = 100000;
  for (int k = 0; k < 3; ++k) {
    std::vector<double> draws(n);
    for (int id = 0; id < n; ++id) draws[id] = normal_vector(4711, Stream::atom, 37, id + 1)[k];
    std::sort(draws.begin(), draws.end());
    double largest_gap = 0.0;
    for (int i = 0; i < n; ++i)
      largest_gap = std::max(largest_gap,
                             std::abs(0.5 * std::erfc(-draws[i] / std::sqrt(2.0)) - (i + 0.5) / n));
    // Kolmogorov's statistic exceeds 2.23 once in 10,000.
    EXPECT_LT(largest_gap * std::sqrt(n), 2.23);
  }
}

TEST(Noise, NothingIsCorrelated)
{
  const auto correlation = [](auto other) {
    std::vector<double> products;
    for (int id = 1; id <= 50000; ++id)
      products.push_back(normal_vector(7, Stream::atom, 5, id)[0] * other(id));
    return agrees(estimate(products), 0.0, 0.02);
  };
  constexpr std::int64_t high = std::int64_t{1} << 32;
  EXPECT_TRUE(correlation([](int id) { return normal_vector(7, Stream::atom, 5, id)[1]; }));
  EXPECT_TRUE(correlation([](int id) { return normal_vector(7, Stream::atom, 5, id)[2]; }));
  EXPECT_TRUE(correlation([](int id) { return normal_vector(8, Stream::atom, 5, id)[0]; }));
  EXPECT_TRUE(correlation([](int id) { return normal_vector(7, Stream::box_row, 5, id)[0]; }));
  EXPECT_TRUE(correlation([](int id) { return normal_vector(7, Stream::atom, 6, id)[0]; }));
  EXPECT_TRUE(correlation([](int id) { return normal_vector(7, Stream::atom, 5, id + 1)[0]; }));
  EXPECT_TRUE(correlation([](int id) { return normal_vector(7, Stream::atom, 5 + high, id)[0]; }));
  EXPECT_TRUE(correlation([](int id) { return normal_vector(7, Stream::atom, 5, id + high)[0]; }));
}

}  // namespace martensite
