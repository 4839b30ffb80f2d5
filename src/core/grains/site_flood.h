// SPDX-License-Identifier: GPL-2.0-or-later
// Gives atoms the sites of a parent lattice, outward from one of them and the surest first. The
// transformation keeps every atom's neighbours, so this crosses twins, faults and phase boundaries.
#pragma once

#include "core/grains/parent_guesses.h"

#include <array>

namespace martensite {

class SiteFlood {
 public:
  /// In half lattice constants.
  using Place = Triple<float>;

  /// It keeps a reference to `crystals`.
  SiteFlood(const std::vector<Vec3> &positions, const BlockCrystals &crystals,
            double lattice_constant);

  /// Forgets the last flood. The seed gets site 0, and `parent` is the parent's orientation there.
  void run(int seed, const Orientation &parent);

  struct Atom {
    Place position{}, site{};
    float offset = 0.0F;     ///< from where its neighbours expected that site, in lattice constants
    std::int8_t guess = -1;  ///< which of its own the flood agrees with, if it is plain
    bool is_placed = false;
  };
  [[nodiscard]] const Atom &operator[](int i) const { return atoms[i]; }
  /// In the order in which they were placed.
  [[nodiscard]] const std::vector<int> &placed() const { return order; }

 private:
  /// Sums over the placed neighbours of an atom that is not placed.
  struct Offers {
    Place places{};
    float squares = 0.0F;
    Orientation parents{};
    int count = 0;
  };
  struct Candidate {
    int atom, offers;
  };
  /// Candidates of nearly equal cost, in the order in which they came.
  struct Queue {
    std::vector<Candidate> waiting;
    std::size_t next = 0;
  };
  static constexpr int queue_count = 256;

  void consider(int i, const Orientation &at_seed);
  void place(int i, const Place &where, const Orientation &parent, int fewest_offers);

  const BlockCrystals &crystals;
  std::vector<Atom> atoms;
  std::vector<Offers> offers;
  std::vector<int> order, touched;
  /// The cheapest first. None before `cheapest` has a candidate.
  std::array<Queue, queue_count> queues;
  int cheapest = queue_count;
};

}  // namespace martensite
