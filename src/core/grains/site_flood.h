// SPDX-License-Identifier: GPL-2.0-or-later
// Gives atoms the sites of a parent lattice, outward from one of them and the surest first. The
// transformation keeps every atom's neighbours, so this crosses twins, faults and phase boundaries.
#pragma once

#include "core/grains/parent_guesses.h"

#include <queue>

namespace martensite {

class SiteFlood {
 public:
  /// It keeps references to the first two.
  SiteFlood(const std::vector<Vec3> &positions, const BlockCrystals &crystals,
            double lattice_constant);

  /// Forgets the last flood. The seed gets site 0, and `to_cubic` is the parent's orientation
  /// there.
  void run(int seed, const Mat3 &to_cubic);

  struct Atom {
    Vec3 site;
    double offset = 0.0;  ///< from where its neighbours expected that site, in lattice constants
    int guess = -1;       ///< which of its own the flood agrees with, if any
    bool is_placed = false;
  };
  [[nodiscard]] const Atom &operator[](int i) const { return atoms[i]; }
  /// In the order in which they were placed.
  [[nodiscard]] const std::vector<int> &placed() const { return order; }

 private:
  /// Sums over the placed neighbours of an atom that is not placed.
  struct Offers {
    int count = 0;
    Vec3 places;
    double squares = 0.0;
    Mat3 rotations;
  };
  struct Candidate {
    double cost;
    int atom, offers;
    bool operator<(const Candidate &other) const
    {
      return cost > other.cost || (cost == other.cost && atom > other.atom);
    }
  };

  void consider(int i, const Mat3 &at_seed);
  void place(int i, const Vec3 &where, const Mat3 &to_cubic, int fewest_offers);

  const std::vector<Vec3> &positions;
  const BlockCrystals &crystals;
  double per_length;
  std::vector<Atom> atoms;
  std::vector<Offers> offers;
  std::vector<int> order, touched;
  std::priority_queue<Candidate> candidates;
};

}  // namespace martensite
