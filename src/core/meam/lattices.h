// SPDX-License-Identifier: GPL-2.0-or-later
// The geometry of MEAM's reference structures.
#pragma once

#include "core/algebra/linear.h"

#include <cstdint>
#include <optional>
#include <string>

namespace martensite::meam {

/// Those from b1 on need two elements.
enum class Lattice : std::uint8_t {
  fcc,
  bcc,
  hcp,
  sc,
  dia,
  dia3,
  dim,
  lin,
  zig,
  tri,
  b1,
  b2,
  l12,
  c11,
  ch4
};

std::optional<Lattice> lattice_named(const std::string &name);
inline bool is_compound(Lattice lattice)
{
  return lattice >= Lattice::b1;
}

/// One number for each of the angular orders 1, 2 and 3.
using Angular = Vec3;

struct Shells {
  int nearest = 0;
  /// The squared partial densities of the nearest neighbours, if each gives a density of 1.
  Angular shape{};
  int second = 0;
  double ratio = 1.0;    ///< of the second distance to the first
  int screeners = 0;     ///< nearest neighbours that screen a second one
  double ellipse = 1.0;  ///< the C of each of them
};

/// `angle`, in degrees, is that between the two bonds of zig and tri.
Shells shells_of(Lattice lattice, double angle = 180.0);

}  // namespace martensite::meam
