// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_martensite_variant/labels.h"

#include "host/tally.h"

namespace martensite {

namespace {

using Match = Transformation::Match;

/// The cosine from the nearest cube axis is 0.58 in the first shell of BCC, and 1 in the second.
constexpr double between_shells = 0.8;

struct Votes {
  std::int64_t count = 0;

  void add(const Votes &other) { count += other.count; }
};

/// By point: the label that most atoms of its grain have in its crystallite, or none.
std::vector<int> commonest_labels(const Points &points, const CrystalMap &map,
                                  const std::vector<Descent> &descent,
                                  const std::vector<int> &labels, int choices)
{
  const std::vector<int> voters =
      points.select([&](int p) { return map.crystallites[p] != 0 && labels[p] != Match::none; });
  const auto key_of = [&](int p, int label) {
    return KeyPair{map.crystallites[p], std::int64_t{choices} * descent[p].parent.grain + label};
  };
  // The labels of one region follow each other, so every rank learns the votes for all of them.
  Tally<KeyPair, Votes> votes;
  std::vector<int> regions = points.list<int>();
  for (const int p : voters) {
    const int first = votes.place_of(key_of(p, 0));
    for (int label = static_cast<int>(votes.size()) - first; label < choices; ++label)
      votes.place_of(key_of(p, label));
    ++votes.values[first + labels[p]].count;
    regions[p] = first / choices;
  }
  votes.combine(points.world);

  std::vector<int> winners;
  const auto has_fewer = [](const Votes &a, const Votes &b) { return a.count < b.count; };
  for (auto first = votes.values.begin(); first != votes.values.end(); first += choices)
    winners.push_back(
        static_cast<int>(std::max_element(first, first + choices, has_fewer) - first));
  std::vector<int> commonest = points.list(int{Match::none});
  for (const int p : voters) commonest[p] = winners[regions[p]];
  return commonest;
}

}  // namespace

double neighbor_signature(const Points &points, const CrystalMap &map, int point)
{
  constexpr std::uint64_t values = 1U << 22U;
  const LocalOrder &order = map.orders[point];
  const Axes<float> axes = axes_of(order.orientation, 1.0F);
  std::uint64_t sum = 0;
  for (const int j : points.shells[point]) {
    if (points.is_missing(j)) continue;
    const Vec3 bond = points.bond(point, j);
    const auto [x, y, z] = axes.resolve(as_floats(bond));
    // Heat decides which of its second shell are among the nearest twelve.
    if (order.structure == Structure::bcc &&
        std::max({std::abs(x), std::abs(y), std::abs(z)}) > between_shells * norm(bond))
      continue;
    sum += hash_of_key(map.ids[j]) >> 32U;
  }
  return static_cast<double>(1 + sum % (values - 1)) / values;
}

std::vector<int> find_labels(const Points &points, const CrystalMap &map,
                             const std::vector<Descent> &descent,
                             const std::vector<double> &signatures,
                             const Transformation &transformation, float least_alignment)
{
  // A twin has the parent's structure, but its shear gives an atom new neighbours.
  const auto is_unchanged = [&](int p) {
    if (descent[p].parent.grain == 0 || map.orders[p].structure != transformation.parent)
      return false;
    return !transformation.has_twins() || signatures[p] == neighbor_signature(points, map, p);
  };
  const std::vector<int> own = points.map([&](int p) {
    if (is_unchanged(p)) return Match::parent;
    return descent[p].match.alignment >= least_alignment ? descent[p].match.variant : Match::none;
  });
  const auto choices = static_cast<int>(transformation.variants.size()) + 1;
  const std::vector<int> commonest = commonest_labels(points, map, descent, own, choices);
  return points.map([&](int p) {
    if (commonest[p] == own[p] || commonest[p] == Match::none) return own[p];
    // One that is bent further than that may have two variants.
    const bool is_near = commonest[p] == Match::parent ||
                         transformation.alignment(map.orders[p], descent[p].parent.orientation,
                                                  commonest[p]) >= least_alignment;
    return is_near ? commonest[p] : own[p];
  });
}

}  // namespace martensite
