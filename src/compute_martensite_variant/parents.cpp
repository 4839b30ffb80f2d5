// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_martensite_variant/parents.h"

#include "crystal/tables.h"
#include "host/route.h"

namespace martensite {

namespace {

// In degrees.
/// Separates the thermal noise in an atom's orientation from the bending of its grain.
constexpr double thermal_spread = 5.0;
/// An atom keeps its own parent if it is this near to a variant, as one crystal in fifty is by
/// chance. A twin that grows from a seed must keep it too, though its walls turn it further.
constexpr double well_explained = 5.0, well_explained_twin = 8.0;
/// By so much another parent must do better.
constexpr double clear_gain = 2.0;

/// More than an atom in a flat boundary has on either side.
constexpr int outvoting_neighbors = 9;
/// Each passes a parent on by one layer of atoms.
constexpr int most_rounds = 500;

class Tracer {
 public:
  Tracer(const Points &points, const std::vector<LocalOrder> &orders,
         const Transformation &transformation, float least_alignment) :
      points(points),
      orders(orders), transformation(transformation), least_alignment(least_alignment)
  {
  }

  [[nodiscard]] Descent from(const Parent &parent, int p) const
  {
    if (parent.grain == 0) return {};
    return {parent, transformation.match(orders[p], parent.orientation)};
  }

  /// For an atom that has diffused. Its own parent may explain its new crystal by chance.
  [[nodiscard]] Descent by_majority(int p, const std::vector<Descent> &all) const
  {
    const Shell &shell = points.shells[p];
    for (int k = 0; k <= shell_size - outvoting_neighbors; ++k) {
      const Parent &other = all[shell.points[k]].parent;
      if (other.grain == 0 || other.grain == all[p].parent.grain) continue;
      const auto agrees = [&](int j) { return all[j].parent.grain == other.grain; };
      if (std::count_if(shell.begin(), shell.end(), agrees) >= outvoting_neighbors)
        return from(other, p);
    }
    return all[p];
  }

  [[nodiscard]] Descent by_neighbors(int p, const std::vector<Descent> &all) const
  {
    Descent best = all[p];
    int tried = 0;
    for (const int j : points.shells[p]) {
      const int grain = all[j].parent.grain;
      if (grain == 0 || grain == tried || grain == all[p].parent.grain) continue;
      const Descent other = from(all[j].parent, p);
      tried = grain;
      if (other.match.alignment >= least_alignment &&
          degrees_at(other.match.alignment) + clear_gain < degrees_at(best.match.alignment))
        best = other;
    }
    return best;
  }

 private:
  const Points &points;
  const std::vector<LocalOrder> &orders;
  const Transformation &transformation;
  float least_alignment;
};

}  // namespace

ParentGrains::ParentGrains(const Points &points, const CrystalMap &map, Structure wanted)
{
  std::vector<CrystalliteRow> rows = share_with_all(crystallite_rows(points, map), points.world);
  // The largest first.
  std::sort(rows.begin(), rows.end(), [](const CrystalliteRow &a, const CrystalliteRow &b) {
    return std::pair(-a[2], a[0]) < std::pair(-b[2], b[0]);
  });
  double counts[structure_count + 1] = {};
  for (const CrystalliteRow &row : rows) counts[static_cast<int>(row[1])] += row[2];
  commonest =
      static_cast<Structure>(std::max_element(std::begin(counts), std::end(counts)) - counts);
  structure = wanted == Structure::none ? commonest : wanted;

  double measured = 0.0, ratios = 0.0;
  for (const auto &[name, phase, size, w, x, y, z, volume, distance, ratio] : rows) {
    ordered_atoms += size;
    if (static_cast<int>(phase) != static_cast<int>(structure)) continue;
    const Triple<float> axis = as_floats({{x, y, z}});
    const Orientation mean{static_cast<float>(w), axis.x, axis.y, axis.z};
    grains.push_back(
        {static_cast<Name>(name),
         {point_group_of(structure).reduced(mean), static_cast<int>(grains.size()) + 1}});
    atoms += size;
    measured += ratio > 0.0 ? size : 0.0;
    ratios += size * ratio;
  }
  if (measured > 0.0) c_over_a = ratios / measured;
  std::sort(grains.begin(), grains.end(),
            [](const auto &a, const auto &b) { return a.first < b.first; });
}

Parent ParentGrains::parent_of(int point, const CrystalMap &map) const
{
  static const float flat = alignment_at(thermal_spread);
  const Name name = map.crystallites[point];
  const auto found = std::partition_point(grains.begin(), grains.end(),
                                          [name](const auto &grain) { return grain.first < name; });
  if (found == grains.end() || found->first != name) return {};
  const Parent &mean = found->second;
  const Orientation own =
      point_group_of(structure).nearest(map.orders[point].orientation, mean.orientation);
  return inner(own, mean.orientation) > flat ? mean : Parent{own, mean.grain};
}

std::vector<Descent> trace_descent(const Points &points, const std::vector<LocalOrder> &orders,
                                   const std::vector<Parent> &parents,
                                   const Transformation &transformation, float least_alignment)
{
  const Tracer tracer(points, orders, transformation, least_alignment);
  const auto is_ordered = [&](int p) { return orders[p].structure != Structure::none; };
  auto all = points.map([&](int p) { return tracer.from(parents[p], p); });
  const std::vector<int> ordered = points.select(is_ordered);
  points.change(all, ordered, [&](int k) { return tracer.by_majority(ordered[k], all); });

  const float explained =
      std::max(alignment_at(transformation.has_twins() ? well_explained_twin : well_explained),
               least_alignment);
  std::vector<int> doubtful;
  std::copy_if(ordered.begin(), ordered.end(), std::back_inserter(doubtful),
               [&](int p) { return all[p].match.alignment < explained; });
  // Only an atom that has just changed has anything new to offer.
  std::vector<std::uint8_t> is_new = points.list<std::uint8_t>(1);
  for (int round = 0; round < most_rounds; ++round) {
    std::vector<int> asking, before;
    for (const int p : doubtful) {
      const auto offers = [&](int j) { return is_new[j] != 0; };
      if (std::none_of(points.shells[p].begin(), points.shells[p].end(), offers)) continue;
      asking.push_back(p);
      before.push_back(all[p].parent.grain);
    }
    if (!on_any_rank(!asking.empty(), points.world)) break;
    points.change(all, asking, [&](int k) { return tracer.by_neighbors(asking[k], all); });
    std::fill(is_new.begin(), is_new.end(), 0);
    points.change(is_new, asking, [&](int k) -> std::uint8_t {
      return all[asking[k]].parent.grain != before[k] ? 1 : 0;
    });
  }
  return all;
}

}  // namespace martensite
