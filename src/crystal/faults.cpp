// SPDX-License-Identifier: GPL-2.0-or-later
// Follows the stacking from atom to atom, wherever FCC and HCP layers meet.

#include "crystal/phases.h"

#include <array>

namespace martensite {

namespace {

bool is_close_packed(Structure structure)
{
  return structure == Structure::fcc || structure == Structure::hcp;
}

/// The normal of an atom's layer, or zero if no other stacking is within two layers.
using Normal = Triple<float>;

bool exists(const Normal &normal)
{
  return inner(normal, normal) > 0.0F;
}

/// Its sign is the same over a whole fault, so that a twin boundary goes to one of the twins.
Normal c_axis_of(const LocalOrder &hcp)
{
  constexpr Normal skew{0.27F, 0.48F, 0.83F};
  const Normal c = axes_of(hcp.orientation, 1.0F).z;
  return scaled(std::copysign(1.0F, inner(c, skew)), c);
}

class Stacks {
 public:
  Stacks(const Points &points, std::vector<LocalOrder> &orders) : points(points), orders(orders) {}

  /// False if there is no fault on any rank.
  bool find_atoms()
  {
    close_packed = points.select([&](int p) { return is_close_packed(orders[p].structure); });
    const auto structures = points.map(close_packed, [&](int p) { return orders[p].structure; });
    atoms = Points::select(close_packed, [&](int p) {
      const Structure other = structures[p] == Structure::fcc ? Structure::hcp : Structure::fcc;
      bool any = false;
      for (const int j : points.shells[p]) any |= structures[j] == other;
      return any;
    });
    if (!on_any_rank(!atoms.empty(), points.world)) return false;

    normals = points.list<Normal>();
    take_normals([&](int p, int j) { return structures[j] != structures[p]; });
    const auto in_first_layer =
        points.map(atoms, [&](int p) -> std::uint8_t { return exists(normals[p]) ? 1 : 0; });
    atoms = Points::select(close_packed, [&](int p) {
      if (in_first_layer[p] != 0) return false;
      int count = 0;
      for (const int j : points.shells[p]) count += in_first_layer[j];
      return count > 0;
    });
    take_normals([&](int /*p*/, int j) { return in_first_layer[j] != 0; });
    atoms = Points::select(close_packed, [&](int p) { return exists(normals[p]); });
    return true;
  }

  std::vector<Stacking> read()
  {
    for (const int p : atoms) next.push_back({next_layer(p, 1), next_layer(p, -1)});
    // Far from a fault, the stacking goes on as it is.
    auto sides = points.map(close_packed, [&](int p) {
      return std::array{Layers(orders[p].structure), Layers(orders[p].structure)};
    });
    for (int layer = 0; layer < Layers::depth; ++layer) {
      points.change(sides, atoms, [&](int k) {
        std::array<Layers, 2> seen;
        for (int side = 0; side < 2; ++side) {
          const int j = next[k][side];
          const bool flipped = inner(normals[atoms[k]], normals[j]) < 0.0F;
          seen[side] = sides[j][flipped ? 1 - side : side].behind(orders[j].structure);
        }
        return seen;
      });
    }
    std::vector<Stacking> stackings;
    for (const int p : atoms)
      stackings.push_back(read_stacking(orders[p].structure, sides[p][0], sides[p][1]));
    return stackings;
  }

  void give_host_orders(const std::vector<Stacking> &stackings)
  {
    for (int distance = 1; distance <= 3; ++distance) {
      points.change(orders, atoms, [&](int k) {
        const int away = stackings[k].oriented_as;
        const LocalOrder &source = orders[next[k][away > 0 ? 0 : 1]];
        return std::abs(away) == distance && source.structure == stackings[k].host
                   ? source
                   : orders[atoms[k]];
      });
    }
    // At the edge of a fault, the next layer may have read another sequence.
    points.change(orders, atoms, [&](int k) {
      const int p = atoms[k];
      if (orders[p].structure == stackings[k].host) return orders[p];
      for (const int j : points.shells[p])
        if (orders[j].structure == stackings[k].host && are_coherent(orders[j], orders[p]))
          return orders[j];
      return orders[p];
    });
  }

