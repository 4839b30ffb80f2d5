// SPDX-License-Identifier: GPL-2.0-or-later
#include "fix_langevin_overdamped/atom_loops.h"

#include "host/cell.h"
#include "host/collectives.h"

#include "atom.h"

#include <algorithm>

namespace martensite {

auto AtomLoops::arrays(AtomStore *rows) const
{
  using Vectors = Rows<double, 3>;
  const LAMMPS_NS::Atom &atoms = *lmp->atom;
  return AtomArrays<Vectors, Vectors, Column<tagint>, Column<int>, Column<double>>{
      rows_of(atoms.x),    rows_of(atoms.f),
      {atoms.tag},         {atoms.type},
      {atoms.mask},        {atoms.rmass},
      {mobilities.data()}, rows != nullptr ? rows->write_on_host() : StoredRows{}};
}

void AtomLoops::move(const AtomStep &step, AtomStore *memory)
{
  const auto atoms = arrays(memory);
  // A local copy cannot alias the positions, so the loop keeps it in registers.
  const AtomStep local = step;
  const int count = lmp->atom->nlocal;
  double score = 0.0;
  NormalBatch batch;
  for (int first = 0; first < count; first += NormalBatch::most) {
    const int size = std::min(NormalBatch::most, count - first);
    if (local.stage == Stage::first)
      batch.draw(local.seed, Stream::atom, local.step, &atoms.tag(first), size);
    for (int k = 0; k < size; ++k) score += move_atom(local, atoms, first + k, &batch.vectors[k]);
  }
  last_score = score;
}

void AtomLoops::pass(const GroupPass &pass, const AtomStep &step, AtomStore *mode)
{
  const auto atoms = arrays(mode);
  const int count = lmp->atom->nlocal;
  if (pass.kind == GroupPass::begin) probed.resize(count);
  PassSums sums;
  for (int i = 0; i < count; ++i) pass_over_atom(pass, step, atoms, probed.data(), i, sums);
  (pass.kind == GroupPass::survey ? last_survey : last_pass) = sums;
}

double AtomLoops::score()
{
  double score = own_score();
  sum_over_ranks(score, lmp->world);
  return score;
}

PassSums AtomLoops::sums(bool of_survey)
{
  PassSums sums = own_sums(of_survey);
  sum_over_ranks(sums.sum, lmp->world);
  for (double &value : sums.largest) value = largest_over_ranks(value, lmp->world);
  return sums;
}

}  // namespace martensite
