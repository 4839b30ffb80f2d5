// SPDX-License-Identifier: GPL-2.0-or-later
// What a team knows of its centres, and hands to a potential's Terms.
//
// A centre's members are the neighbours that its many-body energy depends on. They are in the
// team's scratch memory, one in each slot, and so threads can take one slot each, whatever centre
// it belongs to.
//
// A class of Terms has:
//
//   Real, Centre, Slot        its precision, and what it keeps for each centre and each member
//   member_squared()          the square of the members' range
//   add_pair(species, separation, other_species, share)
//                             adds a term that needs no member to the centre's Share
//   evaluate(team, batch, tally)
//                             sets each Outcome and each centre's energy. With a tally, it also
//                             shares out the virial of those among the atoms
#pragma once

#include "core/algebra/quantum.h"
#include "core/algebra/virial.h"
#include "pair/kokkos/team_work.h"

namespace martensite::device {

template <class Real> struct alignas(16) Member {
  Triple<Real> d;  ///< from its centre
  short species, centre;
};

/// Of the centre's energy: the gradient by a member's separation, and a part that is booked there.
template <class Real> struct alignas(16) Outcome {
  Triple<Real> gradient;
  Real energy;
};

/// A part of a centre's sums.
template <class Real> struct Share {
  Virial<Real> virial;
  Real energy;
  Triple<Real> force;  ///< on the centre's own atom
};

template <class Terms> struct BatchCentre : Terms::Centre {
  int atom, species;
  int first, count;  ///< its slots
  double energy;     ///< beside that in the shares and the outcomes
};

template <class Terms> struct Batch {
  using Real = typename Terms::Real;

  [[nodiscard]] MARTENSITE_INLINE BatchCentre<Terms> &centre_of(int slot) const
  {
    return centres[members[slot].centre];
  }
  /// A stage that calls work(centre) for each centre that has its members here.
  template <class Team, class Work>
  MARTENSITE_INLINE void each_centre(const Team &team, const Work &work) const
  {
    in_team(team, end_centre - first_centre, [&](int n) { work(centres[first_centre + n]); });
  }

  BatchCentre<Terms> *centres;
  int first_centre, end_centre;

  // By slot.
  Member<Real> *members;
  int *rows;                ///< as in Atoms
  Outcome<Real> *outcomes;  ///< they start as 0
  typename Terms::Slot *slots;
  int slot_count;

  int *counter;  ///< it starts as 0
};

/// Rows by atom, which any thread may add to.
struct AtomSums {
  MARTENSITE_INLINE void operator()(int row, int k, double term) const
  {
    Kokkos::atomic_add(data + static_cast<std::size_t>(row) * width + k, rounded(term));
  }

  double *data;
  int width;
  /// No force or virial of an atom in a crystal comes near this, in any of LAMMPS's units for
  /// metals.
  Quantum rounded{8000.0};
};

}  // namespace martensite::device
