// SPDX-License-Identifier: GPL-2.0-or-later
#include "crystal/crystallites.h"

#include "crystal/region_graph.h"
#include "host/tally.h"

#include <limits>

namespace martensite {

namespace {

/// Each moves a boundary by one layer. It is at most a block from where it should be.
constexpr int boundary_moves = 5;
/// Each gives a crystallite one more layer of atoms that are in none.
constexpr int adoptions = 3;

struct Flag {
  bool set = false;

  void add(const Flag &other) { set = set || other.set; }
};

struct Smallest {
  Name id = std::numeric_limits<Name>::max();

  void add(const Smallest &other) { id = std::min(id, other.id); }
};

/// A crystallite, and its mean orientation nearby.
struct Membership {
  Name name = 0;
  Orientation mean{};
};

/// By patch.
std::vector<Membership> merge_patches(const Patches &patches, const NearestImage &nearest,
                                      MPI_Comm world)
{
  std::vector<Membership> memberships(patches.list.size());
  const auto count = static_cast<int>(memberships.size());
  RegionGraph graph(patches, world);
  graph.merge_aligned();
  for (int k = 0; k < count; ++k) memberships[k].mean = graph.region_of(k).mean;
  graph.merge_bent(nearest);
  for (int k = 0; k < count; ++k) memberships[k].name = graph.region_of(k).name;
  return memberships;
}

/// The owned atoms of patches that are linked to another crystallite.
std::vector<int> near_low_angle_boundaries(const Points &points, const Patches &patches,
                                           const std::vector<Membership> &memberships)
{
  Tally<Name, Flag> flags;
  for (const Patch &patch : patches.list) flags.place_of(patch.name);
  for (const Touch &touch : patches.touches)
    if (memberships[touch.first].name != memberships[touch.second].name)
      flags.values[touch.first].set = flags.values[touch.second].set = true;
  flags.combine(points.world);
  return points.select(
      [&](int p) { return patches.patch_of[p] >= 0 && flags.values[patches.patch_of[p]].set; });
}

/// By point. A low-angle boundary runs through patches, so their atoms choose for themselves.
std::vector<Name> place_boundaries(const Points &points, const std::vector<LocalOrder> &orders,
                                   const Patches &patches, const std::vector<Membership> &by_patch)
{
  const std::vector<int> atoms = near_low_angle_boundaries(points, patches, by_patch);
  const auto first_membership = [&](int p) {
    return patches.patch_of[p] < 0 ? Membership{} : by_patch[patches.patch_of[p]];
  };
  if (!on_any_rank(!atoms.empty(), points.world))
    return points.map([&](int p) { return first_membership(p).name; });

  std::vector<Membership> memberships = points.map(first_membership);
  for (int move = 0; move < boundary_moves; ++move) {
    points.change(memberships, atoms, [&](int k) {
      const int p = atoms[k];
      const auto alignment = [&](const Membership &with) {
        return point_group_of(orders[p].structure).alignment(orders[p].orientation, with.mean);
      };
      Membership best = memberships[p];
      points.shells[p].each(patches.links[p], [&](int j) {
        if (memberships[j].name != best.name && alignment(memberships[j]) > alignment(best))
          best = memberships[j];
      });
      return best;
    });
  }
  return points.map([&](int p) { return memberships[p].name; });
}

/// Takes the name from a crystallite in which no atom has all of its neighbours.
void drop_those_without_interior(const Points &points, std::vector<Name> &names)
{
  Tally<Name, Flag> has_interior;
  for (const int p : points.bins.owned) {
    Flag &flag = has_interior[names[p]];
    flag.set = flag.set || std::all_of(points.shells[p].begin(), points.shells[p].end(),
                                       [&](int j) { return names[j] == names[p]; });
  }
  has_interior.combine(points.world);
  points.set(names, [&](int p) { return has_interior.at(names[p]).set ? names[p] : 0; });
}

void adopt_strays(const Points &points, const std::vector<LocalOrder> &orders,
                  std::vector<Name> &names)
{
  const std::vector<int> strays =
      points.select([&](int p) { return names[p] == 0 && orders[p].structure != Structure::none; });
  for (int round = 0; round < adoptions; ++round) {
    points.change(names, strays, [&](int k) {
      const int p = strays[k];
      if (names[p] != 0) return names[p];
      for (const int j : points.shells[p])
        if (names[j] != 0 && orders[j].structure == orders[p].structure &&
            are_coherent(orders[j], orders[p]))
          return names[j];
      return Name{0};
    });
  }
}

void name_by_smallest_id(const Points &points, const std::vector<Name> &ids,
                         std::vector<Name> &names)
{
  Tally<Name, Smallest> smallest;
  for (const int p : points.bins.owned) smallest[names[p]].add({names[p] == 0 ? 0 : ids[p]});
  smallest.combine(points.world);
  points.set(names, [&](int p) { return smallest.at(names[p]).id; });
}

}  // namespace

std::vector<Name> find_crystallites(const Points &points, const std::vector<LocalOrder> &orders,
                                    const std::vector<Name> &ids, const NearestImage &nearest)
{
  const Patches patches(points, orders, ids);
  std::vector<Name> names =
      place_boundaries(points, orders, patches, merge_patches(patches, nearest, points.world));
  drop_those_without_interior(points, names);
  adopt_strays(points, orders, names);
  name_by_smallest_id(points, ids, names);
  return names;
}

}  // namespace martensite
