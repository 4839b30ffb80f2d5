// SPDX-License-Identifier: GPL-2.0-or-later
// A periodic Voronoi polycrystal of BCC, in which each atom's grain and site are known.
#pragma once

#include "support/crystals.h"

#include <vector>

namespace martensite {

struct Polycrystal {
  struct Grain {
    Vec3 centre;
    Mat3 to_box;  ///< of its 24 equivalents, the nearest to the box's axes
  };
  struct Atom {
    int grain;
    Vec3 site;     ///< from the grain's centre, in half lattice constants
    double depth;  ///< the distance to the nearest boundary
  };

  /// A cube of this length with the cube of `per_edge` grains.
  Polycrystal(int per_edge, double length, unsigned seed);

  /// Where a vector in a grain's cubic axes leads from its centre.
  [[nodiscard]] Vec3 place(int grain, const Vec3 &in_cubic_axes) const
  {
    return grains[grain].centre + grains[grain].to_box * in_cubic_axes;
  }

  double length;
  std::vector<Grain> grains;
  std::vector<Atom> atoms;
};

}  // namespace martensite
