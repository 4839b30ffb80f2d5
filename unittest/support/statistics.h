// SPDX-License-Identifier: GPL-2.0-or-later
// Means with standard errors, from which every statistical tolerance follows.
#pragma once

#include <gtest/gtest.h>

#include <vector>

namespace martensite {

struct Estimate {
  double mean = 0.0, error = 0.0;
};

/// Of independent samples.
Estimate estimate(const std::vector<double> &samples);
/// Of a time series, from the means of 20 blocks, each much longer than its memory.
Estimate block_estimate(const std::vector<double> &series);

/// Within 4 standard errors, which must be below `resolution`: a noisy run proves nothing.
testing::AssertionResult agrees(const Estimate &measured, double expected, double resolution);
Estimate operator-(const Estimate &a, const Estimate &b);

}  // namespace martensite
