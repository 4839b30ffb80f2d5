// SPDX-License-Identifier: GPL-2.0-or-later
// Where faults meet or end, the layers have no one sequence. There the usual definition decides,
// atom by atom: that of an atom which fits HCP by itself, and of the layers next to it.

#include "compute_crystal_map/phases.h"

namespace martensite {

namespace {

/// How many layers of HCP an atom's own is part of. Its fit is clear, unless it is `not_hcp`.
enum class Slab : std::uint8_t { not_hcp, unknown, one_layer, two_layers, band };

/// The edge of a fault or a band is about two atoms wide.
constexpr int edge_rounds = 2;
/// Of the six neighbours in an atom's layer.
constexpr int around_hole = 5;

/// The neighbours of an atom that fits HCP, each as a bit.
struct Layered {
  unsigned in_plane = 0, above = 0, below = 0;
};

class Slabs {
 public:
  Slabs(const Points &points, const std::vector<Name> &ids) : points(points)
  {
    own = points.map([&](int p) {
      const LocalFits &fits = points.fits[p];
      const int best = fits.best();
      return ids[p] != 0 && fits.rmsd[best] < clear_rmsd ? structure_at(best) : Structure::none;
    });
    const auto is_hcp = [&](int p) { return own[p] == Structure::hcp; };
    const std::vector<int> hcp = points.select(is_hcp);
    slabs = points.map(hcp, [](int /*p*/) { return Slab::band; });
    atoms = Points::select(hcp, [&](int p) {
      return !std::all_of(points.shells[p].begin(), points.shells[p].end(), is_hcp);
    });
    c_axes = points.map(hcp, [&](int p) { return axes_of(hcp_order(p).orientation, 1.0F).z; });
    for (const int p : atoms) neighbors.push_back(layered(p));
    points.change(slabs, atoms, [&](int k) { return by_next_layers(k); });
    for (int round = 0; round < edge_rounds; ++round)
      points.change(slabs, atoms, [&](int k) { return by_neighbors(k); });
  }

  [[nodiscard]] LocalOrder hcp_order(int p) const
  {
    return {points.fits[p].orientations[place_of(Structure::hcp)], Structure::hcp};
  }

  /// Those that fit HCP, and have a neighbour that does not.
  std::vector<int> atoms;
  std::vector<Slab> slabs;

 private:
  [[nodiscard]] Layered layered(int p) const
  {
    Layered found;
    for (int k = 0; k < shell_size; ++k) {
      const int j = points.shells[p].points[k];
      if (points.is_missing(j)) continue;
      const int side = layer_of(as_floats(points.bond(p, j)), c_axes[p]);
      (side == 0 ? found.in_plane : side > 0 ? found.above : found.below) |= 1U << k;
    }
    return found;
  }

  template <class Test> [[nodiscard]] bool any(int k, unsigned bits, const Test &test) const
  {
    bool found = false;
    points.shells[atoms[k]].each(bits, [&](int j) { found = found || test(j); });
    return found;
  }

  [[nodiscard]] Slab by_next_layers(int k) const
  {
    // The c axes of faults on two {111} have a cosine of 1/3.
    const auto is_stacked = [&](int j) {
      return std::abs(inner(c_axes[j], c_axes[atoms[k]])) > 0.7F;
    };
    const auto is_fcc = [&](int j) { return own[j] == Structure::fcc; };
    const auto &[in_plane, above, below] = neighbors[k];
    const bool up = any(k, above, is_stacked), down = any(k, below, is_stacked);
    if (up || down) return up && down ? Slab::band : Slab::two_layers;
    const bool is_mirror = any(k, above, is_fcc) && any(k, below, is_fcc);
    return is_mirror && any(k, in_plane, is_stacked) ? Slab::one_layer : Slab::unknown;
  }

  /// The outer layers of a band belong to it. An atom at the edge of a fault continues its layer.
  [[nodiscard]] Slab by_neighbors(int k) const
  {
    const auto has = [&](unsigned bits, Slab slab) {
      return any(k, bits, [&](int j) { return slabs[j] == slab; });
    };
    const auto &[in_plane, above, below] = neighbors[k];
    const Slab slab = slabs[atoms[k]];
    if (slab == Slab::band) return slab;
    if (slab == Slab::two_layers) return has(above | below, Slab::band) ? Slab::band : slab;
    const bool one = has(in_plane, Slab::one_layer), two = has(in_plane, Slab::two_layers);
    if (one == two) return slab;
    return one ? Slab::one_layer : Slab::two_layers;
  }

  const Points &points;
  std::vector<Structure> own;
  std::vector<Triple<float>> c_axes;
  /// For each of the atoms.
  std::vector<Layered> neighbors;
};

}  // namespace

void settle_faults_in_fcc(const Points &points, const std::vector<Name> &ids,
                          std::vector<LocalOrder> &orders, std::vector<Fault> &faults)
{
  const Slabs found(points, ids);
  const auto host_of = [&](int p) {
    const Slab slab = found.slabs[p];
    return slab == Slab::band      ? Structure::hcp
           : slab == Slab::unknown ? Structure::none
                                   : Structure::fcc;
  };
  // An atom changes its phase only beside a crystal of that phase, so boundaries stay disordered.
  for (int round = 0; round < edge_rounds; ++round) {
    points.change(orders, found.atoms, [&](int k) {
      const int p = found.atoms[k];
      const Structure host = host_of(p);
      if (host == Structure::none || orders[p].structure == host) return orders[p];
      for (const int j : points.shells[p]) {
        if (orders[j].structure == Structure::none || !are_coherent(orders[j], found.hcp_order(p)))
          continue;
        if (host == Structure::hcp) return found.hcp_order(p);
        if (orders[j].structure == host) return orders[j];
      }
      return orders[p];
    });
  }
  const std::vector<int> doubtful = points.select(
      [&](int p) { return faults[p] != Fault::none || found.slabs[p] != Slab::not_hcp; });
  const auto settled = points.map(doubtful, [&](int p) {
    const Slab slab = found.slabs[p];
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
    const auto is_alike = [&](int j) { return settled[j] == faults[p]; };
    const auto alike = std::count_if(points.shells[p].begin(), points.shells[p].end(), is_alike);
    const bool is_blurred =
        found.slabs[p] == Slab::not_hcp && points.fits[p].best() == place_of(Structure::hcp);
    return is_blurred && alike >= around_hole ? faults[p] : Fault::none;
  });
}

}  // namespace martensite
