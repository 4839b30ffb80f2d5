// SPDX-License-Identifier: GPL-2.0-or-later
#include "matching/neighborhoods.h"

#include "host/cell.h"
#include "host/collectives.h"

#include "atom.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace martensite {

namespace {

/// The reach, over the mean length of an atom's 12 nearest bonds. It takes in the second shell of a
/// close-packed crystal, and leaves out the third shell of BCC.
constexpr double reach_per_bond = 1.52;
/// The same over the cube root of the volume of an atom, in a crystal that fills its box.
constexpr double reach_per_spacing = 1.72;
/// A reach is kept if it is within these ratios of the one that is wanted.
constexpr double shortest_ratio = 0.94, longest_ratio = 1.12;
constexpr int most_tries = 8;
/// About so many atoms are measured.
constexpr double sample_size = 256.0;

/// In steps of a semitone, so that the reach hardly depends on which atoms were measured.
double rounded_reach(double reach)
{
  return std::exp2(std::round(12.0 * std::log2(reach)) / 12.0);
}

double first_reach(LAMMPS *lmp)
{
  const double atoms = std::max(static_cast<double>(lmp->atom->natoms), 1.0);
  double reach = reach_per_spacing * std::cbrt(volume_of(*lmp->domain) / atoms);
  // Along a short edge an atom has its own images for neighbours, however empty the box is.
  for (int k = 0; k < 3; ++k)
    if (periodicity_of(*lmp->domain)[k])
      reach = std::min(reach, 6.0 * norm(column(cell_of(*lmp->domain), k)));
  return reach;
}

/// Looks random, and is uniform from 0 to 1.
double hash_of(const Vec3 &position)
{
  std::uint64_t bits[3], hash = 0;
  std::memcpy(bits, position.v, sizeof bits);
  for (const std::uint64_t part : bits)
    hash = ((hash >> 32 | hash << 32) ^ part) * 0x9E3779B97F4A7C15;
  return std::ldexp(1.0, -32) * static_cast<std::uint32_t>(hash >> 32);
}

}  // namespace

bool Neighborhoods::take_positions(LAMMPS *lmp)
{
  const Mat3 cell_now = cell_of(*lmp->domain), to_fractions = inverse(cell_now);
  bool changed = !halo || owned != lmp->atom->nlocal || periodic != periodicity_of(*lmp->domain) ||
                 contract(cell_now - cell, cell_now - cell) != 0.0;
  cell = cell_now;
  periodic = periodicity_of(*lmp->domain);
  owned = lmp->atom->nlocal;
  if (static_cast<int>(positions.size()) < owned) positions.resize(owned);

  const Vec3 middle = corner_of(*lmp->domain) + cell * Vec3{{0.5, 0.5, 0.5}};
  const Rows<double, 3> x = rows_of(lmp->atom->x);
  bool finite = true;
  for (int i = 0; i < owned; ++i) {
    Vec3 position = load_row(x, i);
    // An atom that has only just left the box stays beside the other atoms of its rank.
    const Vec3 fractions = to_fractions * (position - middle);
    for (int k = 0; k < 3; ++k)
      if (periodic[k] && std::abs(fractions[k]) > 1.0)
        position = position - std::round(fractions[k]) * column(cell, k);
    finite = finite && std::isfinite(dot(position, position));
    changed = changed || !std::equal(position.v, position.v + 3, positions[i].v);
    positions[i] = position;
  }
  if (on_any_rank(!finite, lmp->world))
    fail(lmp, FLERR,
         "Cannot find the crystal structure, since the position of an atom is not a finite number. "
         "The run was unstable: use a shorter time step");
  return on_any_rank(changed, lmp->world);
}

void Neighborhoods::bin(LAMMPS *lmp, double reach)
{
  positions.resize(owned);
  halo.reset();
  halo.emplace(lmp, positions, far_reach * reach);
  bins.fill(positions, owned, reach);
  halo->renumber(bins.point_of);
}

/// From the lower quartile of the atoms, which is in the bulk even if most are near a surface.
double Neighborhoods::reach_wanted(LAMMPS *lmp) const
{
  // A histogram of the logarithm of the mean bond. Its last entry is for too few bonds.
  constexpr int steps_per_octave = 48, shortest = -10 * steps_per_octave,
                longest = steps_per_octave;
  std::vector<double> counts(longest - shortest + 1, 0.0);
  const double share = sample_size / std::max(static_cast<double>(lmp->atom->natoms), 1.0);
  // Atoms in one place have one hash, and could all be chosen.
  for (int i = 0, measured = 0; i < owned && measured < 8 * sample_size; ++i) {
    if (hash_of(positions[i]) >= share) continue;
    ++measured;
    const NearestBonds nearest(bins.view(), bins.point_of[i], far_reach);
    double sum = 1e-9;
    for (int j = 0; j < shell_size; ++j) sum += norm(as_doubles(nearest.bonds[j]));
    const auto step = static_cast<int>(std::lround(steps_per_octave * std::log2(sum / shell_size)));
    ++counts[(nearest.count < shell_size ? longest : std::max(step, shortest)) - shortest];
  }
  sum_each_over_ranks(counts, lmp->world);
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  if (counts.back() == 0.0) return bins.reach;
  const auto quartile = std::lower_bound(counts.begin(), counts.end(), 0.25 * counts.back());
  const auto step = static_cast<double>(quartile - counts.begin() + shortest);
  return reach_per_bond * bins.reach * std::exp2(step / steps_per_octave);
}

bool Neighborhoods::update(LAMMPS *lmp)
{
  if (!take_positions(lmp)) return false;
  double wanted = first_reach(lmp);
  for (int tries = 0; tries < most_tries; ++tries) {
    bin(lmp, rounded_reach(wanted));
    wanted = reach_wanted(lmp);
    if (bins.reach > shortest_ratio * wanted && bins.reach < longest_ratio * wanted) break;
  }
  return true;
}

std::size_t Neighborhoods::bytes() const
{
  return bins.bytes() + positions.size() * sizeof(Vec3);
}

}  // namespace martensite
