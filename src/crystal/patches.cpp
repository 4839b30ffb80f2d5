// SPDX-License-Identifier: GPL-2.0-or-later
#include "crystal/patches.h"

#include "host/tally.h"

#include <numeric>

namespace martensite {

namespace {

/// In reaches. A block holds about 130 atoms.
constexpr double block_edge = 3.0;
/// Smoothed orientations of neighbours in a hot crystal are nearer than this.
const float linked_alignment = alignment_at(6.0);

std::int64_t block_of(const Vec3 &point)
{
  std::int64_t key = 0;
  for (int k = 0; k < 3; ++k) key = key << 20 | (whole_part(point[k] / block_edge) & 0xFFFFF);
  return key;
}

/// For an atom: bits for its linked neighbours, and for those of them that are in its block.
struct LinkBits {
  std::uint16_t all = 0, within = 0;
};

LinkBits links_of(int p, const Shell &shell, const std::vector<LocalOrder> &orders,
                  const std::vector<std::int64_t> &blocks)
{
  const LocalOrder own = orders[p];
  if (own.structure == Structure::none) return {};
  unsigned alike = 0, near = 0, far = 0, within = 0;
  for (int k = 0; k < shell_size; ++k) {
    const int j = shell.points[k];
    const float alignment = inner(orders[j].orientation, own.orientation);
    alike |= static_cast<unsigned>(orders[j].structure == own.structure) << k;
    near |= static_cast<unsigned>(alignment > linked_alignment) << k;
    far |= static_cast<unsigned>(alignment < PointGroup::surely_nearest) << k;
    within |= static_cast<unsigned>(blocks[j] == blocks[p]) << k;
  }
  for (int k = 0; (alike & far) >> k != 0; ++k) {
    if (((alike & far) >> k & 1U) == 0) continue;
    const Orientation &other = orders[shell.points[k]].orientation;
    if (point_group_of(own.structure).alignment(other, own.orientation) > linked_alignment)
      near |= 1U << k;
  }
  const unsigned all = alike & near;
  return {static_cast<std::uint16_t>(all), static_cast<std::uint16_t>(all & within)};
}

/// By point: the lowest point that it is joined to on this rank.
std::vector<int> join_locally(const Points &points, const std::vector<LinkBits> &links)
{
  std::vector<int> parent = points.list<int>();
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](int p) {
    while (parent[p] != p) p = parent[p] = parent[parent[p]];
    return p;
  };
  for (const int p : points.bins.owned) {
    int root = root_of(p);
    points.shells[p].each(links[p].within, [&](int j) {
      if (parent[j] == root) return;
      const int other = root_of(j), lower = std::min(root, other);
      parent[j] = parent[root] = parent[other] = lower;
      root = lower;
    });
  }
  for (int &above : parent) above = parent[above];
  return parent;
}

/// By point: the smallest ID of the atoms that it is joined to on any rank.
std::vector<Name> smallest_ids(const Points &points, const std::vector<int> &roots,
                               std::vector<Name> names)
{
  const auto lower = [](Name &name, Name other) { name = std::min(name, other); };
  for (bool changed = true; changed;) {
    for (std::size_t p = 0; p < roots.size(); ++p) lower(names[roots[p]], names[p]);
    for (std::size_t p = 0; p < roots.size(); ++p) names[p] = names[roots[p]];
    points.images.fold(names, lower);
    points.images.fill(names);
    changed = false;
    for (std::size_t p = 0; p < roots.size(); ++p) changed |= names[p] != names[roots[p]];
    changed = on_any_rank(changed, points.world);
  }
  return names;
}

/// What the atom that names a patch tells the other ranks.
struct Origin {
  Vec3 place;
  LocalOrder order;

  void add(const Origin &other)
  {
    if (other.order.structure != Structure::none) *this = other;
  }
};

std::vector<Touch> touches_of(const Points &points, const std::vector<LinkBits> &links,
                              const std::vector<int> &patch_of)
{
  KeyIndex<std::int64_t> index;
  std::vector<Touch> touches;
  for (const int p : points.bins.owned) {
    // An atom counts once for each run of links to one patch, which saves most of the lookups.
    int last = -1;
    points.shells[p].each(links[p].all & ~links[p].within, [&](int j) {
      if (std::exchange(last, patch_of[j]) == patch_of[j]) return;
      const int first = std::min(patch_of[p], last), second = std::max(patch_of[p], last);
      const std::size_t place = index.insert(std::int64_t{first} << 32 | second);
      if (place == touches.size()) touches.push_back({first, second, 0});
      ++touches[place].links;
    });
  }
  return touches;
}

}  // namespace

Patches::Patches(const Points &points, const std::vector<LocalOrder> &orders,
                 const std::vector<Name> &ids) :
    links(points.list<std::uint16_t>())
{
  std::vector<LinkBits> bits = points.list<LinkBits>();
  {
    const auto blocks = points.map([&](int p) { return block_of(points.bins.points[p]); });
    points.each(points.bins.owned, [&](int p) {
      bits[p] = links_of(p, points.shells[p], orders, blocks);
      links[p] = bits[p].all;
    });
  }
  patch_of = join_locally(points, bits);
  const std::vector<Name> names = smallest_ids(points, patch_of, ids);

  Tally<Name, Origin> origins;
  for (int p = 0; p <= points.bins.size(); ++p) {
    if (orders[p].structure == Structure::none)
      patch_of[p] = -1;
    else
      patch_of[p] = patch_of[p] == p ? origins.place_of(names[p]) : patch_of[patch_of[p]];
  }
  list.resize(origins.size());
  for (const int p : points.bins.owned) {
    if (patch_of[p] < 0 || names[p] != ids[p]) continue;
    origins.values[patch_of[p]] = {points.bins.points[p], orders[p]};
    list[patch_of[p]].kept_here = true;
  }
  origins.combine(points.world);

  Tally<Name, PatchSums> sums(origins.keys());
  for (const int p : points.bins.owned) {
    if (patch_of[p] < 0) continue;
    const Origin &origin = origins.values[patch_of[p]];
    const Orientation q = point_group_of(orders[p].structure)
                              .nearest(orders[p].orientation, origin.order.orientation);
    sums.values[patch_of[p]].add_atom(points.bins.points[p] - origin.place,
                                      turn_between(origin.order.orientation, q));
  }
  sums.combine(points.world);

  for (std::size_t k = 0; k < list.size(); ++k) {
    const Origin &origin = origins.values[k];
    const PatchSums &total = sums.values[k];
    list[k] = {origins.keys()[k],
               list[k].kept_here,
               origin.order.structure,
               total.atoms,
               total.mean_orientation(origin.order.orientation),
               origin.place + 1.0 / total.atoms * total.place,
               total.bend()};
  }
  touches = touches_of(points, bits, patch_of);
}

}  // namespace martensite
