// SPDX-License-Identifier: GPL-2.0-or-later
// The fits of all owned atoms, which are kept until an atom or the box changes.
#pragma once

#include "host/atom_access.h"
#include "matching/neighborhoods.h"

#include <functional>

namespace martensite {

/// Fills in the owned points, with the processor's vectors and the host's threads.
void match_on_host(LAMMPS *lmp, const AtomBins &bins, const MatchOutput &output);

struct Matches {
  using Matcher = std::function<void(const AtomBins &, const MatchOutput &)>;

  /// Collective. Without a matcher it uses match_on_host.
  void update(LAMMPS *lmp, AtomAccess &access, const Matcher &matcher = {});

  /// That of an owned point, or none if its RMSD is above `limit`, which is `rmsd_limit` at most.
  [[nodiscard]] Structure structure_within(float limit, int point) const
  {
    const Structure structure = structures[point];
    return structure != Structure::none && fits[point].rmsd[place_of(structure)] <= limit
               ? structure
               : Structure::none;
  }

  Neighborhoods around;
  /// By point, and one more that fits nothing. Those of images are not filled in.
  std::vector<LocalFits> fits;
  std::vector<Shell> shells;
  /// The best fit of each that choose_structure() does not rule out, with this limit.
  std::vector<Structure> structures;
  float rmsd_limit = 0.0F;
  /// Two evaluations never have the same number, even in different computes.
  std::uint64_t evaluation = 0;
};

}  // namespace martensite
