// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/sites/nearest_image.h"

#include <algorithm>

namespace martensite {

NearestImage::NearestImage(const Mat3 &cell, const Periodicity &periodic) : edges(transpose(cell))
{
  // Gauss's reduction: shortens each edge by the periodic ones, until none gets shorter.
  for (bool changed = true; changed;) {
    changed = false;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        const double overlap = dot(edges[i], edges[j]) / dot(edges[j], edges[j]);
        if (i == j || !periodic[j] || !(std::abs(overlap) > 0.51)) continue;
        edges[i] = edges[i] - std::rint(overlap) * edges[j];
        changed = true;
      }
    }
  }
  reciprocal = inverse(transpose(edges));
  for (int k = 0; k < 3; ++k) {
    // A vector shorter than half the cell's thickness is its own nearest image.
    if (periodic[k])
      safe_squared = std::min(safe_squared, 0.25 / dot(reciprocal[k], reciprocal[k]));
    else
      edges[k] = reciprocal[k] = Vec3{};
  }
}

}  // namespace martensite
