// SPDX-License-Identifier: GPL-2.0-or-later
// The integration schemes for dX = a(X) dt + B dW, whatever X is.
#pragma once

#include "core/algebra/portable.h"

#include <cmath>
#include <cstdint>

namespace martensite {

enum class Scheme : std::uint8_t { heun, lm, euler };

/// Every scheme has a first stage. Only Heun's has a corrector, after a force call of its own. A
/// trial moves nothing, and only scores the drifts that the forces of the moment would give.
enum class Stage : std::uint8_t { first, corrector, trial };

/// The noise of Leimkuhler and Matthews: the mean of this step's draw and the last one's.
template <class T> MARTENSITE_INLINE T averaged_noise(const T &previous, const T &current)
{
  return 0.5 * (previous + current);
}

/// An Euler-Maruyama step, which is also Heun's predictor. `drift` is a dt.
template <class T>
MARTENSITE_INLINE T first_increment(const T &drift, double variance, const T &noise)
{
  return drift + sqrt(variance) * noise;
}

/// From Heun's predictor to the end of the step. The noise is in the predictor already.
template <class T>
MARTENSITE_INLINE T corrector_increment(const T &initial_drift, const T &predicted_drift)
{
  return 0.5 * (predicted_drift - initial_drift);
}

}  // namespace martensite
