// SPDX-License-Identifier: GPL-2.0-or-later
// The images of atoms near this rank's, whichever rank owns them. LAMMPS's ghost atoms would need a
// pair style or a cutoff, and exist only during a run. Every function is collective.
#pragma once

#include "core/algebra/linear.h"
#include "host/errors.h"
#include "host/route.h"

#include <optional>

namespace martensite {

class Halo {
 public:
  /// `positions` holds the owned atoms'. Appends those of all other atoms and periodic images that
  /// are within `reach` of one of them, and some more.
  Halo(LAMMPS *lmp, std::vector<Vec3> &positions, double reach);

  /// From now on, what was at place i among the positions is at place_of[i].
  void renumber(const std::vector<int> &place_of);

  /// Gives each image the value of its atom.
  template <class Item> void fill(std::vector<Item> &items) const
  {
    for (const Copy &copy : own_images) items[copy.to] = items[copy.from];
    if (!route) return;
    std::vector<Item> out(sent.size());
    for (std::size_t k = 0; k < sent.size(); ++k) out[k] = items[sent[k]];
    const std::vector<Item> in = route->deliver(out);
    for (std::size_t k = 0; k < in.size(); ++k) items[received[k]] = in[k];
  }

  /// Calls merge(value of an atom, value of its image) for each image, wherever that is.
  template <class Item, class Merge> void fold(std::vector<Item> &items, const Merge &merge) const
  {
    for (const Copy &copy : own_images) merge(items[copy.from], items[copy.to]);
    if (!route) return;
    std::vector<Item> out(received.size());
    for (std::size_t k = 0; k < received.size(); ++k) out[k] = items[received[k]];
    const std::vector<Item> in = route->answer(out);
    for (std::size_t k = 0; k < in.size(); ++k) merge(items[sent[k]], in[k]);
  }

 private:
  struct Copy {
    int from, to;
  };
  std::vector<Copy> own_images;
  /// Between ranks, if there are several.
  std::optional<Route> route;
  std::vector<int> sent, received;
};

}  // namespace martensite
