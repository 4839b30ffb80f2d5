// SPDX-License-Identifier: GPL-2.0-or-later
// Takes back what the vote has given to atoms of grain boundaries and other disorder.
#pragma once

#include "compute_bcc_hcp_microstructure/site_graph.h"
#include "crystal/crystallinity.h"

#include <functional>

namespace martensite {

/// Clears their states among the `voted`, and returns a flag for each owned atom that is
/// disordered. `own` has the states before the vote. `look` is slow, and is called only if it is
/// needed. Collective.
std::vector<char> clear_disorder(const SiteGraph &graph, const std::vector<LocalCrystal> &own,
                                 std::vector<LocalCrystal> &voted,
                                 const std::vector<std::int64_t> &ids,
                                 const std::function<std::vector<Crystallinity>()> &look);

}  // namespace martensite
