// SPDX-License-Identifier: GPL-2.0-or-later
// The kernel of a pair style on a GPU. A team takes some centres through stages, with a barrier
// after each: it reads their lists, gathers their members, lets the Terms evaluate those, and hands
// out the forces.
//
// No bit of the result depends on the shape of the launch. Each sum of Reals is made by one thread
// in a fixed order, and what several threads add to is rounded by a Quantum first.
#pragma once

#include "pair/kokkos/device_atoms.h"
#include "pair/kokkos/launch_shape.h"
#include "pair/kokkos/team_batch.h"

namespace martensite::device {

/// The columns of the totals. Per-atom output has the first seven.
enum Total : int { first_virial = 0, total_energy = 6, total_members, total_count };
/// Teams add to different copies of the totals, so that they seldom wait for each other.
constexpr int total_copies = 32;

struct Outputs {
  AtomSums atoms;  ///< the forces, or the per-atom output
  bool per_atom;
  double *totals;  ///< total_copies rows, or null
  Quantum total_rounded;
};

/// The form that is not `General` gives forces and totals, from a GPU's shared memory. The general
/// one also gives per-atom output, and takes lists of any length.
template <class Device, class Terms, bool General> class CentreKernel {
 public:
  using Real = typename Terms::Real;
  /// For the forces in floats, that leaves a thread 128 registers.
  using Bounds = Kokkos::LaunchBounds<most_threads, sizeof(Real) == 4 && !General ? 2 : 1>;
  using Policy = Kokkos::TeamPolicy<Device, Bounds, ArgumentsByValue>;
  using Team = typename Policy::member_type;

  CentreKernel(const Atoms<Real> &atoms, const Terms &terms, const Outputs &outputs,
               const LaunchShape &shape) :
      atoms(atoms),
      terms(terms), outputs(outputs), threads(shape.threads), words((atoms.width + 31) / 32)
  {
    // Any one centre's members must fit. If all of a team's do not, it takes them in turns.
    const auto wanted = static_cast<int>(1.15 * shape.members_per_centre * shape.centres);
    for (centres = shape.centres; !lay_out(centres, atoms.width) && centres > 1;) centres /= 2;
    const int room = memory.room_at_level_0<Device>();
    level = room >= 0 ? 0 : 1;
    const int most = atoms.width + std::max(room - 4 * TeamMemory::alignment, 0) / bytes_per_slot;
    lay_out(centres, std::clamp(wanted, atoms.width, most));
  }

  [[nodiscard]] bool fits() const { return General || level == 0; }

  void launch(const char *label) const
  {
    const Policy policy((atoms.centre_count + centres - 1) / centres, threads);
    Kokkos::parallel_for(label, memory.given_to(policy, level), *this);
  }

  KOKKOS_FUNCTION void operator()(const Team &team) const
  {
    char *const start = memory.of(team, General ? level : 0);
    const int first = team.league_rank() * centres;
    Work work{{arrays.centres.in(start), 0, 0, arrays.members.in(start), arrays.rows.in(start),
               arrays.outcomes.in(start), arrays.slots.in(start), 0, arrays.counter.in(start)},
              arrays.shares.in(start),
              arrays.marks.in(start),
              arrays.totals.in(start),
              Kokkos::min(centres, atoms.centre_count - first)};

    in_team(team, work.count, [&](int n) {
      work.centres[n].atom = atoms.centres[first + n];
      for (int word = 0; word < words; ++word) work.marks_of(n, word) = 0;
    });
    in_team(team, lanes * work.count, [&](int n) { scan(work, n % work.count, n / work.count); });
    in_team(team, work.count, [&](int n) {
      int count = 0;
      for (int word = 0; word < words; ++word) count += count_bits(work.marks_of(n, word));
      work.centres[n].count = count;
    });
    while (work.end_centre < work.count) {
      take_next_centres(work);
      const int taken = work.end_centre - work.first_centre;
      in_team(team, lanes * taken,
              [&](int n) { gather(work, work.first_centre + n % taken, n / taken); });
      terms.evaluate(team, work, is_per_atom() ? &outputs.atoms : nullptr);
      in_team(team, lanes * taken,
              [&](int n) { push(work, work.first_centre + n / lanes, n % lanes); });
    }
    add_up(team, work);
  }

 private:
  /// So many threads share a centre's list and its sums. It decides the rounding, so it is fixed.
  static constexpr int lanes = 8;
  /// The places of one lane among 32.
  static constexpr std::uint32_t first_lane = 0x01010101;
  static constexpr int share_size = sizeof(Share<Real>) / sizeof(Real), first_force = 7;
  static constexpr int bytes_per_slot =
      sizeof(Member<Real>) + sizeof(int) + sizeof(Outcome<Real>) + sizeof(typename Terms::Slot);

  struct Work : Batch<Terms> {
    /// A bit for each of 32 places in the centre's list: whether that neighbour is a member.
    [[nodiscard]] MARTENSITE_INLINE std::uint32_t &marks_of(int centre, int word) const
    {
      return marks[word * count + centre];
    }
    [[nodiscard]] MARTENSITE_INLINE Share<Real> &share_of(int centre, int lane) const
    {
      return shares[centre * lanes + lane];
    }

    Share<Real> *shares;
    std::uint32_t *marks;
    double *totals;  ///< by centre
    int count;       ///< of the centres
  };

  /// Returns whether that fits level 0.
  bool lay_out(int centre_count, int slot_count)
  {
    slots = slot_count;
    memory = {};
    arrays = {memory.add<BatchCentre<Terms>>(centre_count),
              memory.add<Share<Real>>(lanes * centre_count),
              memory.add<std::uint32_t>(words * centre_count),
              memory.add<double>(total_count * centre_count),
              memory.add<int>(1),
              memory.add<Member<Real>>(slots),
              memory.add<int>(slots),
              memory.add<Outcome<Real>>(slots),
              memory.add<typename Terms::Slot>(slots)};
    return memory.room_at_level_0<Device>() >= 0;
  }

  [[nodiscard]] MARTENSITE_INLINE bool is_per_atom() const { return General && outputs.per_atom; }

  /// Adds the pair terms of a lane's neighbours, and marks the members among them.
  MARTENSITE_INLINE void scan(const Work &work, int centre, int lane) const
  {
    const int atom = work.centres[centre].atom, count = atoms.counts[atom];
    const PackedAtom<Real> own = atoms.packed[atom];
    const Real member_squared = terms.member_squared();
    Share<Real> share{};
    for (int word = 0; 32 * word + lane < count; ++word) {
      // All four loads are under way at once.
      PackedAtom<Real> others[32 / lanes];
      MARTENSITE_UNROLLED
      for (int n = 0; n < 32 / lanes; ++n)
        others[n] =
            atoms
                .packed[atoms.neighbor(atom, Kokkos::min(32 * word + lane + n * lanes, count - 1))];
      std::uint32_t marks = 0;
      MARTENSITE_UNROLLED
      for (int n = 0; n < 32 / lanes; ++n) {
        const int bit = lane + n * lanes;
        if (32 * word + bit >= count) continue;
        const Triple<Real> d = atoms.separation(own, others[n]);
        terms.add_pair(own.species, d, others[n].species, share);
        if (inner(d, d) < member_squared) marks |= 1U << bit;
      }
      if (marks != 0) Kokkos::atomic_or(&work.marks_of(centre, word), marks);
    }
    work.share_of(centre, lane) = share;
    if (lane == 0) work.centres[centre].species = own.species;
  }

  /// As many as there are slots for.
  MARTENSITE_INLINE void take_next_centres(Work &work) const
  {
    work.first_centre = work.end_centre;
    work.slot_count = 0;
    while (work.end_centre < work.count &&
           work.slot_count + work.centres[work.end_centre].count <= slots)
      work.slot_count += work.centres[work.end_centre++].count;
  }

  /// Puts a lane's members into their slots, in the order of the list.
  MARTENSITE_INLINE void gather(const Work &work, int centre, int lane) const
  {
    int first = 0;
    for (int n = work.first_centre; n < centre; ++n) first += work.centres[n].count;
    if (lane == 0) work.centres[centre].first = first;
    if (lane == 0 && centre == work.first_centre) *work.counter = 0;

    const int atom = work.centres[centre].atom;
    const PackedAtom<Real> own = atoms.packed[atom];
    for (int word = 0; word < words; ++word) {
      const std::uint32_t marks = work.marks_of(centre, word);
      each_bit(marks & first_lane << lane, [&](int bit) {
        const int slot = first + count_bits(marks & ((1U << bit) - 1));
        const int j = atoms.neighbor(atom, 32 * word + bit);
        const PackedAtom<Real> other = atoms.packed[j];
        work.members[slot] = {atoms.separation(own, other), static_cast<short>(other.species),
                              static_cast<short>(centre)};
        work.rows[slot] = atoms.rows[j];
        work.outcomes[slot] = {};
      });
      first += count_bits(marks);
    }
  }

  /// Gives a lane's members their forces, and adds their outcomes to its share.
  MARTENSITE_INLINE void push(const Work &work, int centre, int lane) const
  {
    const int first = work.centres[centre].first, end = first + work.centres[centre].count;
    Share<Real> share = work.share_of(centre, lane);
    for (int slot = first + lane; slot < end; slot += lanes) {
      const Outcome<Real> outcome = work.outcomes[slot];
      const Triple<Real> force = scaled(Real{-1}, outcome.gradient);
      share.energy += outcome.energy;
      if (is_per_atom() || (force.x == 0 && force.y == 0 && force.z == 0)) continue;
      share.force = minus(share.force, force);
      share.virial.add(work.members[slot].d, force);
      const int row = work.rows[slot];
      outputs.atoms(row, 0, force.x);
      outputs.atoms(row, 1, force.y);
      outputs.atoms(row, 2, force.z);
    }
    work.share_of(centre, lane) = share;
  }

  /// Adds the centres' sums to their atoms and to the totals.
  MARTENSITE_INLINE void add_up(const Team &team, const Work &work) const
  {
    in_team(team, share_size * work.count, [&](int n) {
      const int centre = n / share_size, k = n % share_size;
      const BatchCentre<Terms> &own = work.centres[centre];
      double sum = k == total_energy ? own.energy : 0.0;
      for (int lane = 0; lane < lanes; ++lane)
        sum += reinterpret_cast<const Real *>(&work.share_of(centre, lane))[k];
      if (is_per_atom() == (k < first_force))
        outputs.atoms(own.atom, is_per_atom() ? k : k - first_force, sum);
      if (k < total_count)
        work.totals[centre * total_count + k] =
            k == total_members ? own.count : outputs.total_rounded(sum);
    });
    if (outputs.totals == nullptr) return;
    in_team(team, total_count, [&](int k) {
      double sum = 0.0;
      for (int centre = 0; centre < work.count; ++centre)
        sum += work.totals[centre * total_count + k];
      Kokkos::atomic_add(outputs.totals + team.league_rank() % total_copies * total_count + k, sum);
    });
  }

  template <class T> using Array = TeamMemory::Array<T>;
  struct Arrays {
    Array<BatchCentre<Terms>> centres;
    Array<Share<Real>> shares;
    Array<std::uint32_t> marks;
    Array<double> totals;
    Array<int> counter;
    Array<Member<Real>> members;
    Array<int> rows;
    Array<Outcome<Real>> outcomes;
    Array<typename Terms::Slot> slots;
  };

  Atoms<Real> atoms;
  Terms terms;
  Outputs outputs;
  TeamMemory memory;
  Arrays arrays;
  int threads, words, centres = 0, slots = 0, level = 0;
};

}  // namespace martensite::device
