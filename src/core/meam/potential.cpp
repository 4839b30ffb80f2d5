// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/meam/potential.h"

#include "core/meam/pair_energy.h"

#include <map>
#include <utility>

namespace martensite::meam {

namespace {

constexpr std::size_t spare = 32;
/// In place of 1/0, for a step that has no width. Its products stay finite in single precision.
constexpr double sharp = 1e20;

/// Cubic Hermite pieces, with slopes from differences of five points, or fewer near 0. The last
/// points are beyond the cutoff, and their pieces are never used.
void append_pieces(const std::vector<double> &values, std::vector<double> &pieces)
{
  const auto slope = [&](int n) {
    if (n == 0) return values[1] - values[0];
    const double near = values[n + 1] - values[n - 1];
    return n == 1 ? near / 2.0 : (8.0 * near - (values[n + 2] - values[n - 2])) / 12.0;
  };
  for (int n = 0; n + 3 < pair_points; ++n) {
    const double rise = values[n + 1] - values[n], start = slope(n), end = slope(n + 1);
    pieces.insert(pieces.end(),
                  {values[n], start, 3.0 * rise - 2.0 * start - end, start + end - 2.0 * rise});
  }
}

/// Returns the first piece of each pair of species.
std::vector<double> tabulate_pairs(const Parameters &parameters, const std::vector<int> &elements,
                                   double pieces_per_length, std::vector<double> &pieces)
{
  const PairEnergy phi(parameters);
  std::map<int, std::size_t> starts;
  std::vector<double> first_pieces;
  for (const int one : elements) {
    for (const int other : elements) {
      const int a = std::min(one, other), b = std::max(one, other);
      const auto [start, is_new] = starts.emplace(parameters.pair(a, b), pieces.size() / 4);
      first_pieces.push_back(static_cast<double>(start->second));
      if (!is_new) continue;
      std::vector<double> values(pair_points);
      for (int n = 0; n < pair_points; ++n) values[n] = phi(a, b, n / pieces_per_length);
      append_pieces(values, pieces);
    }
  }
  return first_pieces;
}

void append_neighbor_runs(const Parameters &parameters, const std::vector<int> &elements,
                          std::vector<double> &runs)
{
  const std::size_t count = elements.size(), start = runs.size();
  runs.resize(start + neighbor_runs * count);
  for (std::size_t j = 0; j < count; ++j) {
    const Element &element = parameters.elements[elements[j]];
    const auto at = [&](int run) -> double & { return runs[start + run * count + j]; };
    at(per_distance) = 1.0 / parameters.reference(elements[j], elements[j]).distance;
    at(amplitude) = element.density;
    for (int l = 0; l < 4; ++l) at(decay + l) = element.decay[l] / M_LN2;
    for (int l = 0; l < 3; ++l) {
      at(weight + l) = element.weights[l];
      at(angular_factor + l) =
          parameters.averaging == Averaging::by_weighted_density ? element.weights[l] : 1.0;
    }
  }
}

/// No atom has a negative C, and ellipses in the wrong order act as a step at Cmax.
Ellipses in_order(const Ellipses &given)
{
  return {std::max(std::min(given.low, given.high), 0.0), std::max(given.high, 0.0)};
}

/// Appends entry(ellipses) for each place of Runs::ellipse.
template <class Entry>
void append_ellipses(const Parameters &parameters, const std::vector<int> &elements,
                     std::vector<double> &table, const Entry &entry)
{
  for (const int centre : elements) {
    for (const int j : elements)
      for (const int k : elements) table.push_back(entry(parameters.screening(centre, j, k)));
    table.resize(table.size() + elements.size());
  }
}

void append_screen_runs(const Parameters &parameters, const std::vector<int> &elements,
                        std::vector<double> &runs)
{
  for (const int centre : elements) {
    for (int run = 0; run < screen_runs; ++run) {
      for (const int k : elements) {
        for (const int j : elements) {
          const Ellipses ellipses = in_order(parameters.screening(centre, j, k));
          runs.push_back(run == inner_sphere ? (std::min(ellipses.low, 1.0) - 1.0) / 4.0
                                             : ellipses.high);
        }
      }
    }
  }
}

std::vector<float> rounded(const std::vector<double> &values)
{
  // Pair energies near r = 0 can be beyond the range of floats.
  std::vector<float> floats;
  floats.reserve(values.size());
  for (const double value : values)
    floats.push_back(static_cast<float>(std::clamp(value, -1e30, 1e30)));
  return floats;
}

}  // namespace

Potential::Potential(const Parameters &parameters, const std::vector<int> &element_of_species) :
    form{parameters.averaging, parameters.cutoff,
         parameters.cutoff_width > 0.0 ? 1.0 / parameters.cutoff_width : sharp,
         pair_points / (1.1 * parameters.cutoff)},
    embedding_scales(element_of_species.size(), 1.0)
{
  const std::vector<int> &elements = element_of_species;
  const auto count = static_cast<int>(elements.size());
  if (count == 1 && form.averaging == Averaging::by_density) form.averaging = Averaging::none;

  std::vector<double> &doubles = std::get<0>(all_numbers);
  const auto end = [&] { return static_cast<int>(doubles.size()); };
  const std::vector<double> starts =
      tabulate_pairs(parameters, elements, form.pieces_per_length, doubles);
  layout.species = count;
  layout.by_neighbor = end();
  append_neighbor_runs(parameters, elements, doubles);
  layout.by_bond = end();
  for (int centre = 0; centre < count; ++centre) {
    for (int j = 0; j < count; ++j) doubles.push_back(starts[centre * count + j]);
    doubles.insert(doubles.end(), count, 1.0);
  }
  layout.by_screen = end();
  append_screen_runs(parameters, elements, doubles);
  layout.lows = end();
  append_ellipses(parameters, elements, doubles, [](Ellipses e) { return in_order(e).low; });
  layout.highs = end();
  append_ellipses(parameters, elements, doubles, [](Ellipses e) { return in_order(e).high; });
  layout.per_widths = end();
  append_ellipses(parameters, elements, doubles, [](Ellipses e) {
    return e.high > e.low ? std::min(1.0 / (e.high - e.low), sharp) : sharp;
  });
  doubles.resize(doubles.size() + spare);
  std::get<1>(all_numbers) = rounded(doubles);

  for (const int a : elements) {
    embeddings.emplace_back(parameters, a);
    // Between the second and third neighbours of BCC, and the first and second of FCC.
    inner_radius = std::max(inner_radius, 1.22 * parameters.reference(a, a).distance);
    for (const int b : elements)
      for (const int k : elements)
        highest_ellipse = std::max(highest_ellipse, parameters.screening(a, b, k).high);
  }
  // The furthest point of the ellipse from one end of the bond. Up to C = 2 it is the other end.
  if (highest_ellipse > 2.0) overreach = highest_ellipse / (2.0 * std::sqrt(highest_ellipse - 1.0));
}

bool Potential::set_scale(int a, int b, double scale)
{
  auto &[doubles, floats] = all_numbers;
  const std::size_t place = runs<double>().of_bond(a, pair_scale) + b - doubles.data();
  floats[place] = static_cast<float>(scale);
  if (a == b) embedding_scales[a] = scale;
  return std::exchange(doubles[place], scale) != scale;
}

}  // namespace martensite::meam
