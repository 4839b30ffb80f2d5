// SPDX-License-Identifier: GPL-2.0-or-later
// A counting sort in place, for millions of large items in some thousand groups.
#pragma once

#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace martensite {

/// The order within a group is lost. Returns where each starts, and where the last ends.
template <class Item, class GroupOf>
std::vector<std::size_t> sort_by_group(std::vector<Item> &items, std::size_t groups,
                                       const GroupOf &group_of)
{
  std::vector<std::size_t> starts(groups + 1);
  for (const Item &item : items) ++starts[group_of(item) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  // In each group, the first place that may still have a stranger.
  std::vector<std::size_t> open = starts;
  for (std::size_t group = 0; group < groups; ++group)
    while (open[group] < starts[group + 1]) {
      Item &item = items[open[group]];
      std::swap(item, items[open[group_of(item)]++]);
    }
  return starts;
}

}  // namespace martensite
