// SPDX-License-Identifier: GPL-2.0-or-later
// The stages of meam on a GPU: the Terms of pair/kokkos/team_batch.h. The members are the
// neighbours that may have or screen a bond. Most have none, so the bonds get a list of their own,
// in which no thread is idle.
#pragma once

#include "core/meam/terms.h"
#include "core/meam/virial_shares.h"
#include "pair/kokkos/team_batch.h"

namespace martensite::device {

template <class Number> struct MeamTerms {
  using Real = Number;
  using Centre = meam::CentreMoments<Real>;

  struct Slot {
    /// The product of s(C), or 0 where there is no bond. Then the slope of E by its logarithm.
    Real screening;
    /// The members that screen this one's bond, and those whose bonds it screens. Member n of the
    /// centre has bit n % 32, so a bit may stand for others too.
    std::uint32_t screeners, screened;
    int listed;  ///< an entry of the list of bonds: a slot
  };

  [[nodiscard]] MARTENSITE_INLINE Real member_squared() const { return range_squared; }

  MARTENSITE_INLINE void add_pair(int /*species*/, const Triple<Real> & /*separation*/,
                                  int /*other_species*/, Share<Real> & /*share*/) const
  {
  }

  template <class Team>
  MARTENSITE_INLINE void evaluate(const Team &team, const Batch<MeamTerms> &batch,
                                  const AtomSums *tally) const
  {
    in_team(team, batch.slot_count, [&](int j) {
      batch.slots[j].screening = 0;
      batch.slots[j].screened = 0;
      if (may_be_bond(batch, j)) batch.slots[Kokkos::atomic_fetch_add(batch.counter, 1)].listed = j;
    });
    const int bonds = *batch.counter;
    in_team(team, bonds, [&](int n) { screen(batch, batch.slots[n].listed); });
    batch.each_centre(team, [&](BatchCentre<MeamTerms> &centre) { embed(batch, centre); });
    in_team(team, bonds, [&](int n) { differentiate(batch, batch.slots[n].listed, tally); });
    in_team(team, batch.slot_count, [&](int k) { add_as_screener(batch, k); });
  }

  meam::Form form;
  meam::Runs<Real> runs;
  const meam::Embedding *embeddings;  ///< by species
  const double *embedding_scales;
  Real range_squared;

 private:
  using Lanes = ScalarLanes<Real>;
  using Members = Batch<MeamTerms>;

  /// The `run` of core/meam/bond.inc.
  struct NeighborRuns {
    MARTENSITE_INLINE Real operator()(int run) const { return runs.of_neighbor(run)[species]; }

    const meam::Runs<Real> &runs;
    int species;
  };

  /// Calls work(slot) for each member of the centre that these bits may stand for, in order.
  template <class Work>
  MARTENSITE_INLINE static void each_marked(const BatchCentre<MeamTerms> &centre,
                                            std::uint32_t bits, const Work &work)
  {
    for (int first = 0; first < centre.count; first += 32) {
      if (centre.count - first < 32) bits &= (1U << (centre.count - first)) - 1;
      each_bit(bits, [&](int bit) { work(centre.first + first + bit); });
    }
  }

  /// Whether k is inside that one of the ellipses about j's bond which the table gives.
  MARTENSITE_INLINE bool is_inside(const Real *table, int species, const Member<Real> &j,
                                   const Member<Real> &k) const
  {
    const Real j_squared = inner(j.d, j.d), p = inner(j.d, k.d);
    return p > 0 && p < j_squared &&
           meam::is_inside_ellipse(table[runs.ellipse(species, j.species, k.species)], j_squared,
                                   inner(k.d, k.d), p);
  }

  /// False beyond the cutoff, and if one of the nearest members screens the bond wholly.
  [[nodiscard]] MARTENSITE_INLINE bool may_be_bond(const Members &batch, int j) const
  {
    // The first two shells of BCC. It only affects speed.
    constexpr int nearest = 14;
    const auto &centre = batch.centre_of(j);
    const Member<Real> own = batch.members[j];
    if (inner(own.d, own.d) >= Lanes::set(form.cutoff * form.cutoff)) return false;
    for (int k = centre.first, end = k + Kokkos::min(centre.count, int{nearest}); k < end; ++k)
      if (k != j && is_inside(runs.lows(), centre.species, own, batch.members[k])) return false;
    return true;
  }

  MARTENSITE_INLINE meam::Screen<Real> screen_of(int species, const Member<Real> &j,
                                                 const Member<Real> &k) const
  {
    const int ellipse = runs.ellipse(species, j.species, k.species);
    meam::Screen<Real> screen{j.d, k.d, 0, 0, 0, 0};
    meam::begin_screen<Lanes>(screen, runs.highs()[ellipse], runs.per_widths()[ellipse]);
    meam::finish_screen<Lanes>(screen);
    return screen;
  }

  MARTENSITE_INLINE meam::Bond<Real> bond_of(int species, const Member<Real> &j) const
  {
    const meam::BondFunctions<Lanes> functions(form);
    meam::Bond<Real> bond;
    const Real piece = functions.begin(bond, inner(j.d, j.d)) +
                       runs.of_bond(species, meam::first_piece)[j.species];
    functions.finish(bond, Lanes::row(runs.pieces(), piece),
                     runs.of_bond(species, meam::pair_scale)[j.species],
                     NeighborRuns{runs, j.species});
    return bond;
  }

  /// Sets a bond's screening. Until it is differentiated, its outcome holds its four densities.
  MARTENSITE_INLINE void screen(const Members &batch, int j) const
  {
    const auto &centre = batch.centre_of(j);
    const Member<Real> own = batch.members[j];
    const auto bit_of = [&](int slot) { return 1U << (slot - centre.first) % 32; };
    // In two loops, so that the threads of a warp meet their screeners together.
    std::uint32_t screeners = 0;
    for (int k = centre.first; k < centre.first + centre.count; ++k)
      if (k != j && is_inside(runs.highs(), centre.species, own, batch.members[k]))
        screeners |= bit_of(k);
    Real root = 1;
    each_marked(centre, screeners, [&](int k) {
      if (k == j) return;
      const meam::Screen<Real> screen = screen_of(centre.species, own, batch.members[k]);
      root *= screen.root;
      if (screen.by_screener != 0) Kokkos::atomic_or(&batch.slots[k].screened, bit_of(j));
    });
    const Real screening = root * root;
    batch.slots[j].screening = screening;
    batch.slots[j].screeners = screeners;
    if (screening == 0) return;

    const meam::Bond<Real> bond = bond_of(centre.species, own);
    const Real left = screening * bond.step, *const densities = bond.densities;
    batch.outcomes[j] = {{left * densities[1], left * densities[2], left * densities[3]},
                         left * densities[0]};
  }

  MARTENSITE_INLINE void embed(const Members &batch, BatchCentre<MeamTerms> &centre) const
  {
    Real moments[meam::moment_count] = {};
    for (int j = centre.first; j < centre.first + centre.count; ++j) {
      if (batch.slots[j].screening == 0) continue;
      const Member<Real> member = batch.members[j];
      const Outcome<Real> held = batch.outcomes[j];
      const Real densities[4] = {held.energy, held.gradient.x, held.gradient.y, held.gradient.z};
      meam::add_to_moments<Lanes>(
          moments, scaled(1 / Lanes::root(inner(member.d, member.d)), member.d), densities);
      if (form.averages())
        meam::add_to_weights(moments + meam::first_numerator, moments + meam::first_denominator,
                             densities[0], NeighborRuns{runs, member.species});
    }
    MARTENSITE_UNROLLED
    for (int m = 0; m < meam::moment_count; ++m) centre.moments[m] = moments[m];

    meam::CentreEmbedding<Real> steps;
    steps.weigh(centre, embeddings[centre.species], form.averages());
    steps.embed(embeddings[centre.species]);
    centre.energy = steps.differentiate(centre, embedding_scales[centre.species], form.averages());
  }

  MARTENSITE_INLINE static Vec3 as_vector(const Triple<Real> &a) { return {{a.x, a.y, a.z}}; }

  /// Sets the gradient by a bond, through its screening too.
  MARTENSITE_INLINE void differentiate(const Members &batch, int j, const AtomSums *tally) const
  {
    Slot &slot = batch.slots[j];
    if (slot.screening == 0) return;
    const auto &centre = batch.centre_of(j);
    const Member<Real> own = batch.members[j];
    const meam::BondGradient<Real> bond = meam::differentiate_bond<Lanes>(
        centre, form.averages(), own.d, bond_of(centre.species, own), slot.screening,
        NeighborRuns{runs, own.species});
    if (tally != nullptr)
      meam::share_bond_virial(centre.atom, batch.rows[j], as_vector(own.d),
                              as_vector(bond.gradient), *tally);

    Triple<Real> gradient = bond.gradient;
    each_marked(centre, slot.screeners, [&](int k) {
      if (k == j) return;
      const meam::Screen<Real> screen = screen_of(centre.species, own, batch.members[k]);
      gradient = plus(gradient, meam::gradient_by_bond(screen, bond.by_log));
      if (tally == nullptr || screen.by_screener == 0) return;
      const double by_log = bond.by_log;
      meam::share_screen_virial(
          centre.atom, batch.rows[j], batch.rows[k], as_vector(screen.j), as_vector(screen.k),
          {by_log * screen.by_product, by_log * screen.by_bond, by_log * screen.by_screener},
          *tally);
    });
    slot.screening = bond.by_log;
    batch.outcomes[j] = {gradient, bond.pair_energy};
  }

  /// Adds the gradient through the bonds that a member screens.
  MARTENSITE_INLINE void add_as_screener(const Members &batch, int k) const
  {
    const auto &centre = batch.centre_of(k);
    const Member<Real> own = batch.members[k];
    Triple<Real> gradient = batch.outcomes[k].gradient;
    each_marked(centre, batch.slots[k].screened, [&](int j) {
      const Real by_log = batch.slots[j].screening;
      if (j == k || by_log == 0) return;
      gradient = plus(gradient, meam::gradient_by_screener(
                                    screen_of(centre.species, batch.members[j], own), by_log));
    });
    batch.outcomes[k].gradient = gradient;
  }
};

}  // namespace martensite::device
