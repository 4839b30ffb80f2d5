// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/grains/site_flood.h"

#include <algorithm>

namespace martensite {

namespace {
// Lengths are in half lattice constants. Alpha's shuffle is 0.5 of these.

using Place = SiteFlood::Place;

/// An atom passes on this share of its own displacement, so that a prediction is from the mean
/// lattice and not from one shuffled plane.
constexpr float memory = 0.6F;
/// Of the local rotation, against one neighbour's say in it, which is about 2.
constexpr float stiffness = 25.0F;
/// An offer costs its distance from the site, the spread of its parts, and this over their number.
constexpr float cost_of_one = 2.4F, most_cost = 1.8F;
/// Of the cost, from one queue to the next.
constexpr float cost_step = 0.01F;
/// cos 14 degrees, for a turn of 28. Variants and FCC are turned against each other by up to 20,
/// and a wrong parent by 50.
constexpr float least_alignment = 0.9703F;

/// From the nearest site whose indices are all even. That with odd ones is 1 from it on each axis.
inline float from_even(float x)
{
  // A conversion rounds towards zero, and needs no call.
  return x - 2.0F * static_cast<float>(static_cast<int>(0.5F * x + std::copysign(0.5F, x)));
}

inline Place from_nearest_site(const Place &place)
{
  const Place even{from_even(place.x), from_even(place.y), from_even(place.z)};
  const float is_odd = std::abs(even.x) + std::abs(even.y) + std::abs(even.z) > 1.5F ? 1.0F : 0.0F;
  return minus(even, {std::copysign(is_odd, even.x), std::copysign(is_odd, even.y),
                      std::copysign(is_odd, even.z)});
}

inline Place nearest_site(const Place &place)
{
  const auto whole = [](float x) {
    return static_cast<float>(static_cast<int>(x + std::copysign(0.5F, x)));
  };
  const Place site = minus(place, from_nearest_site(place));
  return {whole(site.x), whole(site.y), whole(site.z)};
}

inline float length_of(const Place &place)
{
  return std::sqrt(inner(place, place));
}

}  // namespace

SiteFlood::SiteFlood(const std::vector<Vec3> &positions, const BlockCrystals &crystals,
                     double lattice_constant) :
    crystals(crystals),
    atoms(positions.size()), offers(positions.size())
{
  for (std::size_t i = 0; i < positions.size(); ++i)
    atoms[i].position = as_floats((2.0 / lattice_constant) * (positions[i] - positions[0]));
}

void SiteFlood::run(int seed, const Orientation &parent)
{
  for (const int i : touched) {
    atoms[i] = {atoms[i].position};
    offers[i] = {};
  }
  touched = {seed};
  order.clear();
  atoms[seed].guess =
      static_cast<std::int8_t>(ParentGuesses(crystals.order(seed)).near(parent).value_or(-1));
  place(seed, {}, parent, 1);
  while (cheapest < queue_count) {
    Queue &queue = queues[cheapest];
    if (queue.next == queue.waiting.size()) {
      queue.waiting.clear();
      queue.next = 0;
      ++cheapest;
      continue;
    }
    const Candidate best = queue.waiting[queue.next++];
    if (best.offers == offers[best.atom].count && !atoms[best.atom].is_placed)
      consider(best.atom, parent);
  }
}

/// Only the rotation is carried along. A strain that followed the shear of FCC would leave the next
/// plane of HCP equally near to three sites.
void SiteFlood::consider(int i, const Orientation &at_seed)
{
  const Offers &sum = offers[i];
  const auto count = static_cast<float>(sum.count);
  const Place where = scaled(1.0F / count, sum.places), site = nearest_site(where);
  const Orientation mean = normalized(sum.parents);
  const Axes<float> axes = axes_of(mean, 1.0F);
  Place torque{};
  for (const int j : crystals.neighbors(i)) {
    if (!atoms[j].is_placed) continue;
    const Place offset = minus(atoms[j].site, site);
    if (inner(offset, offset) == 0.0F) return;
    torque = plus(torque, cross(axes.resolve(minus(atoms[j].position, atoms[i].position)), offset));
  }
  const Place half_turn = scaled(-0.5F / (stiffness + 2.0F * count), torque);
  const Orientation parent =
      normalized(product(mean, {1.0F, half_turn.x, half_turn.y, half_turn.z}));
  if (!(inner(parent, at_seed) > least_alignment)) return;

  if (crystals.is_plain(i)) {
    const std::optional<int> guess = ParentGuesses(crystals.order(i)).near(parent);
    // HCP or BCC that cannot have come from this parent is another grain.
    if (!guess && crystals.order(i).structure != Structure::fcc) return;
    atoms[i].guess = static_cast<std::int8_t>(guess.value_or(-1));
  }
  place(i, where, parent, order.size() < 12 ? 1 : 3);
}

void SiteFlood::place(int i, const Place &where, const Orientation &parent, int fewest_offers)
{
  Atom &own = atoms[i];
  own.site = nearest_site(where);
  own.offset = 0.5F * length_of(minus(where, own.site));
  own.is_placed = true;
  order.push_back(i);

  const Place from = plus_scaled(own.site, memory, minus(where, own.site));
  const Axes<float> axes = axes_of(parent, 1.0F);
  for (const int j : crystals.neighbors(i)) {
    if (atoms[j].is_placed) continue;
    Offers &sum = offers[j];
    if (sum.count++ == 0) touched.push_back(j);
    const Place offer = plus(from, axes.resolve(minus(atoms[j].position, own.position)));
    sum.places = plus(sum.places, offer);
    sum.squares += inner(offer, offer);
    sum.parents = plus(sum.parents, parent);
    if (sum.count < fewest_offers) continue;

    const float weight = 1.0F / static_cast<float>(sum.count);
    const Place mean = scaled(weight, sum.places);
    const float spread = std::sqrt(std::max(weight * sum.squares - inner(mean, mean), 0.0F));
    const float cost = length_of(from_nearest_site(mean)) + spread + cost_of_one * weight;
    if (!(cost < most_cost) && sum.count >= 3) continue;
    const auto rank = static_cast<int>(std::min(queue_count - 1.0F, cost * (1.0F / cost_step)));
    queues[rank].waiting.push_back({j, sum.count});
    cheapest = std::min(cheapest, rank);
  }
}

}  // namespace martensite
