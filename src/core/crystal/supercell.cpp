// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/crystal/supercell.h"

namespace martensite {

namespace {

bool is_odd_plane(const Vec3 &site, const Vec3 &normal)
{
  return std::llround(dot(site, normal) / 2.0) % 2 != 0;
}

}  // namespace

// All numbers here are whole and far below 2^53, so doubles hold them exactly.
Supercell::Supercell(const Periods &periods) : periods(periods)
{
  // Any independent unit vectors can stand in for the missing periods.
  for (int choice = 0; choice < 27 && size == 0.0; ++choice) {
    const int axes[3] = {choice % 3, choice / 3 % 3, choice / 9};
    Mat3 basis;
    for (int k = 0; k < 3; ++k) basis[k] = periods[k].value_or(identity()[axes[k]]);
    size = std::abs(determinant(basis));
    adjugate = std::copysign(1.0, determinant(basis)) * cofactor(basis);
  }
}

Vec3 Supercell::in_first_cell(const Vec3 &site) const
{
  Vec3 result = site;
  for (int k = 0; k < 3; ++k)
    if (periods[k]) result = result - std::floor(dot(adjugate[k], site) / size) * *periods[k];
  return result;
}

SiteKey Supercell::key_of(const Vec3 &site) const
{
  const Vec3 key = adjugate * in_first_cell(site);
  return {{std::llround(key[0]), std::llround(key[1]), std::llround(key[2])}};
}

StencilKeys Supercell::keys_of(const VariantStencil &stencil) const
{
  StencilKeys keys;
  for (int k = 0; k < 3; ++k) keys.periods.part[k] = periods[k] ? std::llround(size) : 0;
  for (int site = 0; site < VariantStencil::sites; ++site)
    keys.steps[site] = key_of(stencil.offset(site));
  return keys;
}

unsigned Supercell::odd_planes(const Vec3 &site, const VariantStencil &stencil) const
{
  const Vec3 first = in_first_cell(site);
  unsigned bits = 0;
  for (unsigned k = 0; k < variant_count; ++k)
    if (is_odd_plane(first, stencil.variants[k].n)) bits |= 1U << k;
  return bits;
}

std::vector<int> Supercell::frustrated_variants(const VariantStencil &stencil) const
{
  std::vector<int> frustrated;
  for (int k = 0; k < variant_count; ++k) {
    bool odd = false;
    for (const auto &period : periods)
      odd = odd || (period && is_odd_plane(*period, stencil.variants[k].n));
    if (odd) frustrated.push_back(k + 1);
  }
  return frustrated;
}

}  // namespace martensite
