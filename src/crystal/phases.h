// SPDX-License-Identifier: GPL-2.0-or-later
// Each atom's phase, smoothed orientation and planar fault.
#pragma once

#include "core/structure/order.h"
#include "core/structure/stacking.h"
#include "crystal/points.h"

namespace martensite {

/// By point. An atom whose ID is 0 is disordered. Collective.
std::vector<LocalOrder> find_orders(const Points &points, const std::vector<Name> &ids);

/// By point. Gives each atom of a fault the order of its host. Collective.
std::vector<Fault> find_faults(const Points &points, const std::vector<Name> &ids,
                               std::vector<LocalOrder> &orders);

/// The last step of find_faults.
void settle_faults_in_fcc(const Points &points, const std::vector<Name> &ids,
                          std::vector<LocalOrder> &orders, std::vector<Fault> &faults);

}  // namespace martensite
