// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/eam/potential.h"

#include <cmath>

namespace martensite::eam {

namespace {

/// The error in a slope that a longer piece may make, as a share of the slopes around it.
constexpr double slope_tolerance = 2e-5;
/// As shares of the cutoff: few pairs are closer than the first, and nearest neighbours are about
/// as far apart as the second.
constexpr double closest_common = 0.35, nearest_neighbors = 0.5;

/// The first sample from which pieces of `stride` samples, up to `last`, follow this table.
int first_smooth_sample(const Table &table, int stride, int last)
{
  // A tail is judged by the slopes at the nearest neighbours, which make most of the force.
  double steepest = 0.0;
  for (auto n = static_cast<int>(nearest_neighbors * last); n <= last; ++n)
    steepest = std::max(steepest, std::abs(table.pieces[n][1]));

  int end = last;
  for (; end >= stride; end -= stride) {
    const int start = end - stride;
    const auto [a, b, c, d] = table.between(start, end);
    steepest = std::max(steepest, std::abs(table.pieces[start][1]));
    for (int half_steps = 1; half_steps < 2 * stride; ++half_steps) {
      const double steps = 0.5 * half_steps;
      const double wanted = table.at((start + steps) / table.per_step).slope / table.per_step;
      const double error = cubic_at(a, b, c, d, steps / stride).slope / stride - wanted;
      if (!(std::abs(error) <= slope_tolerance * steepest)) return end;
    }
  }
  return end;
}

}  // namespace

Potential::Potential(const File &file, const std::vector<int> &elements, double cutoff) :
    species(static_cast<int>(elements.size())), cutoff(cutoff),
    highest_density(file.highest_density)
{
  for (const int a : elements) {
    embeddings.emplace_back(file.embeddings[a]);
    for (const int b : elements) {
      densities.emplace_back(file.density(a, b));
      pairs.emplace_back(file.pair(a, b));
    }
  }
}

Knots all_knots(const Potential &potential)
{
  const Table &any = potential.pairs[0];
  const double at_cutoff = std::ceil(potential.cutoff * any.per_step);
  return {0, 1, static_cast<int>(std::clamp<double>(at_cutoff, 0.0, any.last()))};
}

Knots few_knots(const Potential &potential)
{
  const auto pieces_in_use = [](const Knots &knots) {
    const double first = closest_common * knots.last, joint = std::max<double>(knots.joint, first);
    return joint - first + (knots.last - joint) / knots.stride;
  };
  Knots best = all_knots(potential);
  for (int stride = 2; stride <= 64; stride *= 2) {
    Knots knots{0, stride, best.last};
    for (const auto *tables : {&potential.densities, &potential.pairs})
      for (const Table &table : *tables)
        knots.joint = std::max(knots.joint, first_smooth_sample(table, stride, knots.last));
    if (pieces_in_use(knots) < pieces_in_use(best)) best = knots;
  }
  return best;
}

template <class Scalar>
PairRows<Scalar>::PairRows(const Potential &potential, const Knots &knots) :
    knots(knots), species(potential.species), per_step(potential.pairs[0].per_step),
    cutoff(potential.cutoff)
{
  const auto append = [&](const Table &table, int knot) {
    const int sample = knots.sample(knot);
    const Cubic &own = table.pieces[sample];
    const Cubic cubic = sample < knots.last ? table.between(sample, knots.sample(knot + 1))
                                            : Cubic{own[0], knots.stride * own[1], 0.0, 0.0};
    for (const double coefficient : cubic) coefficients.push_back(static_cast<Scalar>(coefficient));
  };
  for (int centre = 0; centre < species; ++centre)
    for (int other = 0; other < species; ++other)
      for (int knot = 0; knot < knots.count(); ++knot) {
        append(potential.pair(centre, other), knot);
        append(potential.density(other, centre), knot);
        if (species > 1) append(potential.density(centre, other), knot);
      }
}

template struct PairRows<float>;
template struct PairRows<double>;

}  // namespace martensite::eam
