// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/lattices.h"

#include "core/crystallography/cubic_symmetry.h"
#include "support/crystals.h"

namespace martensite {

std::vector<Vec3> lattice_ball(int lattice, double radius)
{
  const double s = std::sqrt(0.5), h = std::sqrt(1.0 / 3.0);
  Mat3 edges{{{{0, s, s}}, {{s, 0, s}}, {{s, s, 0}}}};
  std::vector<Vec3> basis(1), points;
  if (lattice == bcc_lattice) edges = {{{{-h, h, h}}, {{h, -h, h}}, {{h, h, -h}}}};
  if (lattice == hcp_lattice) {
    edges = {{{{1, 0, 0}}, {{0.5, std::sqrt(0.75), 0}}, {{0, 0, std::sqrt(8.0 / 3.0)}}}};
    basis.push_back({{0, h, std::sqrt(2.0 / 3.0)}});
  }
  const int n = static_cast<int>(1.3 * radius) + 2;
  for (int i = -n; i <= n; ++i)
    for (int j = -n; j <= n; ++j)
      for (int k = -n; k <= n; ++k)
        for (const Vec3 &offset : basis)
          if (const Vec3 x = offset + i * edges[0] + j * edges[1] + k * edges[2]; norm(x) < radius)
            points.push_back(x);
  std::stable_sort(points.begin(), points.end(),
                   [](const Vec3 &a, const Vec3 &b) { return norm(a) < norm(b) - 1e-9; });
  return points;
}

double misorientation(int lattice, const Mat3 &first, const Mat3 &second)
{
  std::vector<Mat3> symmetries(cube_rotations().begin(), cube_rotations().end());
  if (lattice == hcp_lattice) {
    symmetries.clear();
    for (int k = 0; k < 6; ++k)
      for (const Mat3 &flip : {identity(), diagonal(1, -1, -1)})
        symmetries.push_back(rotation_about({{0, 0, 1}}, k * pi / 3.0) * flip);
  }
  // From the distance between the matrices, which resolves small angles.
  double nearest = HUGE_VAL;
  for (const Mat3 &symmetry : symmetries)
    nearest = std::min(nearest, contract(first * symmetry - second, first * symmetry - second));
  return 360.0 / pi * std::asin(std::sqrt(nearest / 8.0));
}

Mat3 rotation_of(const double *q)
{
  const Vec3 axis{{q[1], q[2], q[3]}};
  return norm(axis) == 0.0 ? identity() : rotation_about(axis, 2.0 * std::atan2(norm(axis), q[0]));
}

}  // namespace martensite
