// SPDX-License-Identifier: GPL-2.0-or-later
// The crystal that each atom of one block lies in, and the BCC parents that it can have come from.
#pragma once

#include "core/structure/order.h"

#include <optional>

namespace martensite {

/// The orientations that a parent may have had. Any of the three a axes of HCP may have been a cube
/// axis, and so may any of the three cube axes of FCC.
struct ParentGuesses {
  explicit ParentGuesses(const LocalOrder &order);

  /// The one that is within about 22 degrees of this, or of an equivalent.
  [[nodiscard]] std::optional<int> near(const Orientation &parent) const;

  Orientation parents[3] = {};
  int count = 0;
};

/// False for two HCP crystals whose misorientation is none that Burgers variants have.
bool may_share_parent(const LocalOrder &first, const LocalOrder &second);

class BlockCrystals {
 public:
  BlockCrystals(const std::vector<Vec3> &positions, double lattice_constant, CrystalKernel kernel);

  /// The nearest first.
  struct Neighbors {
    int atoms[shell_size];
    int count = 0;

    [[nodiscard]] const int *begin() const { return atoms; }
    [[nodiscard]] const int *end() const { return atoms + count; }
  };
  [[nodiscard]] const Neighbors &neighbors(int i) const { return entries[i].neighbors; }
  [[nodiscard]] const LocalOrder &order(int i) const { return entries[i].order; }
  /// How many of its neighbours have the atom's structure. 0 if it has none.
  [[nodiscard]] int support(int i) const { return entries[i].support; }
  /// Thermal noise misclassifies single atoms, so most neighbours must agree.
  [[nodiscard]] bool is_plain(int i) const { return support(i) >= 8; }
  /// The connected crystal that the atom is in or near, from 0. Negative for
  /// none.
  [[nodiscard]] int crystal(int i) const { return entries[i].crystal; }
  [[nodiscard]] const LocalOrder &mean(int crystal) const { return means[crystal]; }
  [[nodiscard]] int crystal_count() const { return static_cast<int>(means.size()); }
  /// Another crystal that one of its neighbours is in. Negative for none.
  [[nodiscard]] int crystal_beside(int i) const { return entries[i].beside; }

  /// The atom that fits HCP best, however badly, or -1.
  struct {
    int atom = -1;
    LocalOrder order;
  } nearest_to_hcp;

 private:
  struct Entry {
    Neighbors neighbors;
    LocalOrder order;
    int support = 0, crystal = -1, beside = -1;
  };
  void name_crystals();

  std::vector<Entry> entries;
  std::vector<LocalOrder> means;
};

}  // namespace martensite
