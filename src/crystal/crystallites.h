// SPDX-License-Identifier: GPL-2.0-or-later
// Divides the ordered atoms into crystallites.
#pragma once

#include "core/sites/nearest_image.h"
#include "core/structure/order.h"
#include "crystal/points.h"

namespace martensite {

/// By point: the smallest ID in the atom's crystallite, or 0. The lengths of `nearest` are in
/// reaches. Collective.
std::vector<Name> find_crystallites(const Points &points, const std::vector<LocalOrder> &orders,
                                    const std::vector<Name> &ids, const NearestImage &nearest);

}  // namespace martensite
