// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/crystal/variant_stencil.h"

#include <initializer_list>

namespace martensite {

VariantStencil::VariantStencil()
{
  int known = 0;
  const auto site_at = [&](const Vec3 &place) {
    int site = 0;
    while (site < known && norm(offset(site) - place) > 0.5) ++site;
    if (site == known) {
      for (int k = 0; k < 3; ++k) offsets[site][k] = static_cast<std::int8_t>(place[k]);
      ++known;
    }
    return static_cast<std::uint8_t>(site);
  };

  constexpr double normals[variant_count][3] = {{0, 1, 1},  {0, 1, -1}, {1, 0, 1},
                                                {1, 0, -1}, {1, 1, 0},  {1, -1, 0}};
  for (int k = 0; k < variant_count; ++k) {
    Variant &v = variants[k];
    v.n = {{normals[k][0], normals[k][1], normals[k][2]}};
    v.e = identity()[k / 2];
    v.t = cross(v.n, v.e);
    std::uint8_t *next = v.fitted;
    for (const double plane : {-2.0, 2.0}) *next++ = site_at(plane * v.n);
    for (const double plane : {-2.0, 0.0, 2.0})
      for (const double e : {-1.0, 1.0})
        for (const double t : {-1.0, 1.0}) *next++ = site_at(plane * v.n + e * v.e + t * v.t);
  }
  for (Variant &v : variants) {
    std::uint8_t *next = v.shuffled;
    for (const double plane : {-1.0, 1.0})
      for (const Vec3 &along : {v.e, v.t})
        for (const double sign : {-1.0, 1.0}) *next++ = site_at(plane * v.n + sign * along);
  }
}

}  // namespace martensite
