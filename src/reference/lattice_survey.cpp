// SPDX-License-Identifier: GPL-2.0-or-later
#include "reference/lattice_survey.h"

#include "core/grains/lattice_pieces.h"
#include "core/sites/bond_guide.h"
#include "host/cell.h"
#include "host/collectives.h"

#include "atom.h"
#include "comm.h"

#include <algorithm>

namespace martensite {

namespace {

constexpr std::size_t patch_size = 200;

void keep_nearest(std::vector<Vec3> &points)
{
  const auto kept = static_cast<std::ptrdiff_t>(std::min(points.size(), patch_size));
  std::partial_sort(points.begin(), points.begin() + kept, points.end(),
                    [](const Vec3 &a, const Vec3 &b) { return dot(a, a) < dot(b, b); });
  points.resize(kept);
}

}  // namespace

LatticeSurvey::LatticeSurvey(LAMMPS *lmp, int group_bit, int seen_bit) :
    Pointers(lmp), group_bit(group_bit), seen_bit(seen_bit),
    images(cell_of(*domain), periodicity_of(*domain)), positions(atom->nlocal)
{
  const Mat3 cell = cell_of(*domain), to_fractional = inverse(cell);
  const Periodicity periodic = periodicity_of(*domain);
  for (int i = 0; i < atom->nlocal; ++i)
    positions[i] = to_fractional * (load_row(rows_of(atom->x), i) - corner_of(*domain));

  const Vec3 middle = middle_of_group(positions);
  for (Vec3 &position : positions) {
    position = position - middle;
    for (int k = 0; k < 3; ++k)
      if (periodic[k]) position[k] -= std::rint(position[k]);
    position = cell * position;
  }

  const Vec3 seed = group_atom_nearest({});
  for (Vec3 &position : positions) position = position - seed;
  corner = cell * (Vec3{} - middle) - seed;
}

bool LatticeSurvey::in_group(int i) const
{
  return (atom->mask[i] & group_bit) != 0;
}

double LatticeSurvey::count() const
{
  return static_cast<double>(atom->natoms);
}

Vec3 LatticeSurvey::middle_of_group(const std::vector<Vec3> &fractional) const
{
  struct {
    double count = 0.0;
    Vec3 plain, cosine, sine;
  } sums;
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!in_group(i)) continue;
    sums.count += 1.0;
    sums.plain += fractional[i];
    for (int k = 0; k < 3; ++k) {
      sums.cosine[k] += std::cos(two_pi * fractional[i][k]);
      sums.sine[k] += std::sin(two_pi * fractional[i][k]);
    }
  }
  sum_over_ranks(sums, world);

  // Along a periodic direction it is the circular mean, unless the group fills the direction.
  Vec3 middle = (1.0 / sums.count) * sums.plain;
  const Periodicity periodic = periodicity_of(*domain);
  for (int k = 0; k < 3; ++k) {
    if (!periodic[k]) continue;
    const bool localized = std::hypot(sums.cosine[k], sums.sine[k]) > 0.03 * sums.count;
    middle[k] = localized ? std::atan2(sums.sine[k], sums.cosine[k]) / two_pi : 0.5;
  }
  return middle;
}

Vec3 LatticeSurvey::group_atom_nearest(const Vec3 &place) const
{
  struct {
    double distance;
    int rank;
  } mine{HUGE_VAL, comm->me}, best{};
  Vec3 nearest;
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!in_group(i) || !(norm(positions[i] - place) < mine.distance)) continue;
    nearest = positions[i];
    mine.distance = norm(nearest - place);
  }
  MPI_Allreduce(&mine, &best, 1, MPI_DOUBLE_INT, MPI_MINLOC, world);
  MPI_Bcast(nearest.v, 3, MPI_DOUBLE, best.rank, world);
  return nearest;
}

std::vector<Vec3> LatticeSurvey::places() const
{
  struct {
    double count = 0.0;
    Vec3 squares;
  } sums;
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!in_group(i)) continue;
    sums.count += 1.0;
    sums.squares += elementwise(positions[i], positions[i]);
  }
  sum_over_ranks(sums, world);

  // The corners of a box that reaches one standard deviation from the middle.
  std::vector<Vec3> result(9);
  for (unsigned corner = 0; corner < 8; ++corner)
    for (unsigned k = 0; k < 3; ++k)
      result[corner + 1].v[k] =
          (((corner >> k) & 1U) != 0 ? 1.0 : -1.0) * std::sqrt(sums.squares.v[k] / sums.count);
  return result;
}

