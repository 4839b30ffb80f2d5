// SPDX-License-Identifier: GPL-2.0-or-later
// A skin about doubles a centre's candidates. While atoms move little in a step, as in molecular
// dynamics, this leaves most of those out for some steps at a time. It changes no result.
#pragma once

#include "pair/centre_search.h"
#include "pair/leeway.h"

namespace martensite {

class ShortLists {
 public:
  /// Call it after each refresh of the search, whose lists it replaces.
  void trim(CentreSearch &search, double range, double skin);
  [[nodiscard]] std::size_t bytes() const
  {
    return other.bytes() + sizeof(float) * rough_at_choice.size();
  }

 private:
  void swap_with(CentreLists &lists);

  CentreLists other;  ///< the search's own candidates, while it has the short ones
  bool is_short = false;
  std::int64_t search_in_use = -1;
  Leeway leeway{10.0, 3.0};
  /// Empty while it rests.
  hwy::AlignedVector<float> rough_at_choice;
  int rest = 0;
};

}  // namespace martensite
