// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair_meam_spline/pair_meam_spline_opt.h"

#include "core/meam_spline/spline_scalar.h"

namespace martensite {

namespace {

/// The packed atoms for a ScalarCentre that only reads them.
struct PackedView {
  Rows<const double, 4> x;
  [[nodiscard]] int element(int slot) const { return static_cast<int>(x(slot, 3)); }
  void add_force(int /*slot*/, const Triple<double> & /*force*/) const {}
};

}  // namespace

PairMEAMSplineOpt::PairMEAMSplineOpt(LAMMPS *lmp, Precision precision) :
    PairMEAMSplineBase(lmp), search(lmp, *this, precision),
    kernel(spline_kernel(search.instructions, precision))
{
}

void PairMEAMSplineOpt::compute(int eflag, int vflag)
{
  require_initialized();
  ev_init(eflag, vflag);
  search.refresh(element_of_type, cutoff());
  const CentreTotals totals = kernel(search.packed, search.lists, potential);
  search.add_forces();
  tally_totals(totals.energy, totals.virial.data());
  // In a pass of its own, so that asking for this output does not change the forces' rounding.
  if (eflag_atom != 0 || vflag_atom != 0) tally_per_atom();
}

void PairMEAMSplineOpt::tally_per_atom()
{
  const PackedAtoms &packed = search.packed;
  const CentreLists &lists = search.lists;
  const SplineTables<double> tables = potential.tables();
  const meam_spline::Evaluator<ScalarLanes<double>, false> evaluate({}, tables);
  const PackedView atoms{{packed.positions.data()}};
  const auto tally = [&](int slot, const meam_spline::Virial<double> &part, double share) {
    double *sum = vatom[packed.atom_in_slot[slot]];
    each_component(part, share, [sum](int k, double value) { sum[k] += value; });
  };

  std::vector<int> indices;
  std::vector<double> fields;
  for (std::size_t s = 0; s < lists.centres.size(); ++s) {
    const int slot = lists.centres[s];
    const std::size_t count = lists.start[s + 1] - lists.start[s];
    indices.resize(std::max(indices.size(), count));
    fields.resize(indices.size() * meam_spline::fields);
    ScalarCentre<double, PackedView, 1> centre(
        atoms, tables, slot, static_cast<int>(count),
        Column<const int>{lists.candidates.data() + lists.start[s]}, indices.data(), fields.data());
    const meam_spline::CentreResult<double> result = evaluate(centre);
    if (eflag_atom != 0) eatom[packed.atom_in_slot[slot]] += result.energy;
    if (vflag_atom != 0) share_virial(evaluate, tables, centre, slot, result, tally);
  }
}

}  // namespace martensite
