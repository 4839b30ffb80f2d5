// SPDX-License-Identifier: GPL-2.0-or-later
// Where faults meet or end, the layers have no one sequence. There each atom's slab decides.

#include "core/crystallography/close_packing.h"
#include "crystal/phases.h"
#include "crystal/slabs.h"

namespace martensite {

namespace {

/// How far a fault reaches into the disorder at its edge.
constexpr int edge_rounds = 3;
/// Beside the core of a dislocation, an atom is turned further than heat turns it.
const float alignment_at_edge = alignment_at(15.0);
/// An atom in the outermost layer of a band has this many neighbours in it.
constexpr int neighbors_in_band = 9;

/// An atom changes its phase only beside a crystal that it continues, so boundaries stay
/// disordered.
LocalOrder order_in_slab(const Points &points, int p, Slab slab,
                         const std::vector<LocalOrder> &orders)
{
  const Structure host = slab == Slab::band ? Structure::hcp : Structure::fcc;
  if (slab == Slab::unknown || orders[p].structure == host) return orders[p];
  const LocalOrder own{points.fits[p].orientations[place_of(Structure::hcp)], Structure::hcp};
  for (const int j : points.shells[p]) {
    if (host == Structure::hcp) {
      if (are_coherent(orders[j], own)) return own;
    } else if (orders[j].structure == host &&
               stacking_alignment(own.orientation, orders[j].orientation) > alignment_at_edge) {
      return orders[j];
    }
  }
  return orders[p];
}

/// Whether an atom that is in no band sticks out of one, into FCC.
bool is_stray(const Points &points, int p, const std::vector<LocalOrder> &orders)
{
  const auto around = [&](Structure phase) {
    return points.shells[p].count([&](int j) { return orders[j].structure == phase; });
  };
  return orders[p].structure == Structure::hcp && around(Structure::fcc) > 0 &&
         around(Structure::hcp) < neighbors_in_band;
}

/// All but one of an atom's neighbours in a fault of this kind.
int around_hole(Fault fault)
{
  return fault == Fault::intrinsic ? 8 : 5;
}

}  // namespace

void settle_faults_in_fcc(const Points &points, const std::vector<Name> &ids,
                          std::vector<LocalOrder> &orders, std::vector<Fault> &faults)
{
  const Slabs slabs = find_slabs(points, ids);
  for (int round = 0; round < edge_rounds; ++round) {
    points.change(orders, slabs.outer, [&](int k) {
      return order_in_slab(points, slabs.outer[k], slabs.of[slabs.outer[k]], orders);
    });
  }
  points.change(orders, slabs.outer, [&](int k) {
    const int p = slabs.outer[k];
    return slabs.of[p] != Slab::band && is_stray(points, p, orders) ? LocalOrder{} : orders[p];
  });

  const std::vector<int> doubtful = points.select(
      [&](int p) { return faults[p] != Fault::none || slabs.of[p] != Slab::not_hcp; });
  const auto settled = points.map(doubtful, [&](int p) {
    const Slab slab = slabs.of[p];
    if (orders[p].structure != Structure::fcc)
      return slab == Slab::not_hcp ? faults[p] : Fault::none;
    if (slab == Slab::two_layers) return Fault::intrinsic;
    if (slab != Slab::one_layer) return Fault::none;
    // Only the sequence of the layers tells these from a twin boundary.
    return faults[p] == Fault::extrinsic || faults[p] == Fault::other ? faults[p]
                                                                      : Fault::twin_boundary;
  });
  // Heat blurs the fit of single atoms, and leaves no hole in a fault.
  faults = points.map(doubtful, [&](int p) {
    if (settled[p] != Fault::none || faults[p] == Fault::none) return settled[p];
    const int alike = points.shells[p].count([&](int j) { return settled[j] == faults[p]; });
    const bool is_blurred =
        slabs.of[p] == Slab::not_hcp && points.fits[p].best() == place_of(Structure::hcp);
    return is_blurred && alike >= around_hole(faults[p]) ? faults[p] : Fault::none;
  });
}

}  // namespace martensite
