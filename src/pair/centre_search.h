// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps a rank's atoms packed for a vector kernel, with the candidates for their neighbours.
#pragma once

#include "pair/fast_pair.h"
#include "pair/packed_atoms.h"
#include "pair/search_kernel.h"

namespace martensite {

enum class Listing : bool { all_neighbors, each_pair_once };

class CentreSearch : protected Pointers {
 public:
  CentreSearch(LAMMPS *lmp, FastPair &pair, Precision precision,
               Listing listing = Listing::all_neighbors);

  /// For the style's init_style. Asks for LAMMPS's list where its own search cannot serve.
  void init();
  [[nodiscard]] bool searches_itself() const { return own_search; }
  /// Packs the atoms as they are now, with every neighbour within `range` among the candidates.
  void refresh(const std::vector<int> &element_of_type, double range);
  [[nodiscard]] AtomSource source(const std::vector<int> &element_of_type) const;
  /// How often the slots and the candidates have been made.
  [[nodiscard]] std::int64_t searches() const { return search_count; }
  /// Call it when a run ends.
  void finish() { count_neighbors(); }
  /// Adds the kernel's forces to LAMMPS's.
  void add_forces();
  [[nodiscard]] double bytes() const;

  const InstructionSet instructions;
  const SearchKernel kernel;
  PackedAtoms packed;
  CentreLists lists;

 private:
  void update_own_list(const AtomSource &source, double range);
  [[nodiscard]] bool has_same_atoms() const;
  void stake_claims();
  /// Drops each candidate j of an atom i for which drops(i, j).
  template <class Test> void drop_pairs(const Test &drops);
  void count_neighbors();
  void copy_lammps_list(const AtomSource &source, double range);

  FastPair &pair;
  const char *suffix;
  Listing listing;
  CellGrid grid;
  /// By atom, if the list depends on them.
  std::vector<tagint> tags_at_search;
  std::int64_t search_count = 0;
  bool own_search = false;
  /// Whether it has a list of LAMMPS's for balance to weigh, and whether a fix does that.
  bool can_count = false, is_balanced = false;
  bool announced = false;
  int owned_at_search = -1;
  double range_at_search = 0.0;
};

}  // namespace martensite
