// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_crystal_atom/compute_crystal_atom.h"

#include "host/arguments.h"
#include "host/collectives.h"

#include "atom.h"
#include "domain.h"

#include <numeric>

namespace martensite {

namespace {

constexpr const char *name = "compute crystal/atom";

float read_rmsd_limit(LAMMPS *lmp, int narg, char **arg)
{
  Arguments arguments(lmp, name, narg, arg, 3);
  double limit = clear_rmsd;
  while (!arguments.done()) {
    arguments.choice("the keyword", {"rmsd"});
    limit = arguments.non_negative("rmsd");
  }
  if (lmp->domain->box_exist == 0 || lmp->domain->dimension != 3)
    fail(lmp, FLERR, "Define {} after a 3d box", name);
  // As in compute ptm/atom, 0 means no limit. No fit has an RMSD of 1.
  return limit == 0.0 ? 1.0F : static_cast<float>(std::min(limit, 1.0));
}

}  // namespace

ComputeCrystalAtom::ComputeCrystalAtom(LAMMPS *lmp, int narg, char **arg) :
    MatchingCompute(lmp, narg, arg), rmsd_limit(read_rmsd_limit(lmp, narg, arg)),
    access(AtomAccess::create(lmp)), store(lmp, std::string(id) + "_MARTENSITE_CRYSTAL", false)
{
  peratom_flag = vector_flag = 1;
  size_peratom_cols = column_count;
  size_vector = structure_count + 1;
  extvector = 0;
  vector = fractions;
  // The faults of compute crystal/map go by the usual limit, whatever this one is.
  found.rmsd_limit = std::max(rmsd_limit, clear_rmsd);
}

void ComputeCrystalAtom::match_owned(const AtomBins &bins, const MatchOutput &output)
{
  match_on_host(lmp, bins, output);
}

const Matches &ComputeCrystalAtom::matches()
{
  found.update(lmp, *access, [this](const AtomBins &bins, const MatchOutput &output) {
    match_owned(bins, output);
  });
  return found;
}

template <class Visit> void ComputeCrystalAtom::each_atom(const Visit &visit)
{
  const std::vector<int> &point_of = matches().around.bins.point_of;
  access->read_on_host([&] {
    for (int i = 0; i < atom->nlocal; ++i)
      if ((atom->mask[i] & groupbit) != 0) visit(i, point_of[i]);
  });
}

void ComputeCrystalAtom::compute_vector()
{
  bigint counts[structure_count + 1] = {};
  each_atom(
      [&](int /*i*/, int p) { ++counts[static_cast<int>(found.structure_within(rmsd_limit, p))]; });
  std::copy(std::begin(counts), std::end(counts), fractions);
  sum_over_ranks(fractions, world);
  const double total =
      std::max(std::accumulate(std::begin(fractions), std::end(fractions), 0.0), 1.0);
  for (double &fraction : fractions) fraction /= total;
}

void ComputeCrystalAtom::compute_peratom()
{
  const Rows<double, column_count> rows = columns.make_room(atom->nlocal);
  for (int i = 0; i < atom->nlocal; ++i) std::fill_n(&rows(i, 0), column_count, 0.0);
  each_atom([&](int i, int p) {
    const Structure structure = found.structures[p];
    if (structure == Structure::none) return;
    const LocalFits &fits = found.fits[p];
    double *row = &rows(i, 0);
    row[1] = fits.rmsd[place_of(structure)];
    if (found.structure_within(rmsd_limit, p) == Structure::none) return;
    const Orientation &q = fits.orientations[place_of(structure)];
    row[0] = static_cast<double>(structure);
    row[2] = fits.distance * found.around.bins.reach;
    std::copy_n(std::array{q.w, q.x, q.y, q.z}.begin(), 4, row + 3);
  });
  array_atom = columns.for_lammps();
}

double ComputeCrystalAtom::memory_usage()
{
  return static_cast<double>(columns.bytes() + found.around.bytes() +
                             found.fits.size() *
                                 (sizeof(LocalFits) + sizeof(Shell) + sizeof(Structure)));
}

}  // namespace martensite
