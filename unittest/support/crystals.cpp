// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/crystals.h"

namespace martensite {

IdealVariant::IdealVariant(int number, int sign, double a0) : number(number), sign(sign), a0(a0)
{
  const double a = 0.887 * a0, c = 1.605 * a;
  const double eta1 = a / a0, eta2 = std::sqrt(1.5) * a / a0, eta3 = c / (std::sqrt(2.0) * a0);
  const double mean = (eta2 + eta3) / 2, shear = (eta3 - eta2) / 2;
  const double table[6][6] = {{eta1, mean, mean, 0, 0, shear}, {eta1, mean, mean, 0, 0, -shear},
                              {mean, eta1, mean, 0, shear, 0}, {mean, eta1, mean, 0, -shear, 0},
                              {mean, mean, eta1, shear, 0, 0}, {mean, mean, eta1, -shear, 0, 0}};
  const Vec3 normals[6] = {{{0, 1, 1}},  {{0, 1, -1}}, {{1, 0, 1}},
                           {{1, 0, -1}}, {{1, 1, 0}},  {{1, -1, 0}}};
  stretch = from_symmetric_components(table[number - 1]);
  normal = normals[number - 1];
  // From the middle of a triangle's edge to its centre: a / (2 sqrt 3).
  const Vec3 along = cross(normal, identity()[(number - 1) / 2]);
  shuffle = (sign * a / (2.0 * std::sqrt(3.0)) / norm(along)) * along;
}

int IdealVariant::plane(const Vec3 &site) const
{
  return static_cast<int>(std::lround(dot(site, normal) / 2.0));
}

Vec3 IdealVariant::position(const Vec3 &site) const
{
  return stretch * (0.5 * a0 * site) + (plane(site) % 2 == 0 ? 0.0 : 1.0) * shuffle;
}

Vec3 omega_axis(int axis)
{
  const Vec3 axes[] = {{{1, 1, 1}}, {{-1, 1, 1}}, {{1, -1, 1}}, {{1, 1, -1}}};
  return axes[axis - 1];
}

Vec3 omega_position(const Vec3 &site, int axis, double a0)
{
  const double towards = std::remainder(dot(site, omega_axis(axis)), 3.0);
  return 0.5 * a0 * site + (towards * a0 * std::sqrt(3.0) / 12) * unit(omega_axis(axis));
}

Mat3 rotation_about(const Vec3 &axis, double angle)
{
  const Vec3 u = unit(axis);
  const Mat3 turn{{{{0, -u[2], u[1]}}, {{u[2], 0, -u[0]}}, {{-u[1], u[0], 0}}}};
  return identity() + std::sin(angle) * turn + (1 - std::cos(angle)) * (turn * turn);
}

}  // namespace martensite
