// SPDX-License-Identifier: GPL-2.0-or-later
// The stages of meam/spline on a GPU: the Terms of pair/kokkos/team_batch.h. The members are the
// near neighbours.
#pragma once

#include "core/meam_spline/spline_scalar.h"
#include "pair/kokkos/team_batch.h"

namespace martensite::device {

template <class Number, bool OneElement> struct SplineTerms {
  using Real = Number;
  using Evaluator = meam_spline::Evaluator<ScalarLanes<Real>, OneElement>;

  struct Centre {
    Real embedding_slope;
  };
  struct alignas(8) Slot {
    Real fields[meam_spline::fields];
  };

  /// One centre's slots, as core/meam_spline/spline_centre.inc reads them.
  struct Near {
    using Real = Number;

    [[nodiscard]] MARTENSITE_INLINE int near_count() const { return count; }
    [[nodiscard]] MARTENSITE_INLINE Real &at(int j, int field) const
    {
      return slots[j].fields[field];
    }

    Slot *slots;
    int count;
  };

  [[nodiscard]] MARTENSITE_INLINE Real member_squared() const
  {
    return static_cast<Real>(tables.near_squared);
  }

  MARTENSITE_INLINE void add_pair(int species, const Triple<Real> &separation, int other_species,
                                  Share<Real> &share) const
  {
    if (inner(separation, separation) >= static_cast<Real>(tables.cutoff_squared)) return;
    const Evaluator formulas({}, tables);
    formulas.add_pair(formulas.function(tables.phi()), static_cast<Real>(species),
                      {separation, static_cast<Real>(other_species)}, formulas.measure(separation),
                      share.energy, share.force, share.virial);
  }

  template <class Team>
  MARTENSITE_INLINE void evaluate(const Team &team, const Batch<SplineTerms> &batch,
                                  const AtomSums *tally) const
  {
    const Evaluator formulas({}, tables);
    // Calls work(near, j, slot) for each member j of each centre.
    const auto each_member = [&](const auto &work) {
      in_team(team, batch.slot_count, [&](int slot) {
        const auto &centre = batch.centre_of(slot);
        Near near{batch.slots + centre.first, centre.count};
        work(near, slot - centre.first, slot);
      });
    };

    // Until the last stage, an outcome's energy is the member's part of the density.
    each_member([&](Near &near, int j, int slot) {
      const Member<Real> member = batch.members[slot];
      formulas.keep_near(near, j, {member.d, static_cast<Real>(member.species)},
                         formulas.measure(member.d));
      batch.outcomes[slot].energy = formulas.radial_terms(formulas.function(tables.rho()),
                                                          formulas.function(tables.f()), near, j);
    });
    each_member([&](Near &near, int j, int slot) {
      batch.outcomes[slot].energy += formulas.angular_terms(formulas.function(tables.g()), near, j);
    });
    batch.each_centre(team, [&](BatchCentre<SplineTerms> &centre) {
      Real density = 0;
      for (int j = 0; j < centre.count; ++j) density += batch.outcomes[centre.first + j].energy;
      const auto embedding =
          formulas.function(tables.embedding())(static_cast<Real>(centre.species), density);
      centre.energy = embedding.value;
      centre.embedding_slope = embedding.slope;
    });
    each_member([&](Near &near, int j, int slot) {
      const auto &centre = batch.centre_of(slot);
      batch.outcomes[slot] = {scaled(centre.embedding_slope, formulas.density_gradient(near, j)),
                              0};
      if (tally == nullptr) return;
      share_virial_of(formulas, tables, near, j, centre.embedding_slope, centre.atom,
                      batch.rows[slot], *tally);
    });
  }

  SplineTables<Real> tables;
};

}  // namespace martensite::device
