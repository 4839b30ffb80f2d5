// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/statistics.h"

#include <cmath>
#include <numeric>

namespace martensite {

Estimate estimate(const std::vector<double> &samples)
{
  const auto n = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / n;
  double squares = 0.0;
  for (const double sample : samples) squares += (sample - mean) * (sample - mean);
  return {mean, std::sqrt(squares / (n * (n - 1.0)))};
}

Estimate block_estimate(const std::vector<double> &series)
{
  std::vector<double> means(20, 0.0);
  const std::size_t length = series.size() / means.size();
  for (std::size_t i = 0; i < length * means.size(); ++i)
    means[i / length] += series[i] / static_cast<double>(length);
  return estimate(means);
}

testing::AssertionResult agrees(const Estimate &measured, double expected, double resolution)
{
  const double tolerance = 4.0 * measured.error;
  if (std::abs(measured.mean - expected) <= tolerance && tolerance < resolution)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << measured.mean << " +- " << measured.error << " against "
                                     << expected << ", at a resolution of " << resolution;
}

Estimate operator-(const Estimate &a, const Estimate &b)
{
  return {a.mean - b.mean, std::hypot(a.error, b.error)};
}

}  // namespace martensite
