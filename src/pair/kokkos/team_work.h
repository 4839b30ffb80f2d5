// SPDX-License-Identifier: GPL-2.0-or-later
// How the threads of a team share their work and their memory.
#pragma once

#include "host/kokkos/kokkos_types.h"

#include <cstdint>

namespace martensite::device {

/// One stage: the threads share the calls work(0) to work(count - 1), and then wait for each other.
template <class Team, class Work>
MARTENSITE_INLINE void in_team(const Team &team, int count, const Work &work)
{
  MARTENSITE_ROLLED
  for (int n = team.team_rank(); n < count; n += team.team_size()) work(n);
  team.team_barrier();
}

MARTENSITE_INLINE int count_bits(std::uint32_t bits)
{
  return Kokkos::Experimental::popcount_builtin(bits);
}

/// Calls work(place) for each bit that is set, from the lowest.
template <class Work> MARTENSITE_INLINE void each_bit(std::uint32_t bits, const Work &work)
{
  for (; bits != 0; bits &= bits - 1) work(Kokkos::Experimental::countr_zero_builtin(bits));
}

/// A team's scratch memory, which the host divides into arrays.
class TeamMemory {
 public:
  template <class T> struct Array {
    MARTENSITE_INLINE T *in(char *memory) const { return reinterpret_cast<T *>(memory + start); }
    int start = 0;
  };

  template <class T> Array<T> add(int count)
  {
    static_assert(alignof(T) <= alignment);
    const int start = bytes;
    bytes += (count * static_cast<int>(sizeof(T)) + alignment - 1) / alignment * alignment;
    return {start};
  }

  /// The bytes that are left of a GPU's shared memory, which is level 0. Level 1 is as large as
  /// needed, and slower.
  template <class Device> [[nodiscard]] int room_at_level_0() const
  {
    static const int most = Kokkos::TeamPolicy<Device>::scratch_size_max(0);
    return most - alignment - bytes;
  }

  template <class Policy> [[nodiscard]] Policy given_to(Policy policy, int level) const
  {
    return policy.set_scratch_size(level, Kokkos::PerTeam(bytes + alignment));
  }

  template <class Team> MARTENSITE_INLINE char *of(const Team &team, int level) const
  {
    return static_cast<char *>(team.team_scratch(level).get_shmem_aligned(bytes, alignment));
  }

  static constexpr int alignment = 16;

 private:
  int bytes = 0;
};

}  // namespace martensite::device
