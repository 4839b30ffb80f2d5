// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/sites/supercell.h"

namespace martensite {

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

SiteKey Supercell::key_periods() const
{
  SiteKey result;
  for (int k = 0; k < 3; ++k) result.part[k] = periods[k] ? std::llround(size) : 0;
  return result;
}

}  // namespace martensite
