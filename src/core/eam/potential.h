// SPDX-License-Identifier: GPL-2.0-or-later
// An EAM potential, E = sum_i F(sum_j rho(r_ij)) + sum_{i<j} phi(r_ij), for the species in use.
#pragma once

#include "core/eam/table.h"

namespace martensite::eam {

class Potential {
 public:
  /// Species n is element elements[n] of the file.
  Potential(const File &file, const std::vector<int> &elements, double cutoff);

  /// F and its slope.
  [[nodiscard]] Point embedding(int of, double density) const
  {
    Point f = embeddings[of].at(density);
    if (density > highest_density) f.value += f.slope * (density - highest_density);
    return f;
  }
  /// What an atom of one species gives to an atom of another.
  [[nodiscard]] const Table &density(int from, int to) const
  {
    return densities[from * species + to];
  }
  /// r phi.
  [[nodiscard]] const Table &pair(int a, int b) const { return pairs[a * species + b]; }

  int species;
  double cutoff, highest_density;
  std::vector<Table> embeddings, densities, pairs;
};

/// Which of the file's samples bound the pieces of a PairRows: all of them up to `joint`, and from
/// there every `stride`-th up to `last`.
struct Knots {
  [[nodiscard]] int count() const { return joint + (last - joint) / stride + 1; }
  [[nodiscard]] int sample(int knot) const
  {
    return knot < joint ? knot : joint + (knot - joint) * stride;
  }

  int joint, stride, last;
};

Knots all_knots(const Potential &potential);

/// As few as keep the slope of every function of distance. Most files are sampled far more finely
/// than they need, and a short table stays in the processor's cache.
Knots few_knots(const Potential &potential);

/// The functions of distance, laid out so that a pair of atoms finds all its cubics in one place.
template <class Scalar> struct PairRows {
  PairRows(const Potential &potential, const Knots &knots);

  /// The cubics of a piece. With one species, the last is left out, since it equals the second.
  enum { pair, density_at_centre, density_at_other };
  static constexpr int cubics(bool is_alloy) { return is_alloy ? 3 : 2; }

  Knots knots;
  int species;
  double per_step, cutoff;
  /// By the species of the centre, that of the other atom, the piece, the cubic and its power.
  std::vector<Scalar> coefficients;
};

}  // namespace martensite::eam
