// SPDX-License-Identifier: GPL-2.0-or-later
// What an atom can have become: beta, a variant of the martensite with either sign of its shuffle,
// omega along one of 4 axes, FCC along one of 3, or none. Alpha stands for B19' too.
#pragma once

#include "core/algebra/linear.h"
#include "core/variants/product.h"

#include <cstdint>

namespace martensite {

/// The values are those of the output.
enum class Phase : std::uint8_t { other, beta, alpha, omega, fcc };
constexpr int phase_count = 5;

struct State {
  static constexpr int first_omega = 2 + 2 * most_variants, first_fcc = first_omega + 4,
                       count = first_fcc + 3;

  MARTENSITE_INLINE static State beta() { return {1}; }
  MARTENSITE_INLINE static State alpha(int variant, bool negative)
  {
    return {static_cast<std::uint8_t>(2 * variant + (negative ? 1 : 0))};
  }
  MARTENSITE_INLINE static State omega(int axis)
  {
    return {static_cast<std::uint8_t>(first_omega - 1 + axis)};
  }
  MARTENSITE_INLINE static State fcc(int axis)
  {
    return {static_cast<std::uint8_t>(first_fcc - 1 + axis)};
  }

  MARTENSITE_INLINE Phase phase() const
  {
    if (code < 2) return static_cast<Phase>(code);
    return code < first_omega ? Phase::alpha : code < first_fcc ? Phase::omega : Phase::fcc;
  }
  /// From 1: the variant of alpha, or the axis of omega or FCC. Otherwise 0.
  MARTENSITE_INLINE int variant() const
  {
    return code < first_omega ? code / 2 : code + 1 - (code < first_fcc ? first_omega : first_fcc);
  }
  /// The sign of the shuffle, or 0 outside alpha.
  MARTENSITE_INLINE int sign() const { return phase() == Phase::alpha ? 1 - 2 * (code % 2) : 0; }
  /// The same for both signs of a variant.
  MARTENSITE_INLINE State unsigned_state() const
  {
    return phase() == Phase::alpha ? alpha(variant(), false) : *this;
  }

  MARTENSITE_INLINE bool operator==(State other) const { return code == other.code; }
  MARTENSITE_INLINE bool operator!=(State other) const { return code != other.code; }

  std::uint8_t code = 0;
};

/// An atom's state, and a positive multiple of its F, from the parent's cubic axes to the box's.
struct LocalCrystal {
  LocalCrystal() = default;
  MARTENSITE_INLINE LocalCrystal(State state, const Mat3 &gradient) : state(state)
  {
    for (int k = 0; k < 9; ++k) components[k] = static_cast<float>(gradient[k / 3][k % 3]);
  }

  MARTENSITE_INLINE State local_state() const { return state == State{} ? of_plane : state; }

  MARTENSITE_INLINE Mat3 gradient() const
  {
    Mat3 result;
    for (int k = 0; k < 9; ++k) result[k / 3][k % 3] = components[k];
    return result;
  }

  State state;
  /// Without a state: that of its plane alone, if it is stacked as in HCP.
  State of_plane;
  bool is_astray = false;    ///< it has left its reference, and so has no state
  float components[9] = {};  ///< only directions are taken from it
};

}  // namespace martensite
