// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/short_lists.h"

#include <utility>

namespace martensite {

namespace {

/// As a share of the skin.
constexpr double widest_leeway = 0.125;
/// Where atoms move too fast, as in overdamped dynamics, it looks again after this many
/// evaluations.
constexpr int long_rest = 50;

}  // namespace

void ShortLists::swap_with(CentreLists &lists)
{
  lists.start.swap(other.start);
  lists.candidates.swap(other.candidates);
  is_short = !is_short;
}

void ShortLists::trim(CentreSearch &search, double range, double skin)
{
  if (!search.searches_itself()) return;
  const PackedAtoms &atoms = search.packed;
  if (std::exchange(search_in_use, search.searches()) != search.searches()) {
    is_short = false;
    rough_at_choice.clear();
  }
  if (rest > 0) {
    --rest;
    return;
  }
  const bool has_pace = !rough_at_choice.empty();
  if (has_pace && leeway.holds(farthest_move(atoms, rough_at_choice.data()))) return;

  if (is_short) swap_with(search.lists);
  const double width = leeway.renew(widest_leeway * skin);
  rough_at_choice = atoms.rough;
  if (width > 0.0) {
    search.kernel.trim_candidates(atoms, search.lists, range + 2.0 * (width + atoms.margin), other);
    swap_with(search.lists);
  } else if (has_pace) {
    rough_at_choice.clear();
    rest = long_rest;
  }
}

}  // namespace martensite
