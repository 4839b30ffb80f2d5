// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/slow_variants.h"

#include "support/crystals.h"

#include <algorithm>
#include <valarray>

namespace martensite {

namespace {

struct Bond {
  Vec3 site;  ///< in half lattice constants
  Vec3 ideal, current;
};

std::vector<Bond> bonds_of(int id, const ByAtom<Vec3> &sites, int cells, double a0,
                           const ByAtom<Vec3> &positions, const Mat3 &cell)
{
  std::vector<Bond> bonds;
  const Vec3 centre = sites.at(id);
  for (const auto &[other, other_site] : sites) {
    Vec3 images;
    for (int k = 0; k < 3; ++k) images[k] = std::round((other_site[k] - centre[k]) / (2.0 * cells));
    const Vec3 site = other_site - centre - 2.0 * cells * images;
    if (other != id && dot(site, site) <= 11.0)
      bonds.push_back(
          {site, 0.5 * a0 * site, positions.at(other) - positions.at(id) - cell * images});
  }
  return bonds;
}

template <class Keep> std::vector<Bond> chosen(const std::vector<Bond> &bonds, Keep keep)
{
  std::vector<Bond> result;
  std::copy_if(bonds.begin(), bonds.end(), std::back_inserter(result),
               [&](const Bond &bond) { return keep(bond.site); });
  return result;
}

Mat3 best_gradient(const std::vector<Bond> &bonds)
{
  Mat3 x, y;
  for (const Bond &bond : bonds) {
    x += outer(bond.current, bond.ideal);
    y += outer(bond.ideal, bond.ideal);
  }
  return x * inverse(y);
}

/// Newton's iteration for the rotation of the polar decomposition.
Mat3 slow_stretch(const Mat3 &gradient)
{
  Mat3 rotation = gradient;
  for (int step = 0; step < 30; ++step) rotation = 0.5 * (rotation + transpose(inverse(rotation)));
  return transpose(rotation) * gradient;
}

Vec3 sum_of(const std::vector<Bond> &bonds)
{
  Vec3 sum;
  for (const Bond &bond : bonds) sum += bond.current;
  return sum;
}

/// By Gram-Schmidt over the 27 sites: takes the affine terms out of the wave, then solves for it.
double omega_amplitude(const std::vector<Bond> &all, int axis, double a0)
{
  std::vector<Bond> bonds = chosen(all, [](const Vec3 &s) { return dot(s, s) <= 8.0; });
  const Mat3 pull_back = inverse(best_gradient(bonds));
  bonds.emplace_back();
  std::vector<std::valarray<double>> terms(7, std::valarray<double>(bonds.size()));
  for (std::size_t j = 0; j < bonds.size(); ++j) {
    const auto &[site, ideal, current] = bonds[j];
    const double phase = two_pi * dot(site, omega_axis(axis)) / 3;
    const double values[] = {1.0,
                             site[0],
                             site[1],
                             site[2],
                             std::cos(phase),
                             std::sin(phase),
                             dot(pull_back * current - ideal, unit(omega_axis(axis)))};
    for (int k = 0; k < 7; ++k) terms[k][j] = values[k];
  }
  const auto part = [&](int of, int along) {
    return (terms[of] * terms[along]).sum() / (terms[along] * terms[along]).sum();
  };
  for (int k = 1; k < 6; ++k)
    for (int before = 0; before < k; ++before) terms[k] -= part(k, before) * terms[before];
  const double sine = part(6, 5), cosine = part(6, 4);
  return std::hypot(cosine, sine) / (a0 / 6);
}

Row slow_row(const std::vector<Bond> &bonds, const Vec3 &own_site, double a0, double shuffle_min)
{
  const Vec3 normals[6] = {{{0, 1, 1}},  {{0, 1, -1}}, {{1, 0, 1}},
                           {{1, 0, -1}}, {{1, 1, 0}},  {{1, -1, 0}}};
  Row best{0.0, HUGE_VAL};
  for (int k = 0; k < 6; ++k) {
    const Vec3 n = normals[k], e = identity()[k / 2], t = cross(n, e);
    const auto is = [&](const Vec3 &site, double along_n, double along_e, double along_t) {
      return std::abs(dot(site, n)) == 2 * along_n && std::abs(dot(site, e)) == along_e &&
             std::abs(dot(site, t)) == 2 * along_t;
    };
    const auto own = chosen(
        bonds, [&](const Vec3 &s) { return is(s, 0, 1, 1) || is(s, 2, 0, 0) || is(s, 2, 1, 1); });
    const auto shuffled =
        chosen(bonds, [&](const Vec3 &s) { return is(s, 1, 1, 0) || is(s, 1, 0, 1); });

    const Mat3 f = best_gradient(own);
    double d2 = 0.0;
    for (const Bond &bond : own) d2 += std::pow(norm(bond.current - f * bond.ideal), 2);
    if (d2 >= best[1]) continue;

    const Vec3 period = f * (a0 * t), c = transpose(inverse(f)) * n;
    const double parity = std::pow(-1.0, dot(own_site, n) / 2);
    const Vec3 shift = (1.0 / 8) * sum_of(shuffled) - (1.0 / 15) * sum_of(own);
    const double s = parity * dot(shift, period) / norm(period) / (norm(period) / 6);
    const Mat3 u = slow_stretch(f);
    best = {k + 1.0, d2, s, u[0][0], u[1][1], u[2][2], u[0][1], u[0][2], u[1][2]};
    for (const Vec3 &row : {f[0], f[1], f[2], (1.0 / norm(c)) * c})
      best.insert(best.end(), std::begin(row.v), std::end(row.v));
  }

  // The sum over principal stretches is a tensor norm, so it needs no eigenvalues.
  const Mat3 u =
      slow_stretch(best_gradient(chosen(bonds, [](const Vec3 &s) { return dot(s, s) != 4.0; })));
  const double distortion = distance((3.0 / contract(u, identity())) * u, identity());
  double omega = 0.0;
  for (int axis = 1; axis <= 4; ++axis) omega = std::max(omega, omega_amplitude(bonds, axis, a0));
  if (best[1] > 0.588 * a0 * a0 || (shuffle_min > 0.0 && omega >= 0.7))
    best[0] = -1;
  else if (std::abs(best[2]) < shuffle_min)
    best[0] = distortion < 0.07 ? 0 : -1;
  return best;
}

}  // namespace

ByAtom<Row> slow_variants(const ByAtom<Vec3> &sites, int cells, double a0,
                          const ByAtom<Vec3> &positions, const Mat3 &cell, double shuffle_min)
{
  ByAtom<Row> rows;
  for (const auto &[id, site] : sites)
    rows[id] = slow_row(bonds_of(id, sites, cells, a0, positions, cell), site, a0, shuffle_min);
  return rows;
}

}  // namespace martensite
