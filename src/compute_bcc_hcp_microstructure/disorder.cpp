// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_hcp_microstructure/disorder.h"

#include "host/collectives.h"

namespace martensite {

namespace {

/// A break in the lattice spoils the template fits of atoms this many bonds away.
constexpr int bonds_from_break = 2;

/// Among the nearest 8. One empty site is a vacancy.
bool lacks_neighbors(const Ring &ring)
{
  return std::count_if(ring.begin(), ring.begin() + VariantStencil::nearest_sites,
                       [](int j) { return j < 0; }) >= 2;
}

}  // namespace

/// Twin boundaries, omega and free surfaces fit no template either. But the parent's lattice is
/// whole there, or simply ends, and they keep their states.
std::vector<char> clear_disorder(const SiteGraph &graph, const std::vector<LocalCrystal> &own,
                                 std::vector<LocalCrystal> &voted,
                                 const std::vector<std::int64_t> &ids,
                                 const std::function<std::vector<Crystallinity>()> &look)
{
  std::vector<char> is_disordered(graph.owned(), 0);
  bool any_doubt = false;
  for (int i = 0; i < graph.owned() && !any_doubt; ++i)
    any_doubt = ids[i] != 0 && (voted[i].state == State{} || lacks_neighbors(graph.ring(i)));
  if (!on_any_rank(any_doubt, graph.ranks())) return is_disordered;

  const std::vector<Crystallinity> seen = look();
  std::vector<char> near_break = graph.map([&](int i) {
    return static_cast<char>(seen[i].is_enclosed && lacks_neighbors(graph.ring(i)));
  });
  for (int bond = 0; bond < bonds_from_break; ++bond) {
    near_break = graph.map([&](int i) {
      const Ring &ring = graph.ring(i);
      return static_cast<char>(std::any_of(ring.begin(), ring.end(),
                                           [&](int j) { return j >= 0 && near_break[j] != 0; }));
    });
  }
  graph.each([&](int i) {
    if (ids[i] == 0 || seen[i].is_ordered) return;
    const bool fits_itself = own[i].state.unsigned_state() == voted[i].state.unsigned_state();
    if (near_break[i] != 0 && !fits_itself) voted[i] = {};
    is_disordered[i] = static_cast<char>(voted[i].state == State{});
  });
  graph.share(voted);
  return is_disordered;
}

}  // namespace martensite
