// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/eam/potential.h"

#include "support/matchers.h"

#include <functional>

namespace martensite::eam {

namespace {

Samples sampled(double step, int count, const std::function<double(double)> &function)
{
  Samples samples{step, {}};
  for (int n = 0; n < count; ++n) samples.values.push_back(function(n * step));
  return samples;
}

Potential with_pair(const std::function<double(double)> &pair)
{
  File file;
  file.embeddings = {sampled(0.3, 20, [](double x) { return 0.2 * x * x; })};
  file.densities = {sampled(0.001, 5001, [](double r) { return std::exp(-0.8 * r); })};
  file.pairs = {sampled(0.001, 5001, pair)};
  file.highest_density = file.embeddings[0].extent();
  return {file, {0}, 4.7};
}

}  // namespace

TEST(EamTable, ACubicIsExactAwayFromTheEnds)
{
  Random random(3);
  for (int trial = 0; trial < 50; ++trial) {
    const Vec3 c = random.vector(2.0);
    const Table table(
        sampled(0.13, 30, [&](double x) { return 0.4 + x * (c[0] + x * (c[1] + x * c[2])); }));
    const double x = 1.9 + random.number(1.5);
    EXPECT_NEAR(table.at(x).value, 0.4 + x * (c[0] + x * (c[1] + x * c[2])), 1e-12);
    EXPECT_NEAR(table.at(x).slope, c[0] + x * (2.0 * c[1] + 3.0 * x * c[2]), 1e-11);
  }
}

TEST(EamTable, TheEmbeddingEnergyGoesOnAsALine)
{
  const Point f = with_pair([](double r) { return r; }).embedding(0, 9.0);
  const double slope = 0.2 * (5.7 + 5.4);
  EXPECT_NEAR(f.slope, slope, 1e-12);
  EXPECT_NEAR(f.value, 0.2 * 5.7 * 5.7 + slope * (9.0 - 5.7), 1e-12);
}

TEST(EamTable, LongPiecesStopAtAKinkAndAtNoise)
{
  const auto smooth = [](double r) { return std::sin(1.7 * r); };
  const Knots few = few_knots(with_pair(smooth));
  EXPECT_GE(few.stride, 16);
  EXPECT_LT(few.joint, 100);
  EXPECT_EQ(few.sample(few.count() - 1), 4700);

  const Knots kinked =
      few_knots(with_pair([&](double r) { return smooth(r) + 0.01 * std::abs(r - 2.1); }));
  EXPECT_GT(kinked.stride, 1);
  EXPECT_THAT(kinked.joint, testing::AllOf(testing::Ge(2100), testing::Le(2170)));

  const Knots noisy =
      few_knots(with_pair([&](double r) { return std::rint(1e5 * smooth(r)) / 1e5; }));
  EXPECT_GT(noisy.count(), 4600);
}

TEST(EamFile, ARecordStartsOnANewLine)
{
  const File file = read_file("title\n\n\n1 X # comment\r\n6 0.5\n6 0.25 1.2\n1 2.5\n"
                              "1 2 3\t4\n\n5 6 99\n1 1 1 1 1 1\ninf 5 4 3 2 1e-1",
                              Format::setfl, 2.0);
  EXPECT_THAT(file.elements, testing::ElementsAre("X"));
  EXPECT_THAT(file.embeddings[0].values, testing::ElementsAre(2, 4, 6, 8, 10, 12));
  EXPECT_THAT(file.density(0, 0).values, testing::Each(1.0));
  EXPECT_EQ(file.pair(0, 0).values[5], 0.2);
  EXPECT_EQ(file.highest_density, 2.5);
}

TEST(EamFile, ALineThatLammpsWouldCutIsLeftToIt)
{
  EXPECT_THROW(read_file(std::string(1100, 'x') + "\n", Format::funcfl, 1.0), UnusualFile);
}

}  // namespace martensite::eam
