// SPDX-License-Identifier: GPL-2.0-or-later
#include "crystal/crystallinity.h"

#include "crystal/phases.h"

namespace martensite {

std::vector<Crystallinity> crystallinity_of_atoms(LAMMPS *lmp, AtomAccess &access)
{
  // The twelfth neighbour is 1.15 times as far as the fourth in BCC, and 1.41 in a surface of FCC.
  constexpr double widest_shell = 1.33;
  Matches matches;
  matches.update(lmp, access);
  const Points points(matches, lmp);
  const std::vector<LocalOrder> orders = find_orders(points, points.list(Name{1}));
  std::vector<Crystallinity> found(points.bins.owned.size());
  points.each(points.bins.owned, [&](int p) {
    const int fourth = points.shells[p].points[3], last = points.shells[p].points[shell_size - 1];
    found[points.bins.source[p]] = {orders[p].structure != Structure::none,
                                    !points.is_missing(last) &&
                                        norm(points.bond(p, last)) <
                                            widest_shell * norm(points.bond(p, fourth))};
  });
  return found;
}

}  // namespace martensite
