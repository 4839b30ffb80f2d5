// SPDX-License-Identifier: GPL-2.0-or-later
// A counting sort, for millions of large items with a small whole key.
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace martensite {

/// Keeps the order within a group. Returns where each starts, and where the last ends.
template <class Item, class GroupOf>
std::vector<std::size_t> sort_by_group(std::vector<Item> &items, std::size_t groups,
                                       const GroupOf &group_of)
{
  // Counted two places up, so that filling the groups leaves each start in its own place.
  std::vector<std::size_t> starts(groups + 2);
  for (const Item &item : items) ++starts[group_of(item) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Item> sorted(items.size());
  for (const Item &item : items) sorted[starts[group_of(item) + 1]++] = item;
  items.swap(sorted);
  starts.pop_back();
  return starts;
}

}  // namespace martensite
