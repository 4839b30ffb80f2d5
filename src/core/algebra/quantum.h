// SPDX-License-Identifier: GPL-2.0-or-later
// Sums that do not depend on the order of their terms.
#pragma once

#include "core/algebra/portable.h"

#include <cmath>

namespace martensite {

/// Rounds terms to multiples of a power of 2. Doubles add those exactly, and so in any order, while
/// a sum stays below its bound. Beyond that, or with a NaN, they are ordinary sums. Sums of
/// integers would wrap around there, and turn the force between two atoms that overlap into any
/// number.
class Quantum {
 public:
  /// The finest for sums up to this bound.
  explicit Quantum(double bound) :
      size(std::ldexp(1.0, std::ilogb(bound) - 52)), per_size(1.0 / size)
  {
  }

  MARTENSITE_INLINE double operator()(double term) const
  {
    return std::rint(term * per_size) * size;
  }

 private:
  double size, per_size;
};

}  // namespace martensite
