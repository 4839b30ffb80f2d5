// SPDX-License-Identifier: GPL-2.0-or-later
// Sorts each atom's neighbours in LAMMPS's list, the nearest first. On a GPU, LAMMPS lists them in
// an order that differs from run to run, and sums of floats would differ with it. This order
// depends on the positions alone.
#pragma once

#include "pair/kokkos/device_atoms.h"
#include "pair/kokkos/team_work.h"

namespace martensite::device {

template <class Device, class Real> class SortNeighbors {
 public:
  using Policy = Kokkos::TeamPolicy<Device>;

  explicit SortNeighbors(const Atoms<Real> &atoms) : atoms(atoms)
  {
    const int per_centre = atoms.width * static_cast<int>(sizeof(Key) + sizeof(int));
    const int room = memory.room_at_level_0<Device>() - 2 * TeamMemory::alignment;
    centres = std::clamp(room / per_centre, 1, 8);
    level = room >= per_centre ? 0 : 1;
    keys = memory.add<Key>(centres * atoms.width);
    entries = memory.add<int>(centres * atoms.width);
  }

  void launch() const
  {
    const Policy policy((atoms.centre_count + centres - 1) / centres, is_cpu<Device> ? 1 : 128);
    Kokkos::parallel_for("martensite::pair::sort", memory.given_to(policy, level), *this);
  }

  KOKKOS_FUNCTION void operator()(const typename Policy::member_type &team) const
  {
    char *const start = memory.of(team, level);
    const int first = team.league_rank() * centres;
    const int count = Kokkos::min(centres, atoms.centre_count - first);
    const auto each_entry = [&](const auto &work) {
      in_team(team, count * atoms.width, [&](int n) {
        const int centre = n % count, c = n / count, atom = atoms.centres[first + centre];
        if (c < atoms.counts[atom])
          work(atom, c, keys.in(start) + centre * atoms.width,
               entries.in(start)[centre * atoms.width + c]);
      });
    };
    each_entry([&](int atom, int c, Key *own, int &entry) {
      entry = atoms.entry(atom, c);
      own[c] = key_of(atoms.separation(atoms.packed[atom], atoms.packed[entry & NEIGHMASK]));
    });
    each_entry([&](int atom, int c, const Key *own, int entry) {
      const Key key = own[c];
      int place = 0;
      for (int k = 0, end = atoms.counts[atom]; k < end; ++k)
        place += own[k] < key + (k < c ? 1 : 0) ? 1 : 0;
      atoms.entry(atom, place) = entry;
    });
  }

 private:
  using Key = std::uint64_t;

  /// The distance, and then a hash of the direction, for the shells of a perfect crystal.
  MARTENSITE_INLINE static Key key_of(const Triple<Real> &d)
  {
    const auto bits = [](Real x) -> Key {
      return Kokkos::bit_cast<std::uint32_t>(static_cast<float>(x));
    };
    const Key hash = bits(d.x) * 0x9E3779B97F4A7C15U + bits(d.y) * 0xC2B2AE3D27D4EB4FU +
                     bits(d.z) * 0xD6E8FEB86659FD93U;
    return bits(inner(d, d)) << 32U | hash >> 32U;
  }

  Atoms<Real> atoms;
  TeamMemory memory;
  TeamMemory::Array<Key> keys;
  TeamMemory::Array<int> entries;
  int centres, level;
};

}  // namespace martensite::device
