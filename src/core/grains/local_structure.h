// SPDX-License-Identifier: GPL-2.0-or-later
// What an atom's nearest neighbours say about its crystal, and about that crystal's parent.
#pragma once

#include "core/grains/point_grid.h"

#include <cstdint>
#include <optional>

namespace martensite {

struct LocalStructure {
  enum class Kind : std::uint8_t { none, bcc, hcp, fcc };

  /// From the bonds to the atom's neighbours, the shortest first.
  explicit LocalStructure(const std::vector<Vec3> &bonds);
  LocalStructure() = default;

  /// The guess that is within about 22 degrees of these axes or of equivalent ones.
  [[nodiscard]] std::optional<int> guess_near(const Mat3 &to_cubic) const;

  Kind kind = Kind::none;
  /// Rotations from the box's axes to a parent's. Any of the three a axes of HCP may have been a
  /// cube axis, and so may any of the three cube axes of FCC.
  Mat3 guesses[3];
  int guess_count = 0;
};

/// The neighbours and the structure of the atoms of one block, each found when it is first needed.
class LocalStructures {
 public:
  /// It keeps a reference to the positions.
  LocalStructures(const std::vector<Vec3> &positions, double lattice_constant);

  struct Neighbors {
    const int *first, *last;
    [[nodiscard]] const int *begin() const { return first; }
    [[nodiscard]] const int *end() const { return last; }
  };
  /// The first shell of HCP and FCC, and the first two of BCC.
  Neighbors neighbors(int i);
  const LocalStructure &of(int i);
  /// How many of its neighbours are of the atom's kind. 0 if it has none.
  int support(int i);
  /// Heat gives single atoms any structure, but hardly most of a shell.
  bool is_plain(int i);

 private:
  static constexpr int most_neighbors = 18;
  struct Entry {
    int neighbors[most_neighbors];
    int count = -1, support = -1;
    LocalStructure structure;
  };
  Entry &entry(int i);

  const std::vector<Vec3> &positions;
  double radius;
  PointGrid grid;
  std::vector<Entry> entries;
  std::vector<std::pair<double, int>> by_distance;
  std::vector<Vec3> bonds;
};

}  // namespace martensite
