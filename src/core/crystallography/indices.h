// SPDX-License-Identifier: GPL-2.0-or-later
// Planes and directions by their indices, as unit vectors in the crystal's axes. HCP has four.
#pragma once

#include "core/structure/templates.h"

#include <array>

namespace martensite {

using Indices = std::array<double, 4>;

inline const double ideal_c_over_a = std::sqrt(8.0 / 3.0);

inline Vec3 direction_of(Structure structure, const Indices &uvw, double c_over_a)
{
  const auto [u, v, third, w] = uvw;
  if (structure != Structure::hcp) return unit({{u, v, third}});
  return unit({{u - 0.5 * (v + third), std::sqrt(0.75) * (v - third), c_over_a * w}});
}

inline Vec3 normal_of(Structure structure, const Indices &hkl, double c_over_a)
{
  const auto [h, k, third, l] = hkl;
  if (structure != Structure::hcp) return unit({{h, k, third}});
  return unit({{h, (h + 2.0 * k) / std::sqrt(3.0), l / c_over_a}});
}

}  // namespace martensite
