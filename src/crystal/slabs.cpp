// SPDX-License-Identifier: GPL-2.0-or-later
#include "crystal/slabs.h"

#include "core/structure/stacking.h"

namespace martensite {

namespace {

/// The neighbours of an atom that fits HCP, each as a bit.
struct Layered {
  unsigned in_plane = 0, above = 0, below = 0;
};

class SlabFinder {
 public:
  SlabFinder(const Points &points, const std::vector<Name> &ids) : points(points)
  {
    own = points.map([&](int p) {
      return ids[p] != 0 ? points.matches.structure_within(clear_rmsd, p) : Structure::none;
    });
    const auto is_hcp = [&](int p) { return own[p] == Structure::hcp; };
    const std::vector<int> hcp = points.select(is_hcp);
    slabs = points.map(hcp, [](int /*p*/) { return Slab::band; });
    atoms = Points::select(hcp, [&](int p) {
      return !std::all_of(points.shells[p].begin(), points.shells[p].end(), is_hcp);
    });
    c_axes = points.map(hcp, [&](int p) {
      return axes_of(points.fits[p].orientations[place_of(Structure::hcp)], 1.0F).z;
    });
    for (const int p : atoms) neighbors.push_back(layered(p));
  }

  Slabs find() &&
  {
    points.change(slabs, atoms, [&](int k) { return by_next_layers(k); });
    // The edge of a fault or a band is about two atoms wide. The second needs more support.
    for (const int support : {1, 2})
      points.change(slabs, atoms, [&](int k) { return by_neighbors(k, support); });
    return {std::move(slabs), std::move(atoms)};
  }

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

  [[nodiscard]] Slab by_next_layers(int k) const
  {
    const Shell &shell = points.shells[atoms[k]];
    const auto any = [&](unsigned bits, const auto &test) { return shell.count(bits, test) > 0; };
    // The c axes of faults on two {111} have a cosine of 1/3.
    const auto is_stacked = [&](int j) {
      return std::abs(inner(c_axes[j], c_axes[atoms[k]])) > 0.7F;
    };
    const auto is_fcc = [&](int j) { return own[j] == Structure::fcc; };
    const auto &[in_plane, above, below] = neighbors[k];
    const bool up = any(above, is_stacked), down = any(below, is_stacked);
    if (up || down) return up && down ? Slab::band : Slab::two_layers;
    const bool is_mirror = any(above, is_fcc) && any(below, is_fcc);
    return is_mirror && any(in_plane, is_stacked) ? Slab::one_layer : Slab::unknown;
  }

  /// The outer layers of a band belong to it. An atom at the edge of a fault continues its layer.
  /// Either needs `support` neighbours, where there are two layers.
  [[nodiscard]] Slab by_neighbors(int k, int support) const
  {
    const Shell &shell = points.shells[atoms[k]];
    const auto in = [&](unsigned bits, Slab slab) {
      return shell.count(bits, [&](int j) { return slabs[j] == slab; });
    };
    const Slab slab = slabs[atoms[k]];
    if (slab == Slab::band) return slab;
    if (slab == Slab::two_layers) {
      const unsigned next = neighbors[k].above | neighbors[k].below;
      const int stacked = shell.count(next, [&](int j) { return slabs[j] != Slab::not_hcp; });
      return stacked >= support && in(next, Slab::band) > 0 ? Slab::band : slab;
    }
    const int one = in(neighbors[k].in_plane, Slab::one_layer);
    const int two = in(neighbors[k].in_plane, Slab::two_layers);
    if (two == 0) return one > 0 ? Slab::one_layer : slab;
    return one == 0 && two >= support ? Slab::two_layers : slab;
  }

  const Points &points;
  std::vector<Structure> own;
  std::vector<Triple<float>> c_axes;
  std::vector<Slab> slabs;
  std::vector<int> atoms;
  /// For each of the atoms.
  std::vector<Layered> neighbors;
};

}  // namespace

Slabs find_slabs(const Points &points, const std::vector<Name> &ids)
{
  return SlabFinder(points, ids).find();
}

}  // namespace martensite
