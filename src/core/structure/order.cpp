// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/structure/order.h"

#include "core/crystallography/close_packing.h"

#include <algorithm>

namespace martensite {

namespace {

/// Above this RMSD a fit says nothing. BCC titanium at 1400 K is mostly below it.
constexpr float loosest_rmsd = 0.22F;
/// Heat alone hardly ever gives an atom the wrong structure with an RMSD below this.
constexpr float certain_rmsd = 0.07F;
/// Separates the thermal noise in two neighbours' orientations from a boundary.
const float coherent_alignment = alignment_at(9.0);
/// The coherent neighbours that confirm a fit, and those that confirm a certain one.
constexpr int enough_support = 5, enough_support_if_certain = 3;
/// More neighbours than an atom in a flat boundary or surface has in any one crystal.
constexpr int surrounding_support = 8;

bool are_two_stackings(Structure a, Structure b)
{
  return (a == Structure::fcc && b == Structure::hcp) ||
         (a == Structure::hcp && b == Structure::fcc);
}

/// The neighbours that are coherent with an order.
struct Support {
  int count = 0;
  /// Of the orientations of those with the same structure.
  Orientation sum{};

  /// Stops counting other stackings, which is slow, once there are `enough`.
  Support(const LocalOrder &order, const Shell &shell, const LocalOrder *orders, int enough)
  {
    // Most neighbours need no symmetry, and this loop has no call that would spill its sums.
    unsigned others = 0;
    for (int k = 0; k < shell_size; ++k) {
      const LocalOrder &next = orders[shell.points[k]];
      if (next.structure != order.structure) continue;
      const float alignment = inner(next.orientation, order.orientation);
      if (alignment > coherent_alignment) add(next.orientation);
      if (alignment < PointGroup::surely_nearest) others |= 1U << k;
    }
    shell.each(others, [&](int j) {
      const Orientation q =
          point_group_of(order.structure).nearest(orders[j].orientation, order.orientation);
      if (inner(q, order.orientation) > coherent_alignment) add(q);
    });
    for (const int j : shell) {
      if (count >= enough) break;
      if (are_two_stackings(orders[j].structure, order.structure) && are_coherent(orders[j], order))
        ++count;
    }
  }

 private:
  void add(const Orientation &q)
  {
    sum = plus(sum, q);
    ++count;
  }
};

}  // namespace

bool are_coherent(const LocalOrder &a, const LocalOrder &b)
{
  if (a.structure == b.structure)
    return a.structure != Structure::none &&
           point_group_of(a.structure).alignment(a.orientation, b.orientation) > coherent_alignment;
  if (!are_two_stackings(a.structure, b.structure)) return false;
  const bool a_is_hcp = a.structure == Structure::hcp;
  return stacking_alignment((a_is_hcp ? a : b).orientation, (a_is_hcp ? b : a).orientation) >
         coherent_alignment;
}

std::int16_t bcc_preference(const LocalFits &fits)
{
  const float close_packed = std::min({fits.rmsd[0], fits.rmsd[1], loosest_rmsd});
  return static_cast<std::int16_t>(1000.0F * (close_packed - std::min(fits.rmsd[2], loosest_rmsd)));
}

LocalOrder likeliest_order(const LocalFits &fits, const Shell &shell,
                           const std::int16_t *preferences)
{
  int place = fits.best();
  if (fits.rmsd[place] > certain_rmsd) {
    int preference = bcc_preference(fits);
    for (const int j : shell) preference += preferences[j];
    place = preference > 0 ? place_of(Structure::bcc) : fits.best_close_packed();
  }
  if (fits.rmsd[place] > loosest_rmsd) return {};
  return {fits.orientations[place], structure_at(place)};
}

LocalOrder confirmed_order(const LocalOrder &own, const LocalFits &fits, const Shell &shell,
                           const LocalOrder *orders)
{
  if (own.structure == Structure::none) return {};
  const bool certain = fits.rmsd[place_of(own.structure)] <= certain_rmsd;
  const int enough = certain ? enough_support_if_certain : enough_support;
  const Support support(own, shell, orders, enough);
  if (support.count < enough) return {};
  return {normalized(plus(support.sum, own.orientation)), own.structure};
}

LocalOrder filled_order(const LocalOrder &own, const Shell &shell, const LocalOrder *orders)
{
  // Four bits for each structure.
  unsigned counts = 0;
  for (const int j : shell) counts += 1U << (4 * static_cast<int>(orders[j].structure));
  const auto count_of = [counts](Structure structure) {
    return static_cast<int>(counts >> (4 * static_cast<int>(structure)) & 15U);
  };
  // An atom of a twin boundary has half of its neighbours in that plane, and so must stay HCP.
  Structure most = Structure::hcp;
  for (const Structure other : {Structure::fcc, Structure::bcc})
    if (count_of(other) > count_of(most)) most = other;
  if (own.structure == most || shell_size - count_of(Structure::none) < surrounding_support ||
      (own.structure != Structure::none && count_of(most) < surrounding_support))
    return own;

  int tries = 3;
  for (const int j : shell) {
    if (orders[j].structure != most) continue;
    const Support support(orders[j], shell, orders, surrounding_support);
    if (support.count >= surrounding_support) return {normalized(support.sum), most};
    if (--tries == 0) break;
  }
  return own;
}

}  // namespace martensite
