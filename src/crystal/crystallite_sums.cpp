// SPDX-License-Identifier: GPL-2.0-or-later
#include "crystal/crystallite_sums.h"

namespace martensite {

namespace {

/// Each crystallite's orientations are taken as the equivalents that are nearest to this one.
struct Reference {
  Orientation orientation{};

  void add(const Reference &other) { orientation = plus(orientation, other.orientation); }
};

CrystalliteSums terms_of(int p, const Points &points, const CrystalMap &map,
                         const Orientation &reference)
{
  const auto [q, phase] = map.orders[p];
  CrystalliteSums terms{phase, OrientationSum(point_group_of(phase).nearest(q, reference))};
  terms.any_distance = rounded_term<20>(norm(points.bond(p, points.shells[p].points[0])));
  const Shell &shell = points.shells[p];
  const auto is_inside = [&](int j) { return map.crystallites[j] == map.crystallites[p]; };
  if (!std::all_of(shell.begin(), shell.end(), is_inside)) return terms;
  // In a fault, the atom fits the other close packing, with the same distance.
  const Structure own = points.matches.structures[p];
  if (own == Structure::none || (own == Structure::bcc) != (phase == Structure::bcc)) return terms;
  terms.fitted = 1.0;
  terms.distance = rounded_term<20>(points.fits[p].distance);
  if (phase != Structure::hcp) return terms;

  const Vec3 c = as_doubles(axes_of(q, 1.0F).z);
  for (const int j : shell) {
    const Vec3 bond = points.bond(p, j);
    const double along = dot(bond, c) * dot(bond, c);
    terms.along_c += rounded_term<16>(along);
    terms.across_c += rounded_term<16>(dot(bond, bond) - along);
  }
  return terms;
}

}  // namespace

void CrystalliteSums::add(const CrystalliteSums &other)
{
  phase = std::max(phase, other.phase);
  orientation.add(other.orientation);
  fitted += other.fitted;
  distance += other.distance;
  any_distance += other.any_distance;
  along_c += other.along_c;
  across_c += other.across_c;
}

double CrystalliteSums::volume_per_atom() const
{
  const double per_cube = phase == Structure::bcc ? 4.0 / std::sqrt(27.0) : std::sqrt(0.5);
  return per_cube * std::pow(mean_distance(), 3);
}

double CrystalliteSums::c_over_a() const
{
  // An atom's bonds add up to 6 (c / 2)^2 along c, and to 8 a^2 across it.
  return across_c > 0.0 ? std::sqrt(16.0 / 3.0 * along_c / across_c) : 0.0;
}

Tally<Name, CrystalliteSums> sum_crystallites(const Points &points, const CrystalMap &map)
{
  const std::vector<int> atoms = points.select([&](int p) { return map.crystallites[p] != 0; });
  Tally<Name, Reference> references;
  for (const int p : atoms) {
    Reference &reference = references[map.crystallites[p]];
    if (map.crystallites[p] == map.ids[p]) reference = {map.orders[p].orientation};
  }
  references.combine(points.world);

  Tally<Name, CrystalliteSums> sums;
  for (const int p : atoms) {
    const Name name = map.crystallites[p];
    sums[name].add(terms_of(p, points, map, references.at(name).orientation));
  }
  return sums;
}

}  // namespace martensite
