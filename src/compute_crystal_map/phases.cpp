// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_crystal_map/phases.h"

namespace martensite {

namespace {

/// Each round fills a speck from its edge. More would start to fill grain boundaries.
constexpr int fill_rounds = 3;

/// A bit for each structure among an atom's neighbours.
unsigned structures_in(const Shell &shell, const std::vector<LocalOrder> &orders)
{
  unsigned bits = 0;
  for (const int j : shell) bits |= 1U << static_cast<unsigned>(orders[j].structure);
  return bits;
}

/// Whether the atom is disordered, or has a neighbour with another structure.
bool is_mixed(const Points &points, const std::vector<LocalOrder> &orders, int p)
{
  const unsigned others = ~(1U << static_cast<unsigned>(orders[p].structure) | 1U);
  return (structures_in(points.shells[p], orders) & others) != 0;
}

}  // namespace

std::vector<LocalOrder> find_orders(const Points &points, const std::vector<Name> &ids)
{
  const auto preferences = points.map([&](int p) { return bcc_preference(points.fits[p]); });
  const auto likeliest = points.map([&](int p) {
    return ids[p] == 0 ? LocalOrder{}
                       : likeliest_order(points.fits[p], points.shells[p], preferences.data());
  });
  auto orders = points.map([&](int p) {
    return confirmed_order(likeliest[p], points.fits[p], points.shells[p], likeliest.data());
  });

  const std::vector<int> doubtful = points.select([&](int p) {
    return ids[p] != 0 && (orders[p].structure == Structure::none || is_mixed(points, orders, p));
  });
  for (int round = 0; round < fill_rounds; ++round) {
    points.change(orders, doubtful, [&](int k) {
      return filled_order(orders[doubtful[k]], points.shells[doubtful[k]], orders.data());
    });
  }
  return orders;
}

}  // namespace martensite
