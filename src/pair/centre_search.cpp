// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/centre_search.h"

#include "host/cell.h"
#include "simd/instruction_choice.h"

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

/// Scrambled, so that the ranks on both sides of a face get about as many of its pairs.
int claim_of(tagint tag)
{
  return static_cast<int>(static_cast<std::uint32_t>(tag) * 0x9E3779B1U % CellGrid::ghost_bit);
}

/// Whether atom i lists a ghost j that has the same claim, such as its own image.
bool wins_tie(const LAMMPS_NS::Atom &atoms, int i, int j, double range)
{
  if (atoms.tag[i] != atoms.tag[j]) return atoms.tag[i] < atoms.tag[j];
  // An image is whole box vectors away, so its first component that is not 0 is far from it.
  for (const int k : {2, 1})
    if (const double d = atoms.x[j][k] - atoms.x[i][k]; std::abs(d) > 1e-6 * range) return d > 0.0;
  return atoms.x[j][0] > atoms.x[i][0];
}

}  // namespace

CentreSearch::CentreSearch(LAMMPS *lmp, FastPair &pair, Precision precision, Listing listing) :
    Pointers(lmp), instructions(choose_instruction_set(lmp)), kernel(search_kernel(instructions)),
    pair(pair), suffix(precision == Precision::mixed ? "mixed" : "opt"), listing(listing)
{
}

void CentreSearch::init()
{
  pair.FastPair::init_style();
  if (force->newton_pair == 0)
    fail(lmp, FLERR, "Pair style {}/{} needs newton pair on", pair.name, suffix);

  // LAMMPS's search costs more than these forces do. Exclusions are no reason to use it: fix gcmc
  // adds one after this, so the search here has to honour them anyway.
  const bool once = listing == Listing::each_pair_once;
  own_search = force->pair == &pair && atom->molecular == LAMMPS_NS::Atom::ATOMIC &&
               neighbor->includegroup == 0 && (!once || atom->tag_enable != 0);
  can_count = own_search && comm->nprocs > 1 && lmp->kokkos == nullptr;
  is_balanced = !modify->get_fix_by_style("^balance").empty();
  using namespace LAMMPS_NS::NeighConst;
  if (!own_search) neighbor->add_request(&pair, once ? REQ_DEFAULT : REQ_FULL);
  if (can_count) neighbor->add_request(&pair, REQ_FULL | REQ_OCCASIONAL);
  owned_at_search = -1;

  if (!announced && comm->me == 0)
    utils::logmesg(lmp, "Pair style {}/{} uses {} instructions\n", pair.name, suffix,
                   instructions.name);
  announced = true;
}

AtomSource CentreSearch::source(const std::vector<int> &element_of_type) const
{
  return {rows_of(atom->x), atom->type, element_of_type.data(), atom->nlocal,
          atom->nlocal + atom->nghost};
}

void CentreSearch::refresh(const std::vector<int> &element_of_type, double range)
{
  if (own_search)
    update_own_list(source(element_of_type), range);
  else
    copy_lammps_list(source(element_of_type), range);
  if (is_balanced && neighbor->ago == 0) count_neighbors();
}

/// "weight neigh" goes by LAMMPS's list, which is built for that alone.
void CentreSearch::count_neighbors()
{
  if (!can_count || pair.list == nullptr) return;
  // LAMMPS would keep a stencil that was made for other bins on this same step.
  const bigint binned = std::exchange(neighbor->last_setup_bins, MAXBIGINT);
  neighbor->build_one(pair.list);
  neighbor->last_setup_bins = binned;
}

void CentreSearch::update_own_list(const AtomSource &source, double range)
{
  // The list is one of array places. Whichever atoms are in them now, it holds while no place has
  // moved by half the skin. So it does not need to know when or why LAMMPS reordered the atoms.
  // But who is excluded, and who lists a pair, depend on the atoms, and may change whenever LAMMPS
  // makes its lists.
  const bool excludes = neighbor->exclude != 0;
  if (source.owned == owned_at_search && source.all == packed.count() && range == range_at_search &&
      (neighbor->ago != 0 || (!excludes && has_same_atoms()))) {
    pack_positions(packed, source);
    if (stayed_within(packed, grid, 0.5 * neighbor->skin)) return;
  }
  const double reach = range + neighbor->skin;
  const Vec3 extent = frame_atoms(packed, source, reach);
  if (!std::isfinite(norm(extent)))
    error->one(FLERR, "An atom is at infinity: the dynamics is unstable");
  lists.centres = sort_into_cells(packed, grid, source, extent, reach + 2.0 * packed.margin);
  if (listing == Listing::each_pair_once) stake_claims();
  if (kernel.find_candidates(packed, lists, grid, reach + 2.0 * packed.margin))
    drop_pairs([&](int i, int j) {
      return j >= source.owned && claim_of(atom->tag[i]) == claim_of(atom->tag[j]) &&
             !wins_tie(*atom, i, j, range);
    });
  if (excludes) drop_pairs([&](int i, int j) { return is_excluded(*neighbor, *atom, i, j); });
  owned_at_search = source.owned;
  range_at_search = range;
  ++search_count;
}

bool CentreSearch::has_same_atoms() const
{
  return std::equal(tags_at_search.begin(), tags_at_search.end(), atom->tag);
}

void CentreSearch::stake_claims()
{
  const int count = packed.count();
  tags_at_search.assign(atom->tag, atom->tag + count);
  grid.claims.resize(count + widest_vector);
  grid.ghosts_before.resize(count + 1);
  for (int slot = 0; slot < count; ++slot) {
    const int i = packed.atom_in_slot[slot], ghosts = i >= atom->nlocal ? 1 : 0;
    grid.claims[slot] = claim_of(atom->tag[i]) + ghosts * CellGrid::ghost_bit;
    grid.ghosts_before[slot + 1] = grid.ghosts_before[slot] + ghosts;
  }
}

template <class Test> void CentreSearch::drop_pairs(const Test &drops)
{
  for (std::size_t s = 0; s < lists.centres.size(); ++s) {
    const int i = packed.atom_in_slot[lists.centres[s]];
    for (std::size_t c = lists.start[s]; c < lists.start[s + 1]; ++c) {
      int &slot = lists.candidates[c];
      if (slot != packed.no_neighbor() && drops(i, packed.atom_in_slot[slot]))
        slot = packed.no_neighbor();
    }
  }
}

void CentreSearch::copy_lammps_list(const AtomSource &source, double range)
{
  frame_atoms(packed, source, range);
  std::iota(packed.atom_in_slot.begin(), packed.atom_in_slot.end(), 0);
  pack_positions(packed, source);

  const LAMMPS_NS::NeighList *list = pair.list;
  lists.centres.assign(list->ilist, list->ilist + list->inum);
  lists.copy_candidates(
      Column<const int>{list->numneigh},
      [list](int i, int c) { return list->firstneigh[i][c] & NEIGHMASK; }, kernel.candidate_lanes,
      packed.no_neighbor());
  ++search_count;
}

void CentreSearch::add_forces()
{
  unpack_forces(packed, lists, rows_of(atom->f));
}

double CentreSearch::bytes() const
{
  const std::size_t grid_bytes = sizeof(int) * (grid.first_slot.size() + 3 * grid.claims.size()) +
                                 3 * sizeof(float) * grid.x.size();
  return static_cast<double>(packed.bytes() + lists.bytes() + grid_bytes);
}

}  // namespace martensite
