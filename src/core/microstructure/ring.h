// SPDX-License-Identifier: GPL-2.0-or-later
// An atom with its 14 nearest neighbours in the reference. Each step from the atoms' states to
// boundaries reads what the step before it left on these 15 atoms.
#pragma once

#include "core/variants/state.h"
#include "core/variants/variant_stencil.h"

#include <algorithm>
#include <array>

namespace martensite {

/// The atoms on the stencil's first 14 sites, and last the atom itself. Negative for a vacancy.
using Ring = std::array<int, 2 * VariantStencil::touching_pairs + 1>;

/// How many atoms have each state.
using StateCounts = std::array<std::uint8_t, State::count>;

/// The first of equals. Never "other", unless there is nothing else.
inline State commonest_of(StateCounts tally)
{
  tally[0] = 0;
  return {static_cast<std::uint8_t>(std::max_element(tally.begin(), tally.end()) - tally.begin())};
}

}  // namespace martensite
