// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/grains/site_flood.h"

#include "core/algebra/rotation.h"
#include "core/sites/bcc_lattice.h"

namespace martensite {

namespace {
// Lengths are in half lattice constants. Alpha's shuffle is 0.5 of these.

/// An atom passes on this share of its own displacement, so that a prediction is from the mean
/// lattice and not from one shuffled plane.
constexpr double memory = 0.6;
/// Of the local rotation, against one neighbour's say in it, which is about 2.
constexpr double stiffness = 25.0;
/// An offer costs its distance from the site, the spread of its parts, and this over their number.
constexpr double cost_of_one = 2.4, most_cost = 1.8;
/// 1 + 2 cos 28 degrees. Variants and FCC are turned against each other by up to 20, and a wrong
/// parent by 50.
constexpr double least_trace = 2.766;

/// Turned by a small angle about an axis, and made orthogonal again by a step of Newton's method.
Mat3 turned(const Mat3 &rotation, const Vec3 &by)
{
  const Mat3 turn{{{{1.0, -by[2], by[1]}}, {{by[2], 1.0, -by[0]}}, {{-by[1], by[0], 1.0}}}};
  const Mat3 rough = turn * rotation;
  return 1.5 * rough - 0.5 * (rough * (transpose(rough) * rough));
}

}  // namespace

SiteFlood::SiteFlood(const std::vector<Vec3> &positions, const BlockCrystals &crystals,
                     double lattice_constant) :
    positions(positions),
    crystals(crystals), per_length(2.0 / lattice_constant), atoms(positions.size()),
    offers(positions.size())
{
}

void SiteFlood::run(int seed, const Mat3 &to_cubic)
{
  for (const int i : touched) {
    atoms[i] = {};
    offers[i] = {};
  }
  touched = {seed};
  order.clear();
  atoms[seed].guess = ParentGuesses(crystals.order(seed)).near(to_cubic).value_or(-1);
  place(seed, {}, to_cubic, 1);
  while (!candidates.empty()) {
    const Candidate best = candidates.top();
    candidates.pop();
    if (!atoms[best.atom].is_placed && best.offers == offers[best.atom].count)
      consider(best.atom, to_cubic);
  }
}

/// Only the rotation is carried along. A strain that followed the shear of FCC would leave the next
/// plane of HCP equally near to three sites.
void SiteFlood::consider(int i, const Mat3 &at_seed)
{
  const Offers &sum = offers[i];
  const Vec3 where = (1.0 / sum.count) * sum.places, site = nearest_bcc_site(where);
  const Mat3 mean = (1.0 / sum.count) * sum.rotations;
  Vec3 torque;
  for (const int j : crystals.neighbors(i)) {
    if (!atoms[j].is_placed) continue;
    const Vec3 offset = atoms[j].site - site;
    if (dot(offset, offset) == 0.0) return;
    torque += cross(mean * (positions[j] - positions[i]), offset);
  }
  const Mat3 to_cubic = turned(mean, (per_length / (stiffness + 2.0 * sum.count)) * torque);
  if (!(contract(to_cubic, at_seed) > least_trace)) return;

  const LocalOrder &own = crystals.order(i);
  const std::optional<int> guess = ParentGuesses(own).near(to_cubic);
  // Plain HCP or BCC that cannot have come from this parent is another grain.
  if (!guess && own.structure != Structure::fcc && crystals.is_plain(i)) return;
  atoms[i].guess = guess.value_or(-1);
  place(i, where, to_cubic, order.size() < 12 ? 1 : 3);
}

void SiteFlood::place(int i, const Vec3 &where, const Mat3 &to_cubic, int fewest_offers)
{
  Atom &own = atoms[i];
  own.site = nearest_bcc_site(where);
  own.offset = 0.5 * norm(where - own.site);
  own.is_placed = true;
  order.push_back(i);

  const Vec3 from = own.site + memory * (where - own.site);
  for (const int j : crystals.neighbors(i)) {
    if (atoms[j].is_placed) continue;
    Offers &sum = offers[j];
    if (sum.count++ == 0) touched.push_back(j);
    const Vec3 offer = from + per_length * (to_cubic * (positions[j] - positions[i]));
    sum.places += offer;
    sum.squares += dot(offer, offer);
    sum.rotations += to_cubic;
    if (sum.count < fewest_offers) continue;

    const double weight = 1.0 / sum.count;
    const Vec3 mean = weight * sum.places;
    const double spread = std::sqrt(std::max(weight * sum.squares - dot(mean, mean), 0.0));
    const double cost = norm(mean - nearest_bcc_site(mean)) + spread + cost_of_one * weight;
    if (cost < most_cost || sum.count < 3) candidates.push({cost, j, sum.count});
  }
}

}  // namespace martensite
