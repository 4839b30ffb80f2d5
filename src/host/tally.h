// SPDX-License-Identifier: GPL-2.0-or-later
// Combines values that any ranks hold under the same keys. Each key has a home rank, so that no
// rank holds them all. Every function is collective.
#pragma once

#include "core/algebra/key_index.h"
#include "host/route.h"

namespace martensite {

/// Values by key, in the order in which the keys came. A Value has add(), whose order must not
/// matter, and starts as nothing.
template <class Key, class Value> class Tally {
 public:
  Tally() = default;
  explicit Tally(const std::vector<Key> &keys)
  {
    for (const Key &key : keys) place_of(key);
  }

  /// Adds the key if it is new.
  int place_of(const Key &key)
  {
    const int place = index.insert(key);
    if (place == static_cast<int>(values.size())) values.emplace_back();
    return place;
  }
  Value &operator[](const Key &key) { return values[place_of(key)]; }
  [[nodiscard]] const Value &at(const Key &key) const { return values[index.find(key)]; }
  [[nodiscard]] const std::vector<Key> &keys() const { return index.keys(); }
  [[nodiscard]] std::size_t size() const { return values.size(); }

  /// Each value becomes the total of all ranks for its key.
  void combine(MPI_Comm world)
  {
    if (rank_count(world) == 1) return;
    const Route route = route_home(world);
    const std::vector<Key> asked = route.deliver(keys());
    const Tally totals(asked, route.deliver(values));
    std::vector<Value> answers(asked.size());
    for (std::size_t k = 0; k < asked.size(); ++k) answers[k] = totals.at(asked[k]);
    values = route.answer(answers);
  }

  /// The totals of all ranks for the keys whose home is here.
  [[nodiscard]] Tally at_home(MPI_Comm world) const
  {
    const Route route = route_home(world);
    return {route.deliver(keys()), route.deliver(values)};
  }

  std::vector<Value> values;

 private:
  Tally(const std::vector<Key> &keys, const std::vector<Value> &parts)
  {
    for (std::size_t k = 0; k < keys.size(); ++k) (*this)[keys[k]].add(parts[k]);
  }

  [[nodiscard]] Route route_home(MPI_Comm world) const
  {
    // The index uses the highest bits, which must still differ among the keys of one home.
    const auto home = [ranks = rank_count(world)](const Key &key) {
      return static_cast<int>((hash_of_key(key) >> 16 & 0xFFFFFF) % ranks);
    };
    return {index.keys(), home, world};
  }

  KeyIndex<Key> index;
};

}  // namespace martensite
