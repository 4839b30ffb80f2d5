// SPDX-License-Identifier: GPL-2.0-or-later
// Prepares an analysis on the host to find the neighbours of its occupants.
#pragma once

#include "core/variants/variant_analysis.h"
#include "host/threads.h"

namespace martensite {

/// The analysis then points into all three lists.
inline void fill_and_link(VariantAnalysis &analysis, std::vector<Occupant> &occupants,
                          std::vector<int> &slots, std::vector<SiteLinks> &links,
                          const Threads &threads)
{
  const auto count = static_cast<int>(occupants.size());
  links.assign(count, {});
  analysis.links = links.data();
  analysis.table.occupants = occupants.data();
  analysis.table.fill(slots, count);
  threads.each(count, [&](int i) { analysis.link(i); });
}

}  // namespace martensite
