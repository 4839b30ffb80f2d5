// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/sites/bcc_lattice.h"

#include "core/algebra/decompose.h"

#include <algorithm>
#include <complex>

namespace martensite {

namespace {

double median_neighbor_distance(const std::vector<Vec3> &patch)
{
  std::vector<double> nearest(patch.size(), HUGE_VAL);
  for (std::size_t i = 0; i < patch.size(); ++i)
    for (std::size_t j = 0; j < patch.size(); ++j)
      if (i != j) nearest[i] = std::min(nearest[i], norm(patch[i] - patch[j]));
  std::sort(nearest.begin(), nearest.end());
  return nearest[nearest.size() / 2];
}

/// The structure factor at reflection `hkl` of a cubic lattice.
std::complex<double> reflection(const std::vector<Vec3> &patch, const Mat3 &to_cubic,
                                double lattice_constant, const Vec3 &hkl)
{
  const Vec3 wave = (two_pi / lattice_constant) * (transpose(to_cubic) * hkl);
  std::complex<double> sum;
  for (const Vec3 &position : patch) sum += std::polar(1.0, dot(wave, position));
  return sum;
}

/// Simple cubic and diamond crystals sit on a BCC lattice too, but fill half of it.
bool fills_first_shell(const std::vector<Vec3> &patch, const BccLattice &lattice)
{
  std::vector<Vec3> sites;
  for (const Vec3 &position : patch)
    if (const auto match = lattice.match(position); match.is_close()) sites.push_back(match.site);
  return std::any_of(sites.begin(), sites.end(), [&](const Vec3 &centre) {
    return std::count_if(sites.begin(), sites.end(), [&](const Vec3 &other) {
             return dot(other - centre, other - centre) == 3.0;
           }) >= 7;
  });
}

}  // namespace

Vec3 nearest_bcc_site(const Vec3 &place)
{
  Vec3 even, odd;
  for (int k = 0; k < 3; ++k) {
    even[k] = 2.0 * std::rint(place[k] / 2.0);
    odd[k] = 2.0 * std::floor(place[k] / 2.0) + 1.0;
  }
  return dot(place - even, place - even) <= dot(place - odd, place - odd) ? even : odd;
}

BccLattice::Match BccLattice::match(const Vec3 &position) const
{
  const Vec3 place = reciprocal * (position - origin), site = nearest_bcc_site(place);
  return {site, 0.5 * norm(place - site)};
}

Vec3 BccLattice::site_near(const Vec3 &position) const
{
  return match(position + lattice_constant() * Vec3{{0.0065, 0.0035, 0.0015}}).site;
}

std::optional<BccLattice> lattice_of_patch(const std::vector<Vec3> &patch, const Mat3 &to_cubic)
{
  if (patch.size() < 9) return std::nullopt;
  const double guess = median_neighbor_distance(patch) * 2.0 / std::sqrt(3.0);
  if (!(guess > 0.0)) return std::nullopt;

  // Heat shortens the nearest distance by up to a fifth. The {110} peaks are not fooled.
  const Mat3 primitive = {{{{0, 1, 1}}, {{1, 0, 1}}, {{1, 1, 0}}}};
  double lattice_constant = guess, brightest = 0.0;
  for (int trial = -10; trial <= 70; ++trial) {
    const double candidate = guess * (1.0 + 0.005 * trial);
    double brightness = 0.0;
    for (int k = 0; k < 3; ++k)
      for (const Vec3 &hkl : {primitive[k], primitive[k] - primitive[(k + 1) % 3]})
        brightness += std::abs(reflection(patch, to_cubic, candidate, hkl));
    if (brightness <= brightest) continue;
    brightest = brightness;
    lattice_constant = candidate;
  }

  // The phases of three primitive reflections place the origin.
  Vec3 turns;
  for (int k = 0; k < 3; ++k)
    turns[k] = std::arg(reflection(patch, to_cubic, lattice_constant, primitive[k])) / two_pi;
  const Mat3 to_box = lattice_constant * transpose(to_cubic);
  const BccLattice lattice(to_box * (inverse(primitive) * turns), 0.5 * to_box);
  if (!fills_first_shell(patch, lattice)) return std::nullopt;
  return lattice;
}

void LatticeFit::add(const Vec3 &site, const Vec3 &position)
{
  count += 1.0;
  sites += site;
  positions += position;
  site_moment += outer(site, site);
  mixed_moment += outer(position, site);
}

std::optional<BccLattice> LatticeFit::solve(double fewest) const
{
  if (count < fewest) return std::nullopt;
  const Vec3 mean_site = (1.0 / count) * sites;
  const Mat3 spread = site_moment - outer(sites, mean_site);
  if (!is_positive_definite(spread - 0.5 * count * identity())) return std::nullopt;
  const Mat3 basis = (mixed_moment - outer(positions, mean_site)) * inverse(spread);
  return BccLattice((1.0 / count) * positions - basis * mean_site, basis);
}

}  // namespace martensite
