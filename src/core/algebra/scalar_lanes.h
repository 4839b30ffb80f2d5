// SPDX-License-Identifier: GPL-2.0-or-later
// The operations that a formula needs beyond arithmetic, for plain doubles and floats. VectorLanes
// has the same for vectors, so a formula that is a template over its Lanes serves a CPU and a GPU.
#pragma once

#include "core/algebra/portable.h"

#include <cmath>

namespace martensite {

template <class Number> struct ScalarLanes {
  using Real = Number;
  using Scalar = Number;
  struct alignas(16) Row {
    Real a, b, c, d;
  };

  MARTENSITE_INLINE static Real set(double value) { return static_cast<Real>(value); }
  MARTENSITE_INLINE static Real root(Real value) { return std::sqrt(value); }
  MARTENSITE_INLINE static Real least(Real a, Real b) { return a < b ? a : b; }
  MARTENSITE_INLINE static Real most(Real a, Real b) { return a > b ? a : b; }
  MARTENSITE_INLINE static Real or_zero(bool holds, Real value) { return holds ? value : 0; }
  MARTENSITE_INLINE static Real one_if_below(Real value, double limit)
  {
    return or_zero(value < set(limit), 1);
  }
  /// The floor of u, kept from 0 to `last`. A NaN gives 0.
  MARTENSITE_INLINE static Real floor_within(Real u, Real last)
  {
    return static_cast<Real>(static_cast<int>(least(most(u, 0), last)));
  }
  /// The rows must start at a multiple of 16 bytes. A GPU then loads one at once.
  MARTENSITE_INLINE static Row row(const Scalar *rows, Real index)
  {
    const auto *all = static_cast<const Scalar *>(__builtin_assume_aligned(rows, alignof(Row)));
    const Scalar *p = all + 4 * static_cast<std::ptrdiff_t>(static_cast<int>(index));
    return {p[0], p[1], p[2], p[3]};
  }
  MARTENSITE_INLINE static Row piece(const Scalar *pieces, int /*header*/, int /*last*/, Real index)
  {
    return row(pieces, index);
  }
};

/// Powers of 2 are kept within this exponent, far from the ends of their type's range.
template <class Scalar> constexpr double largest_exponent = sizeof(Scalar) == 8 ? 400.0 : 60.0;

/// Replaces each x by 2^x.
template <class Scalar, int count> MARTENSITE_INLINE void raise_two_to(Scalar (&x)[count])
{
  using Lanes = ScalarLanes<Scalar>;
  constexpr auto limit = static_cast<Scalar>(largest_exponent<Scalar>);
  for (Scalar &each : x) each = std::exp2(Lanes::least(Lanes::most(each, -limit), limit));
}

}  // namespace martensite
