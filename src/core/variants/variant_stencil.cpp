// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/variants/variant_stencil.h"

#include <initializer_list>

namespace martensite {

namespace {

template <int Pairs, class Belongs>
void select(VariantStencil::Set<Pairs> &set, const VariantStencil &stencil, const Belongs &belongs)
{
  for (unsigned pair = 0, found = 0; pair < VariantStencil::pairs && found < Pairs; ++pair) {
    const Vec3 &offset = stencil.pair_offsets[pair];
    if (!belongs(offset)) continue;
    set.pairs[found++] = static_cast<std::uint8_t>(pair);
    set.sites |= std::uint64_t{3} << (2 * pair);
    set.moment += 2.0 * outer(offset, offset);
  }
  set.inverse_moment = inverse(set.moment);
}

VariantStencil::Route route_to(const VariantStencil &stencil, int site)
{
  for (int from = 0; from < site; ++from)
    for (int step = 0; step < VariantStencil::nearest_sites; ++step)
      if (norm(stencil.offset(from) + stencil.offset(step) - stencil.offset(site)) == 0.0)
        return {static_cast<std::uint8_t>(from), static_cast<std::uint8_t>(step)};
  return {};
}

/// The cosine is even and the sine odd, so each competes with one affine term only: the constant,
/// and the slope along the axis.
VariantStencil::OmegaAxis omega_axis(const VariantStencil &stencil, const Vec3 &axis)
{
  constexpr int pairs = VariantStencil::omega_pairs;
  VariantStencil::OmegaAxis result{(1.0 / norm(axis)) * axis, {}, {}};
  double planes[pairs], cosine_sum = 1.0, overlap = 0.0, plane_squares = 0.0;
  for (int p = 0; p < pairs; ++p) {
    planes[p] = dot(stencil.pair_offsets[p], axis);
    result.cosine[p] = std::cos(two_pi * planes[p] / 3.0);
    result.sine[p] = std::sin(two_pi * planes[p] / 3.0);
    cosine_sum += 2.0 * result.cosine[p];
    overlap += result.sine[p] * planes[p];
    plane_squares += planes[p] * planes[p];
  }

  const double mean_cosine = cosine_sum / (2 * pairs + 1);
  double cosine_squares = std::pow(1.0 - mean_cosine, 2), sine_squares = 0.0;
  for (int p = 0; p < pairs; ++p) {
    result.cosine[p] -= mean_cosine;
    result.sine[p] -= overlap / plane_squares * planes[p];
    cosine_squares += 2.0 * std::pow(result.cosine[p], 2);
    sine_squares += 2.0 * std::pow(result.sine[p], 2);
  }
  for (int p = 0; p < pairs; ++p) {
    result.cosine[p] /= cosine_squares;
    result.sine[p] /= sine_squares;
  }
  return result;
}

}  // namespace

VariantStencil::VariantStencil()
{
  // Of two opposite sites, the one that comes later in this count stands for the pair.
  Vec3 *next = pair_offsets;
  for (const double length_squared : {3.0, 4.0, 8.0, 11.0}) {
    for (int place = 7 * 7 * 7 / 2 + 1; place < 7 * 7 * 7; ++place) {
      const int x = place % 7 - 3, y = place / 7 % 7 - 3, z = place / 49 - 3;
      if (x * x + y * y + z * z == length_squared) *next++ = {{1.0 * x, 1.0 * y, 1.0 * z}};
    }
  }
  for (int site = nearest_sites; site < sites; ++site) routes[site] = route_to(*this, site);

  constexpr double normals[plane_count][3] = {{0, 1, 1},  {0, 1, -1}, {1, 0, 1},
                                              {1, 0, -1}, {1, 1, 0},  {1, -1, 0}};
  for (int k = 0; k < plane_count; ++k) {
    Variant &v = variants[k];
    v.n = {{normals[k][0], normals[k][1], normals[k][2]}};
    v.e = identity()[k / 2];
    v.t = cross(v.n, v.e);
    const auto is = [&v](const Vec3 &site, double n, double e, double t) {
      return std::abs(dot(site, v.n)) == 2.0 * n && std::abs(dot(site, v.e)) == e &&
             std::abs(dot(site, v.t)) == 2.0 * t;
    };
    select(v.fitted, *this,
           [&](const Vec3 &s) { return is(s, 0, 1, 1) || is(s, 2, 0, 0) || is(s, 2, 1, 1); });
    select(v.unlike, *this, [&](const Vec3 &s) { return is(s, 0, 1, 1) || is(s, 2, 1, 1); });
    select(v.shuffled, *this, [&](const Vec3 &s) { return is(s, 1, 1, 0) || is(s, 1, 0, 1); });
  }
  select(all_fitted, *this, [](const Vec3 &site) { return dot(site, site) != 4.0; });
  select(touching, *this, [](const Vec3 &site) { return dot(site, site) < 5.0; });
  select(near, *this, [](const Vec3 &site) { return dot(site, site) < 9.0; });

  for (int k = 0; k < omega_axis_count; ++k) {
    Vec3 axis{{1.0, 1.0, 1.0}};
    if (k > 0) axis[k - 1] = -1.0;
    omega[k] = omega_axis(*this, axis);
  }
}

}  // namespace martensite