double LatticeSurvey::usual_lattice_constant() const
{
  std::vector<double> found;
  for (const Vec3 &place : places())
    found.push_back(rough_lattice_constant(patch_around(group_atom_nearest(place))));
  std::vector<double> sorted = found;
  std::sort(sorted.begin(), sorted.end());
  // The middle is the furthest from any surface, so it has the last word unless it is unusual.
  const double median = sorted[sorted.size() / 2];
  return std::abs(found[0] - median) < 0.04 * median ? found[0] : median;
}

std::vector<Vec3> LatticeSurvey::patch_around(const Vec3 &centre) const
{
  std::vector<Vec3> mine;
  for (int i = 0; i < atom->nlocal; ++i)
    if ((atom->mask[i] & seen_bit) != 0) mine.push_back(positions[i] - centre);
  keep_nearest(mine);
  mine.resize(patch_size, {{HUGE_VAL, 0.0, 0.0}});

  std::vector<Vec3> patch(patch_size * comm->nprocs);
  MPI_Allgather(mine.data(), 3 * patch_size, MPI_DOUBLE, patch.data(), 3 * patch_size, MPI_DOUBLE,
                world);
  keep_nearest(patch);
  while (!patch.empty() && std::isinf(patch.back()[0])) patch.pop_back();

  // Six images on either side fill the patch even in a box of one cell.
  for (int k = 0; k < 3; ++k) {
    if (norm(images.edge(k)) == 0.0) continue;
    const std::size_t count = patch.size();
    for (int image = -6; image <= 6; ++image)
      for (std::size_t i = 0; image != 0 && i < count; ++i)
        patch.push_back(patch[i] + image * images.edge(k));
    keep_nearest(patch);
  }
  return patch;
}

std::optional<BccLattice> LatticeSurvey::refit(const BccLattice &lattice, const Vec3 &centre,
                                               double radius) const
{
  // Across a thin box, only the images give the fit something to hold on to.
  std::vector<Vec3> translations(1);
  for (int k = 0; k < 3; ++k) {
    const Vec3 &edge = images.edge(k);
    if (norm(edge) == 0.0 || norm(edge) > thin_period * lattice.lattice_constant()) continue;
    for (const Vec3 &translation : std::vector(translations))
      translations.insert(translations.end(), {translation - edge, translation + edge});
  }

  struct {
    LatticeFit group, all;
  } fits;
  for (int i = 0; i < atom->nlocal; ++i) {
    if (dot(positions[i] - centre, positions[i] - centre) > radius * radius) continue;
    for (const Vec3 &translation : translations) {
      const Vec3 position = positions[i] + translation;
      const BccLattice::Match match = lattice.match(position);
      if (!match.is_close()) continue;
      fits.all.add(match.site, position);
      if (in_group(i)) fits.group.add(match.site, position);
    }
  }
  sum_over_ranks(fits, world);

  // Another grain would bias the fit, but a sparse or flat group cannot fix it alone.
  const auto of_group = fits.group.solve();
  return of_group ? of_group : fits.all.solve();
}

std::optional<BccLattice> LatticeSurvey::find_lattice(const Mat3 &to_cubic, const Vec3 &place) const
{
  const Vec3 centre = group_atom_nearest(place);
  const std::vector<Vec3> patch = patch_around(centre);
  std::optional<BccLattice> lattice = lattice_of_patch(patch, to_cubic);
  if (!lattice) return lattice;
  lattice = BccLattice(centre + lattice->position_of({}), lattice->basis());

  double extent = 0.0;
  for (int i = 0; i < atom->nlocal; ++i)
    if (in_group(i)) extent = std::max(extent, norm(positions[i] - centre));
  extent = largest_over_ranks(extent, world);

  // Each fit is good enough to name the sites out to twice its radius. The last ones only settle,
  // so that the result does not depend on where the search began.
  double radius = 1.001 * norm(patch.back());
  for (int settled = 0; lattice && settled < 4;) {
    lattice = refit(*lattice, centre, radius);
    if (radius > extent)
      ++settled;
    else
      radius *= 2.0;
  }
  return lattice;
}

LatticeSurvey::Coverage LatticeSurvey::coverage(const BccLattice &lattice) const
{
  Coverage result;
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!in_group(i)) continue;
    result.atoms += 1.0;
    if (lattice.match(positions[i]).is_close()) result.close += 1.0;
  }
  sum_over_ranks(result, world);
  return result;
}

}  // namespace martensite
