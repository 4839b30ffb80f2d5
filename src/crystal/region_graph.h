// SPDX-License-Identifier: GPL-2.0-or-later
// Merges patches into regions. A rank knows only the regions that have an atom or an image on it.
// Every function is collective.
#pragma once

#include "core/sites/nearest_image.h"
#include "crystal/patches.h"

namespace martensite {

class RegionGraph {
 public:
  struct Region {
    /// That of one of its patches.
    Name name;
    /// As that patch is.
    bool kept_here;
    Structure phase;
    double atoms;
    Orientation mean;
  };

  RegionGraph(const Patches &patches, MPI_Comm world);

  /// Merges regions whose mean orientations are near each other.
  void merge_aligned();
  /// Then merges those that are parts of a bent crystal. The lengths of `nearest` are in reaches.
  void merge_bent(const NearestImage &nearest);

  [[nodiscard]] const Region &region_of(int patch) const { return regions[place_of[patch]]; }

 private:
  struct Offer;

  template <class Limit> void merge_within(const Limit &limit);
  void merge(std::vector<Offer> offers);

  const Patches &patches;
  MPI_Comm world;
  std::vector<Region> regions;
  std::vector<Touch> touches;
  /// By patch.
  std::vector<int> place_of;
};

}  // namespace martensite
