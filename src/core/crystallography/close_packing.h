// SPDX-License-Identifier: GPL-2.0-or-later
// FCC and HCP are two stackings of the same planes, and a fault in one is a layer of the other.
#pragma once

#include "core/crystallography/point_group.h"

#include <array>

namespace martensite {

/// The cosine of half the angle by which the close-packed planes and rows of an HCP crystal are
/// turned from those of an FCC crystal.
inline float stacking_alignment(const Orientation &hcp, const Orientation &fcc)
{
  // With c along [111], a is along [1-10] in one twin and [-110] in the other.
  static const std::array<Orientation, 2> twins = [] {
    const Vec3 a = unit({{1, -1, 0}}), c = unit({{1, 1, 1}});
    return std::array{orientation_of({{a, cross(c, a), c}}),
                      orientation_of({{-1.0 * a, cross(a, c), c}})};
  }();
  return std::max(cubic_alignment(product(hcp, twins[0]), fcc),
                  cubic_alignment(product(hcp, twins[1]), fcc));
}

}  // namespace martensite
