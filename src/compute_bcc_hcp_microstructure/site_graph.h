// SPDX-License-Identifier: GPL-2.0-or-later
// Which atoms were neighbours in the reference. Those of other ranks follow the owned ones as
// guests. Every function is collective.
#pragma once

#include "core/microstructure/ring.h"
#include "core/variants/variant_analysis.h"
#include "host/route.h"
#include "host/threads.h"

#include <algorithm>
#include <optional>
#include <vector>

namespace martensite {

class SiteGraph {
 public:
  /// `occupants` are the owned atoms.
  SiteGraph(std::vector<Occupant> occupants, const std::vector<GrainView> &grains,
            VariantAnalysis analysis, MPI_Comm world, Threads threads);

  [[nodiscard]] int owned() const { return static_cast<int>(rings.size()); }
  [[nodiscard]] const Ring &ring(int i) const { return rings[i]; }

  [[nodiscard]] MPI_Comm ranks() const { return world; }

  /// Appends the guests' values to those of the owned atoms, or renews them.
  template <class Value> void share(std::vector<Value> &values) const
  {
    values.resize(owned());
    std::vector<Value> asked;
    asked.reserve(lent.size());
    for (const int i : lent) asked.push_back(values[i]);
    const std::vector<Value> guests = route->answer(asked);
    values.resize(owned() + guests.size());
    std::copy(guests.begin(), guests.end(), values.begin() + owned());
  }

  /// Calls work(i) for each owned atom, perhaps for several at once.
  template <class Work> void each(const Work &work) const { threads.each(owned(), work); }

  /// value_of(i) for each owned atom, and the guests' after them.
  template <class Function> [[nodiscard]] auto map(const Function &value_of) const
  {
    std::vector<decltype(value_of(0))> values(owned());
    each([&](int i) { values[i] = value_of(i); });
    share(values);
    return values;
  }

  /// For each owned atom, the smallest ID in its connected region. Neighbours are connected if they
  /// have the same colour. Colour 0 is in no region, and gives 0.
  [[nodiscard]] std::vector<std::int64_t> regions(const std::vector<int> &colours,
                                                  const std::vector<std::int64_t> &ids) const;

 private:
  MPI_Comm world;
  Threads threads;
  std::vector<Ring> rings;
  std::optional<Route> route;  ///< from the guests to their owners
  std::vector<int> lent;       ///< the owned atoms that others have as guests
};

}  // namespace martensite
