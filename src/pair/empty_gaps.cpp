// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/empty_gaps.h"

namespace martensite {

EmptyGaps::EmptyGaps(std::vector<double> coordinates, double clearance)
{
  std::sort(coordinates.begin(), coordinates.end());
  for (std::size_t k = 1; k < coordinates.size(); ++k) {
    const double start = coordinates[k - 1] + clearance, end = coordinates[k] - clearance;
    if (start < end) gaps.push_back({start, end, closed(start)});
  }
}

}  // namespace martensite
