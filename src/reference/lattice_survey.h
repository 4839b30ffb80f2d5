// SPDX-License-Identifier: GPL-2.0-or-later
// Measures the BCC lattice that a group of atoms sits on. It needs no ghosts and no neighbour
// list, so it works the moment that the compute is defined. Every function is collective.
#pragma once

#include "core/sites/bcc_lattice.h"
#include "core/sites/nearest_image.h"
#include "host/errors.h"

#include <optional>
#include <vector>

namespace martensite {

class LatticeSurvey : protected Pointers {
 public:
  /// The group must not be empty. Only the atoms of `seen_bit` count as its surroundings.
  LatticeSurvey(LAMMPS *lmp, int group_bit, int seen_bit);

  /// Nine places, of which one or another is typical of the group. Its middle is the first.
  [[nodiscard]] std::vector<Vec3> places() const;
  /// Nothing if the atoms around that place are not BCC in about this orientation.
  [[nodiscard]] std::optional<BccLattice> find_lattice(const Mat3 &to_cubic,
                                                       const Vec3 &place) const;
  /// That of a BCC crystal with the group's usual spacing. 0 if the atoms are too few.
  [[nodiscard]] double usual_lattice_constant() const;

  struct Coverage {
    double atoms = 0.0, close = 0.0;
  };
  /// How many atoms the group has, and how many of them are close to a site.
  [[nodiscard]] Coverage coverage(const BccLattice &lattice) const;

  // The lattice is in these coordinates: from an atom in the group's middle, and unwrapped so that
  // a grain across a periodic boundary is in one piece.
  [[nodiscard]] const Vec3 &position(int i) const { return positions[i]; }
  [[nodiscard]] const Vec3 &box_corner() const { return corner; }

  [[nodiscard]] bool in_group(int i) const;
  /// Of all atoms, on all ranks.
  [[nodiscard]] double count() const;

 private:
  /// In fractional coordinates.
  [[nodiscard]] Vec3 middle_of_group(const std::vector<Vec3> &fractional) const;
  [[nodiscard]] Vec3 group_atom_nearest(const Vec3 &place) const;
  /// From `centre` to the 200 atoms and images that are nearest to it, the nearest first.
  [[nodiscard]] std::vector<Vec3> patch_around(const Vec3 &centre) const;
  [[nodiscard]] std::optional<BccLattice> refit(const BccLattice &lattice, const Vec3 &centre,
                                                double radius) const;

  int group_bit, seen_bit;
  NearestImage images;
  std::vector<Vec3> positions;
  Vec3 corner;
};

}  // namespace martensite
