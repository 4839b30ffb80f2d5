// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_crystal_map/compute_crystal_map.h"

#include "host/arguments.h"
#include "host/source_compute.h"

#include "atom.h"

#include <numeric>

namespace martensite {

namespace {

constexpr const char *name = "compute crystal/map";

}  // namespace

ComputeCrystalMap::ComputeCrystalMap(LAMMPS *lmp, int narg, char **arg) :
    FreshCompute(lmp, narg, arg), access(AtomAccess::create(lmp))
{
  Arguments arguments(lmp, name, narg, arg, 3);
  crystal_id = arguments.word("the ID of a compute crystal/atom");
  arguments.require_end();
  ComputeCrystalMap::init();

  peratom_flag = vector_flag = 1;
  size_peratom_cols = column_count;
  size_vector = static_cast<int>(std::size(totals));
  extvector = 0;
  vector = totals;
}

void ComputeCrystalMap::init()
{
  static_cast<void>(crystal());
  if (atom->tag_enable == 0)
    fail(lmp, FLERR,
         "Cannot use {} without atom IDs, which name its crystallites: remove atom_modify id no",
         name);
}

MatchingCompute &ComputeCrystalMap::crystal() const
{
  return source_compute<MatchingCompute>(lmp, *this, crystal_id, "crystal/atom");
}

Points ComputeCrystalMap::update()
{
  const Matches &matches = crystal().matches();
  const Points points(matches, lmp);
  std::vector<Name> ids = ids_in_group(points, groupbit | crystal().groupbit, *access, *atom);
  if (!on_any_rank(evaluation != matches.evaluation || ids != found.ids, world)) return points;

  evaluation = 0;
  found = {};
  found = map_crystal(points, std::move(ids), *domain);
  evaluation = matches.evaluation;
  return points;
}

void ComputeCrystalMap::compute_vector()
{
  const Points points = update();
  double *const fractions_end = totals + structure_count + 1, &crystallites = *fractions_end;
  std::fill(std::begin(totals), std::end(totals), 0.0);
  for (const int p : points.bins.owned) {
    if (found.ids[p] == 0) continue;
    totals[static_cast<int>(found.orders[p].structure)] += 1.0;
    if (found.crystallites[p] == found.ids[p]) crystallites += 1.0;
  }
  sum_over_ranks(totals, world);
  const double atoms = std::max(std::accumulate(totals, fractions_end, 0.0), 1.0);
  std::for_each(totals, fractions_end, [atoms](double &count) { count /= atoms; });
}

void ComputeCrystalMap::compute_peratom()
{
  const Points points = update();
  const Rows<double, column_count> rows = columns.make_room(atom->nlocal);
  points.each(points.bins.owned, [&](int p) {
    const LocalOrder &order = found.orders[p];
    const Orientation q = order.structure == Structure::none
                              ? Orientation{}
                              : point_group_of(order.structure).reduced(order.orientation);
    const std::array<double, column_count> row{static_cast<double>(order.structure),
                                               static_cast<double>(found.crystallites[p]),
                                               static_cast<double>(found.faults[p]),
                                               q.w,
                                               q.x,
                                               q.y,
                                               q.z};
    std::copy(row.begin(), row.end(), &rows(points.bins.source[p], 0));
  });
  array_atom = columns.for_lammps();
}

double ComputeCrystalMap::memory_usage()
{
  constexpr std::size_t per_point = 2 * sizeof(Name) + sizeof(LocalOrder) + sizeof(Fault);
  return static_cast<double>(columns.bytes() + found.ids.size() * per_point);
}

}  // namespace martensite
