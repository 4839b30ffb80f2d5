// SPDX-License-Identifier: GPL-2.0-or-later
// Numbers keys in the order in which they come. std::unordered_map allocates for each key, and
// takes several times as long.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace martensite {

using KeyPair = std::array<std::int64_t, 2>;

inline std::uint64_t hash_of_key(std::int64_t key)
{
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  const std::uint64_t mixed = static_cast<std::uint64_t>(key) * golden;
  return (mixed ^ mixed >> 32) * golden;
}

inline std::uint64_t hash_of_key(const KeyPair &key)
{
  return hash_of_key(static_cast<std::int64_t>(hash_of_key(key[0]) >> 1) ^ key[1]);
}

inline bool same_key(std::int64_t a, std::int64_t b)
{
  return a == b;
}
/// The operator of std::array calls memcmp.
inline bool same_key(const KeyPair &a, const KeyPair &b)
{
  return a[0] == b[0] && a[1] == b[1];
}

template <class Key> class KeyIndex {
 public:
  /// The number of the key, which is new if the key is.
  int insert(const Key &key)
  {
    const std::size_t slot = slot_of(key);
    if (slots[slot] >= 0) return slots[slot];
    const int number = slots[slot] = static_cast<int>(in_order.size());
    in_order.push_back(key);
    if (4 * in_order.size() > slots.size()) grow();
    return number;
  }

  /// The number of the key, or -1.
  [[nodiscard]] int find(const Key &key) const { return slots[slot_of(key)]; }
  [[nodiscard]] const std::vector<Key> &keys() const { return in_order; }

 private:
  [[nodiscard]] std::size_t slot_of(const Key &key) const
  {
    std::size_t slot = hash_of_key(key) >> (64 - bits);
    while (slots[slot] >= 0 && !same_key(in_order[slots[slot]], key))
      slot = (slot + 1) & (slots.size() - 1);
    return slot;
  }

  void grow()
  {
    slots.assign(std::size_t{1} << ++bits, -1);
    for (std::size_t k = 0; k < in_order.size(); ++k)
      slots[slot_of(in_order[k])] = static_cast<int>(k);
  }

  int bits = 4;
  std::vector<int> slots = std::vector<int>(16, -1);
  std::vector<Key> in_order;
};

}  // namespace martensite
