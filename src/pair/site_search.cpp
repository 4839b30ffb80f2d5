// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/site_search.h"

#include "host/cell.h"
#include "host/instruction_choice.h"

#include "atom.h"
#include "comm.h"
#include "force.h"
#include "modify.h"
#include "neigh_list.h"
#include "neighbor.h"

#include <numeric>
#include <utility>

namespace martensite {

namespace {

/// By the rules of neigh_modify exclude.
bool is_excluded(const LAMMPS_NS::Neighbor &rules, const LAMMPS_NS::Atom &atoms, int i, int j)
{
  if (rules.nex_type > 0 && rules.ex_type[atoms.type[i]][atoms.type[j]] != 0) return true;
  const auto are_in = [&](int group_of_i, int group_of_j) {
    return (atoms.mask[i] & group_of_i) != 0 && (atoms.mask[j] & group_of_j) != 0;
  };
  for (int k = 0; k < rules.nex_group; ++k)
    if (are_in(rules.ex1_bit[k], rules.ex2_bit[k]) || are_in(rules.ex2_bit[k], rules.ex1_bit[k]))
      return true;
  for (int k = 0; k < rules.nex_mol; ++k)
    if (are_in(rules.ex_mol_bit[k], rules.ex_mol_bit[k]) &&
        (atoms.molecule[i] == atoms.molecule[j]) == (rules.ex_mol_intra[k] != 0))
      return true;
  return false;
}

}  // namespace

SiteSearch::SiteSearch(LAMMPS *lmp, FastPair &pair, Precision precision) :
    Pointers(lmp), instructions(choose_instruction_set(lmp)), pair(pair),
    suffix(precision == Precision::mixed ? "mixed" : "opt")
{
}

void SiteSearch::init()
{
  pair.FastPair::init_style();
  if (force->newton_pair == 0)
    fail(lmp, FLERR, "Pair style {}/{} needs newton pair on", pair.name, suffix);

  // LAMMPS's search costs more than these forces do. Exclusions are no reason to use it: fix gcmc
  // adds one after this, so the search here has to honour them anyway.
  own_search = force->pair == &pair && atom->molecular == LAMMPS_NS::Atom::ATOMIC &&
               neighbor->includegroup == 0;
  can_count = own_search && comm->nprocs > 1 && lmp->kokkos == nullptr;
  is_balanced = !modify->get_fix_by_style("^balance").empty();
  using namespace LAMMPS_NS::NeighConst;
  if (!own_search) neighbor->add_request(&pair, REQ_FULL);
  if (can_count) neighbor->add_request(&pair, REQ_FULL | REQ_OCCASIONAL);
  owned_at_search = -1;

  if (!announced && comm->me == 0)
    utils::logmesg(lmp, "Pair style {}/{} uses {} instructions\n", pair.name, suffix,
                   instructions.name);
  announced = true;
}

void SiteSearch::refresh(const std::vector<int> &element_of_type, double range)
{
  const AtomSource source{rows_of(atom->x), atom->type, element_of_type.data(), atom->nlocal,
                          atom->nlocal + atom->nghost};
  if (own_search)
    update_own_list(source, range);
  else
    copy_lammps_list(source, range);
  if (is_balanced && neighbor->ago == 0) count_neighbors();
}

/// "weight neigh" goes by LAMMPS's list, which is built for that alone.
void SiteSearch::count_neighbors()
{
  if (!can_count || pair.list == nullptr) return;
  // LAMMPS would keep a stencil that was made for other bins on this same step.
  const bigint binned = std::exchange(neighbor->last_setup_bins, MAXBIGINT);
  neighbor->build_one(pair.list);
  neighbor->last_setup_bins = binned;
}

void SiteSearch::update_own_list(const AtomSource &source, double range)
{
  // The list is one of array places. Whichever atoms are in them now, it holds while no place has
  // moved by half the skin. So it does not need to know when or why LAMMPS reordered the atoms.
  // But who is excluded depends on the atoms, and may change whenever LAMMPS makes its lists.
  const bool excludes = neighbor->exclude != 0;
  if (source.owned == owned_at_search && source.all == packed.count() && range == range_at_search &&
      !(excludes && neighbor->ago == 0)) {
    pack_positions(packed, source);
    if (stayed_within(packed, grid, 0.5 * neighbor->skin)) return;
  }
  const double reach = range + neighbor->skin;
  const Vec3 extent = frame_atoms(packed, source, reach);
  if (!std::isfinite(norm(extent)))
    error->one(FLERR, "An atom is at infinity: the dynamics is unstable");
  lists.sites = sort_into_cells(packed, grid, source, extent, reach + 2.0 * packed.margin);
  instructions.find_candidates(packed, lists, grid, reach + 2.0 * packed.margin);
  if (excludes) drop_excluded_pairs();
  owned_at_search = source.owned;
  range_at_search = range;
}

void SiteSearch::drop_excluded_pairs()
{
  for (std::size_t s = 0; s < lists.sites.size(); ++s) {
    const int i = packed.atom_in_slot[lists.sites[s]];
    for (std::size_t c = lists.start[s]; c < lists.start[s + 1]; ++c) {
      int &slot = lists.candidates[c];
      if (slot != packed.no_neighbor() &&
          is_excluded(*neighbor, *atom, i, packed.atom_in_slot[slot]))
        slot = packed.no_neighbor();
    }
  }
}

void SiteSearch::copy_lammps_list(const AtomSource &source, double range)
{
  frame_atoms(packed, source, range);
  std::iota(packed.atom_in_slot.begin(), packed.atom_in_slot.end(), 0);
  pack_positions(packed, source);

  const LAMMPS_NS::NeighList *list = pair.list;
  lists.sites.assign(list->ilist, list->ilist + list->inum);
  lists.copy_candidates(
      Column<const int>{list->numneigh},
      [list](int i, int c) { return list->firstneigh[i][c] & NEIGHMASK; },
      instructions.candidate_lanes, packed.no_neighbor());
}

void SiteSearch::add_forces()
{
  unpack_forces(packed, lists, rows_of(atom->f));
}

double SiteSearch::bytes() const
{
  const std::size_t grid_bytes =
      sizeof(int) * grid.first_slot.size() + 3 * sizeof(float) * grid.x.size();
  return static_cast<double>(packed.bytes() + lists.bytes() + grid_bytes);
}

}  // namespace martensite