  std::vector<int> atoms;

 private:
  /// From the nearest coherent neighbour for which is_source(atom, neighbour) holds.
  template <class IsSource> void take_normals(const IsSource &is_source)
  {
    points.change(normals, atoms, [&](int k) {
      const int p = atoms[k];
      for (const int j : points.shells[p]) {
        if (!is_source(p, j) || !are_coherent(orders[p], orders[j])) continue;
        if (orders[p].structure == Structure::hcp) return c_axis_of(orders[p]);
        return orders[j].structure == Structure::hcp ? c_axis_of(orders[j]) : normals[j];
      }
      return Normal{};
    });
  }

  /// A neighbour on that side, with the structure that most of the three there have.
  [[nodiscard]] int next_layer(int p, int side) const
  {
    const int missing = points.bins.size();
    int first[2] = {missing, missing}, counts[2] = {};
    for (const int j : points.shells[p]) {
      if (!is_close_packed(orders[j].structure)) continue;
      if (layer_of(as_floats(points.bond(p, j)), normals[p]) != side) continue;
      const int place = place_of(orders[j].structure);
      if (first[place] == missing && are_coherent(orders[p], orders[j])) first[place] = j;
      if (first[place] != missing) ++counts[place];
    }
    return first[counts[1] > counts[0] ? 1 : 0];
  }

  const Points &points;
  std::vector<LocalOrder> &orders;
  std::vector<int> close_packed;
  std::vector<Normal> normals;
  /// For each of the atoms, a point of the layer above and one of the layer below.
  std::vector<std::array<int, 2>> next;
};

/// The fault that most neighbours are in, if at least two are.
Fault commonest_fault(const Shell &shell, const std::vector<Fault> &faults)
{
  int counts[static_cast<int>(Fault::open) + 1] = {};
  for (const int j : shell) ++counts[static_cast<int>(faults[j])];
  const int *most = std::max_element(counts + 1, counts + static_cast<int>(Fault::open));
  return *most >= 2 ? static_cast<Fault>(most - counts) : Fault::none;
}

/// An open atom belongs to the fault that it continues, as at a surface. An atom whose neighbours
/// are in no fault is in none.
void close_faults(const Points &points, const std::vector<int> &atoms, std::vector<Fault> &faults)
{
  constexpr int rounds = 3;
  for (int round = 0; round < rounds; ++round) {
    points.change(faults, atoms, [&](int k) {
      const int p = atoms[k];
      const Fault around = commonest_fault(points.shells[p], faults);
      if (faults[p] != Fault::open) return around == Fault::none ? around : faults[p];
      const bool is_clear = points.fits[p].rmsd[points.fits[p].best()] < clear_rmsd;
      return around != Fault::none && is_clear ? around : Fault::open;
    });
  }
}

}  // namespace

std::vector<Fault> find_faults(const Points &points, const std::vector<Name> &ids,
                               std::vector<LocalOrder> &orders)
{
  std::vector<Fault> faults = points.list(Fault::none);
  Stacks stacks(points, orders);
  if (!stacks.find_atoms()) return faults;
  const std::vector<Stacking> stackings = stacks.read();
  stacks.give_host_orders(stackings);
  points.change(faults, stacks.atoms, [&](int k) {
    const int p = stacks.atoms[k], host = place_of(stackings[k].host);
    const bool fits_host = points.fits[p].best() == host && points.fits[p].rmsd[host] < clear_rmsd;
    return orders[p].structure == stackings[k].host && !fits_host ? stackings[k].fault
                                                                  : Fault::none;
  });
  const std::vector<int> in_faults =
      Points::select(stacks.atoms, [&](int p) { return faults[p] != Fault::none; });
  close_faults(points, in_faults, faults);
  // What is still open is neither its host nor a fault of it, but part of a boundary.
  points.change(orders, in_faults, [&](int k) {
    return faults[in_faults[k]] == Fault::open ? LocalOrder{} : orders[in_faults[k]];
  });
  std::replace(faults.begin(), faults.end(), Fault::open, Fault::none);
  settle_faults_in_fcc(points, ids, orders, faults);
  return faults;
}

}  // namespace martensite
