// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_hcp_microstructure/site_graph.h"

#include "host/collectives.h"
#include "reference/rendezvous.h"
#include "variant/site_links.h"

#include <algorithm>

namespace martensite {

SiteGraph::SiteGraph(std::vector<Occupant> occupants, const std::vector<GrainView> &grains,
                     VariantAnalysis analysis, MPI_Comm world, Threads threads) :
    world(world),
    threads(threads), rings(occupants.size())
{
  std::vector<int> slots;
  std::vector<SiteLinks> links;
  const auto fill_table = [&] { fill_and_link(analysis, occupants, slots, links, threads); };
  fill_table();

  // Returns a bit for each site that the table lacks.
  const auto look_around = [&](int i) {
    std::uint64_t missing = 0;
    rings[i].fill(SiteTable::empty);
    rings[i].back() = i;
    const Occupant &own = occupants[i];
    if (!own.key.is_site()) return missing;
    int index[2 * VariantStencil::touching_pairs];
    analysis.find_neighbors(i, index);
    const BondGuide &guide = grains[own.key.grain].guide;
    for (int site = 0; site < 2 * VariantStencil::touching_pairs; ++site) {
      const int j = index[site];
      if (j == SiteTable::empty)
        missing |= std::uint64_t{1} << static_cast<unsigned>(site);
      else if (!guide.is_cut(own.position, occupants[j].position, analysis.stencil->offset(site)))
        rings[i][site] = j;
    }
    return missing;
  };
  std::vector<EdgeAtom> edge;
  std::vector<int> at_edge;
  std::vector<std::uint64_t> missing(owned());
  each([&](int i) { missing[i] = look_around(i); });
  const bool is_alone = rank_count(world) == 1;
  for (int i = 0; i < owned(); ++i) {
    if (missing[i] == 0 || is_alone) continue;
    edge.push_back({occupants[i], missing[i]});
    at_edge.push_back(i);
  }

  std::vector<int> owners, places;
  for (const Fetched &guest : fetch_neighbors(edge, grains, world)) {
    occupants.push_back(guest.occupant);
    owners.push_back(guest.rank);
    places.push_back(guest.place);
  }
  lent = route.emplace(owners, world).deliver(places);
  for (int &place_then_atom : lent) place_then_atom = at_edge[place_then_atom];
  if (owners.empty()) return;

  fill_table();
  for (const int i : at_edge) look_around(i);
}

std::vector<std::int64_t> SiteGraph::regions(const std::vector<int> &colours,
                                             const std::vector<std::int64_t> &ids) const
{
  // Within the rank, by union and find. A root is the atom with the smallest ID.
  std::vector<int> parent(owned());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&parent](int i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  std::vector<std::pair<int, int>> to_guests;
  for (int i = 0; i < owned(); ++i) {
    for (const int j : rings[i]) {
      if (j <= i || colours[i] == 0 || colours[j] != colours[i]) continue;
      if (j >= owned()) {
        to_guests.emplace_back(i, j);
        continue;
      }
      const int a = root_of(i), b = root_of(j);
      if (ids[a] < ids[b])
        parent[b] = a;
      else
        parent[a] = b;
    }
  }

  // Each round carries the smallest ID across one more border between ranks.
  std::vector<std::int64_t> smallest = ids;
  for (;;) {
    std::vector<std::int64_t> known =
        map([&](int i) { return colours[i] != 0 ? smallest[root_of(i)] : 0; });
    bool changed = false;
    for (const auto &[i, guest] : to_guests) {
      std::int64_t &own = smallest[root_of(i)];
      changed = changed || known[guest] < own;
      own = std::min(own, known[guest]);
    }
    if (!on_any_rank(changed, world)) return known;
  }
}

}  // namespace martensite
