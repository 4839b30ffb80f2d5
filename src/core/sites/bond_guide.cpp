// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/sites/bond_guide.h"

#include "core/sites/bcc_lattice.h"

#include <algorithm>

namespace martensite {

namespace {

/// The grain's shortest periods, as they were in the reference.
NearestImage reduced_periods(const Mat3 &basis, const Supercell::Periods &periods)
{
  Mat3 edges;
  for (int k = 0; k < 3; ++k) edges[k] = basis * periods[k].value_or(Vec3{});
  return {transpose(edges),
          {periods[0].has_value(), periods[1].has_value(), periods[2].has_value()}};
}

}  // namespace

BondGuide::BondGuide(const Mat3 &basis, const Supercell::Periods &periods,
                     const NearestImage &images, const std::vector<OpenFace> &faces)
{
  // The offset is split along the short periods by least squares, and each then stands for the edge
  // that it has become. That holds however the box has been strained or turned about them.
  const Mat3 to_sites = inverse(basis);
  Mat3 edges, sites, filler;
  for (int k = 0; k < 3; ++k) {
    const Vec3 period = nearest_bcc_site(to_sites * images.edge(k));
    const bool is_short = norm(period) > 0.0 && norm(period) < 2.0 * thin_period;
    filler[k][k] = is_short ? 0.0 : 1.0;
    if (!is_short) continue;
    edges[k] = images.edge(k);
    sites[k] = period;
  }
  const Mat3 overlaps = sites * transpose(sites) + filler;
  is_thin = contract(sites, sites) > 0.0 && determinant(overlaps) > 0.5;
  if (is_thin) along_thin = transpose(edges) * inverse(overlaps) * sites;

  if (faces.empty()) return;
  const NearestImage shortest = reduced_periods(basis, periods);
  for (const OpenFace &face : faces) {
    double period = 0.0;
    for (int k = 0; k < 3; ++k) {
      const double rise = std::abs(dot(face.normal, shortest.edge(k)));
      if (rise > 0.5 * norm(shortest.edge(k))) period = std::max(period, rise);
    }
    if (period > 0.0) cuts[cut_count++] = {face, transpose(basis) * face.normal, 0.5 * period};
  }
}

}  // namespace martensite
