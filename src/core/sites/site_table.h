// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the atom that had a given lattice site in the reference, wherever it is now.
#pragma once

#include "core/algebra/linear.h"

#include <cstdint>
#include <vector>

namespace martensite {

/// Names a lattice site. The periodic images of a site have one key (see Supercell).
struct SiteKey {
  static constexpr int no_grain = -1;

  std::int64_t part[3] = {0, 0, 0};
  int grain = 0;

  MARTENSITE_INLINE bool is_site() const { return grain != no_grain; }
  MARTENSITE_INLINE bool operator==(const SiteKey &other) const
  {
    return part[0] == other.part[0] && part[1] == other.part[1] && part[2] == other.part[2] &&
           grain == other.grain;
  }
  /// The high bits are the well mixed ones.
  MARTENSITE_INLINE std::uint64_t hash() const
  {
    const std::uint64_t sum = static_cast<std::uint64_t>(part[0]) * 0x9E3779B97F4A7C15U +
                              static_cast<std::uint64_t>(part[1]) * 0xC2B2AE3D27D4EB4FU +
                              static_cast<std::uint64_t>(part[2]) * 0x165667B19E3779F9U +
                              static_cast<std::uint64_t>(grain) * 0x27D4EB2F165667C5U;
    return (sum ^ (sum >> 32U)) * 0xD6E8FEB86659FD93U;
  }
};

/// The key at `step` from `key`. Both are within their periods, and a period of 0 does not wrap.
MARTENSITE_INLINE SiteKey advance(const SiteKey &key, const SiteKey &step, const SiteKey &periods)
{
  SiteKey sum{{}, key.grain};
  for (int k = 0; k < 3; ++k) {
    sum.part[k] = key.part[k] + step.part[k];
    sum.part[k] -= sum.part[k] >= periods.part[k] ? periods.part[k] : 0;
  }
  return sum;
}

struct Occupant {
  SiteKey key;
  Vec3 position;
  bool in_group = false;
};

/// A hash table with linear probing, over storage that the caller owns.
struct SiteTable {
  static constexpr int empty = -1;

  /// The base 2 logarithm of a size that leaves most slots empty, so that few lookups collide.
  static int bits_for(int occupants)
  {
    int bits = 1;
    while ((std::int64_t{1} << bits) < std::int64_t{4} * occupants) ++bits;
    return bits;
  }

  /// claim(slot, index) stores the index if the slot is empty, and says whether it did.
  template <class Claim> MARTENSITE_INLINE void insert(int index, const Claim &claim) const
  {
    std::uint64_t place = first_place(occupants[index].key);
    while (!claim(slots[place], index)) place = next_place(place);
  }

  /// A claim for one thread.
  struct ClaimAlone {
    MARTENSITE_INLINE bool operator()(int &slot, int index) const
    {
      if (slot == empty) slot = index;
      return slot == index;
    }
  };

  /// On the host: takes in the first `count` occupants that have a site.
  void fill(std::vector<int> &storage, int count)
  {
    bits = bits_for(count);
    storage.assign(std::size_t{1} << bits, empty);
    slots = storage.data();
    for (int i = 0; i < count; ++i)
      if (occupants[i].key.is_site()) insert(i, ClaimAlone{});
  }

  /// The index of the site's occupant, or `empty`.
  MARTENSITE_INLINE int find(const SiteKey &key) const
  {
    std::uint64_t place = first_place(key);
    while (slots[place] != empty && !(occupants[slots[place]].key == key))
      place = next_place(place);
    return slots[place];
  }

  MARTENSITE_INLINE std::uint64_t first_place(const SiteKey &key) const
  {
    return key.hash() >> (64U - bits);
  }
  MARTENSITE_INLINE std::uint64_t next_place(std::uint64_t place) const
  {
    return (place + 1) & ((std::uint64_t{1} << bits) - 1);
  }

  Occupant *occupants = nullptr;
  int *slots = nullptr;
  unsigned bits = 1;
};

}  // namespace martensite
