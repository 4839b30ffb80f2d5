// SPDX-License-Identifier: GPL-2.0-or-later
// Takes the current configuration as the reference: gives each atom its lattice site. Every
// function is collective.
#pragma once

#include "core/sites/stencil_keys.h"
#include "reference/lattice_survey.h"
#include "reference/reference.h"

#include <functional>
#include <stdexcept>

namespace martensite {

/// Why the atoms are no reference, and the remedy. All ranks throw it together.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Refuses a group that is not one BCC crystal in this orientation.
Reference take_crystal(LAMMPS *lmp, int group_index, const Mat3 &to_cubic, const StoredRows &sites);

/// The rotation from the cubic axes that an owned atom has had so far to the box's, if it had any.
using AxesBefore = std::function<std::optional<Mat3>(int)>;

/// A parent has kept its orientation if its cube_alignment with those axes is above this: 15
/// degrees.
constexpr double kept_alignment = 2.932;

struct TakenGrains {
  Reference reference;
  double share = 0.0;    ///< of the group, in any grain
  double largest = 0.0;  ///< the atoms of the first grain
};

/// Finds the grains, and refuses a group that is mostly in none. Each takes the cubic axes that are
/// nearest to those before, or to the box's if that function is empty.
TakenGrains take_grains(LAMMPS *lmp, int group_index, const StoredRows &sites,
                        const AxesBefore &axes_before, bool always_recovers);

// What the two share.

/// That of the group all.
constexpr int every_atom_bit = 1;

/// Refuses an empty group.
LatticeSurvey survey_of(LAMMPS *lmp, int group_index, int seen_bit = every_atom_bit);

/// An owned atom's bid for a site of a grain.
struct Bid {
  int atom, grain;
  Vec3 site;
  double offset;  ///< from that site, in lattice constants
  bool in_group;
};

/// Stores each site with the nearest atom that bids for it. Those of the group come first.
void assign_sites(LAMMPS *lmp, const Reference &reference, const std::vector<Bid> &bids,
                  const StoredRows &sites);

}  // namespace martensite
