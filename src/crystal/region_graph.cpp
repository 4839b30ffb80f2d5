// SPDX-License-Identifier: GPL-2.0-or-later
#include "crystal/region_graph.h"

#include "host/tally.h"

#include <numeric>
#include <tuple>

namespace martensite {

namespace {

using Region = RegionGraph::Region;

/// Among equals the order looks random, or each would merge with the next in one long chain.
bool is_smaller(const Region &a, const Region &b)
{
  return std::tuple(a.atoms, hash_of_key(a.name)) < std::tuple(b.atoms, hash_of_key(b.name));
}

}  // namespace

/// A larger region that one could join.
struct RegionGraph::Offer {
  Name name = 0;
  Orientation mean{};
  float alignment = 0.0F;

  void add(const Offer &other)
  {
    if (std::tie(other.alignment, other.name) > std::tie(alignment, name)) *this = other;
  }
};

RegionGraph::RegionGraph(const Patches &patches, MPI_Comm world) :
    patches(patches), world(world), touches(patches.touches), place_of(patches.list.size())
{
  for (const Patch &patch : patches.list)
    regions.push_back({patch.name, patch.kept_here, patch.phase, patch.atoms, patch.mean});
  std::iota(place_of.begin(), place_of.end(), 0);
}

/// A region joins only its best neighbour, so one that straddles a boundary cannot bridge it.
/// limit(atoms) is the largest misorientation of the smaller region, in degrees.
template <class Limit> void RegionGraph::merge_within(const Limit &limit)
{
  for (;;) {
    std::vector<Offer> offers(regions.size());
    for (const Touch &touch : touches) {
      const bool first_joins = is_smaller(regions[touch.first], regions[touch.second]);
      const int smaller = first_joins ? touch.first : touch.second;
      const Region &larger = regions[first_joins ? touch.second : touch.first];
      offers[smaller].add(
          {larger.name, larger.mean,
           point_group_of(larger.phase).alignment(regions[smaller].mean, larger.mean)});
    }
    bool any = false;
    for (std::size_t k = 0; k < regions.size(); ++k) {
      if (offers[k].name == 0) continue;
      if (offers[k].alignment < alignment_at(limit(regions[k].atoms))) offers[k] = {};
      any = any || offers[k].name != 0;
    }
    if (!on_any_rank(any, world)) return;
    merge(std::move(offers));
  }
}

void RegionGraph::merge(std::vector<Offer> offers)
{
  // Each region takes its best offer from any rank, and follows the offers to one that has none.
  for (bool moved = true, first = true; moved; first = false) {
    Tally<Name, Offer> known;
    for (std::size_t k = 0; k < regions.size(); ++k) known[regions[k].name] = offers[k];
    for (const Offer &offer : offers) known.place_of(offer.name);
    known.combine(world);
    moved = first;
    for (std::size_t k = 0; k < regions.size(); ++k) {
      const Offer &next = first ? known.values[k] : known.at(offers[k].name);
      if (next.name == 0) continue;
      offers[k] = next;
      moved = true;
    }
    moved = on_any_rank(moved, world);
  }

  Tally<Name, OrientationSum> sums;
  std::vector<Region> merged;
  std::vector<int> new_place(regions.size());
  for (std::size_t k = 0; k < regions.size(); ++k) {
    const Region &region = regions[k];
    const Offer root = offers[k].name != 0 ? offers[k] : Offer{region.name, region.mean};
    const std::size_t place = new_place[k] = sums.place_of(root.name);
    if (place == merged.size()) merged.push_back({root.name, false, region.phase, 0.0, {}});
    if (!region.kept_here) continue;
    merged[place].kept_here |= root.name == region.name;
    sums.values[place].add(
        OrientationSum(point_group_of(region.phase).nearest(region.mean, root.mean), region.atoms));
  }
  sums.combine(world);
  for (std::size_t k = 0; k < merged.size(); ++k) {
    merged[k].atoms = sums.values[k].atoms;
    merged[k].mean = sums.values[k].mean();
  }
  regions = std::move(merged);
  for (int &place : place_of) place = new_place[place];

  KeyIndex<std::int64_t> pairs;
  for (const Touch &touch : touches) {
    const auto [first, second] = std::minmax(new_place[touch.first], new_place[touch.second]);
    if (first != second) pairs.insert(std::int64_t{first} << 32 | second);
  }
  touches.clear();
  for (const std::int64_t pair : pairs.keys())
    touches.push_back({static_cast<int>(pair >> 32), static_cast<int>(pair & 0xFFFFFFFF), 0});
}

void RegionGraph::merge_aligned()
{
  // The nearest go first, so that each grain has its true mean before its edges are judged.
  for (const double cap : {1.0, 2.0, 3.0, 180.0})
    merge_within([cap](double atoms) { return std::min(cap, merging_angle(atoms)); });
}

void RegionGraph::merge_bent(const NearestImage &nearest)
{
  Tally<Name, BendSums> bends;
  for (const Region &region : regions) bends.place_of(region.name);
  for (std::size_t k = 0; k < patches.list.size(); ++k)
    if (patches.list[k].kept_here) bends.values[place_of[k]].add(patches.list[k].bend);
  bends.combine(world);

  Tally<KeyPair, SeamSums> seams;
  for (const Touch &touch : patches.touches) {
    int first = touch.first, second = touch.second;
    if (place_of[first] == place_of[second]) continue;
    if (region_of(first).name > region_of(second).name) std::swap(first, second);
    const Patch &from = patches.list[first], &to = patches.list[second];
    const Vec3 turn = turn_between(from.mean, point_group_of(to.phase).nearest(to.mean, from.mean));
    const auto links = static_cast<double>(touch.links);
    seams[{region_of(first).name, region_of(second).name}].add(
        {links, links * rounded_term<8>(nearest(to.centre - from.centre)),
         links * rounded_term<16>(turn)});
  }
  seams.combine(world);

  const auto is_boundary = [&](const Touch &touch) {
    const auto [first, second] = std::minmax(regions[touch.first].name, regions[touch.second].name);
    return first == second ||
           !seams.at({first, second}).continues(bends.at(first), bends.at(second));
  };
  touches.erase(std::remove_if(touches.begin(), touches.end(), is_boundary), touches.end());
  merge_within([](double /*atoms*/) { return 180.0; });
}

}  // namespace martensite
