// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair_meam_spline/pair_meam_spline_opt.h"

#include "core/meam/meam_scalar.h"
#include "host/cell.h"

#include "atom.h"
#include "comm.h"
#include "force.h"
#include "neigh_list.h"
#include "neighbor.h"

#include <numeric>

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

/// The packed atoms for a ScalarSite that only reads them.
struct PackedView {
  Rows<const double, 4> x;
  [[nodiscard]] int element(int slot) const { return static_cast<int>(x(slot, 3)); }
  void add_force(int /*slot*/, const meam::Triple<double> & /*force*/) const {}
};

}  // namespace

PairMEAMSplineOpt::PairMEAMSplineOpt(LAMMPS *lmp, Precision precision) :
    PairMEAMSplineBase(lmp), suffix(precision == Precision::mixed ? "mixed" : "opt"),
    kernels(choose_kernels(precision))
{
}

void PairMEAMSplineOpt::init_style()
{
  if (force->newton_pair == 0)
    fail(lmp, FLERR, "Pair style meam/spline/{} needs newton pair on", suffix);

  // LAMMPS's search costs more than these forces do. Exclusions are no reason to use it: fix gcmc
  // adds one after this, so the search here has to honour them anyway.
  searches_itself = force->pair == this && atom->molecular == LAMMPS_NS::Atom::ATOMIC &&
                    neighbor->includegroup == 0;
  if (!searches_itself) neighbor->add_request(this, LAMMPS_NS::NeighConst::REQ_FULL);
  owned_at_search = -1;

  if (!announced && comm->me == 0)
    utils::logmesg(lmp, "Pair style meam/spline/{} uses {} instructions\n", suffix,
                   kernels.instruction_set);
  announced = true;
}

void PairMEAMSplineOpt::update_own_list(const AtomSource &source)
{
  // The list is one of array places. Whichever atoms are in them now, it holds while no place has
  // moved by half the skin. So it does not need to know when or why LAMMPS reordered the atoms.
  // But who is excluded depends on the atoms, and may change whenever LAMMPS makes its lists.
  const bool excludes = neighbor->exclude != 0;
  if (source.owned == owned_at_search && source.all == packed.count() &&
      !(excludes && neighbor->ago == 0)) {
    pack_positions(packed, source);
    if (stayed_within(packed, grid, 0.5 * neighbor->skin)) return;
  }
  const double reach = potential.cutoff() + neighbor->skin;
  const Vec3 extent = frame_atoms(packed, source, reach);
  if (!std::isfinite(norm(extent)))
    error->one(FLERR, "An atom is at infinity: the dynamics is unstable");
  lists.sites = sort_into_cells(packed, grid, source, extent, reach + 2.0 * packed.margin);
  kernels.find_candidates(packed, lists, grid, reach + 2.0 * packed.margin);
  if (excludes) drop_excluded_pairs();
  owned_at_search = source.owned;
}

void PairMEAMSplineOpt::drop_excluded_pairs()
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

void PairMEAMSplineOpt::copy_lammps_list(const AtomSource &source)
{
  frame_atoms(packed, source, potential.cutoff());
  std::iota(packed.atom_in_slot.begin(), packed.atom_in_slot.end(), 0);
  pack_positions(packed, source);

  lists.sites.assign(list->ilist, list->ilist + list->inum);
  lists.copy_candidates(
      Column<const int>{list->numneigh},
      [this](int i, int c) { return list->firstneigh[i][c] & NEIGHMASK; }, kernels.candidate_lanes,
      packed.no_neighbor());
}

void PairMEAMSplineOpt::compute(int eflag, int vflag)
{
  require_initialized();
  ev_init(eflag, vflag);
  const AtomSource source{rows_of(atom->x), atom->type, element_of_type.data(), atom->nlocal,
                          atom->nlocal + atom->nghost};
  if (searches_itself)
    update_own_list(source);
  else
    copy_lammps_list(source);

  const MeamTotals totals = kernels.evaluate(packed, lists, potential);
  unpack_forces(packed, lists, rows_of(atom->f));
  tally_totals(totals.energy, totals.virial.data());
  // In a pass of its own, so that asking for this output does not change the forces' rounding.
  if (eflag_atom != 0 || vflag_atom != 0) tally_per_atom();
}

void PairMEAMSplineOpt::tally_per_atom()
{
  const MeamTables<double> tables = potential.tables();
  const meam::Evaluator<ScalarLanes<double>, false> evaluate({}, tables);
  const PackedView atoms{{packed.positions.data()}};
  const auto tally = [this](int slot, const meam::Virial<double> &part, double share) {
    double *sum = vatom[packed.atom_in_slot[slot]];
    each_component(part, share, [sum](int k, double value) { sum[k] += value; });
  };

  std::vector<int> indices;
  std::vector<double> fields;
  for (std::size_t s = 0; s < lists.sites.size(); ++s) {
    const int slot = lists.sites[s];
    const std::size_t count = lists.start[s + 1] - lists.start[s];
    indices.resize(std::max(indices.size(), count));
    fields.resize(indices.size() * meam::fields);
    ScalarSite<double, PackedView, 1> site(
        atoms, tables, slot, static_cast<int>(count),
        Column<const int>{lists.candidates.data() + lists.start[s]}, indices.data(), fields.data());
    const meam::SiteResult<double> result = evaluate(site);
    if (eflag_atom != 0) eatom[packed.atom_in_slot[slot]] += result.energy;
    if (vflag_atom != 0) share_virial(evaluate, tables, site, slot, result, tally);
  }
}

double PairMEAMSplineOpt::memory_usage()
{
  const std::size_t grid_bytes =
      sizeof(int) * grid.first_slot.size() + 3 * sizeof(float) * grid.x.size();
  return Pair::memory_usage() + static_cast<double>(packed.bytes() + lists.bytes() + grid_bytes);
}

}  // namespace martensite
