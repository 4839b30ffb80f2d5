// SPDX-License-Identifier: GPL-2.0-or-later
// What the tests of compute bcc/hcp/microstructure share.
#pragma once

#include "support/systems.h"

namespace martensite {

constexpr const char *micro_compute = "\ncompute m all bcc/hcp/microstructure v ";
constexpr double degree = pi / 180.0;
/// Of uniform noise that gives a variant the D^2 that it has at 700 K.
constexpr double thermal_jitter = 0.22;

/// The columns, from 0.
namespace micro {
enum : int {
  phase,
  variant,
  sign,
  domain,
  kind,
  area,
  normal,
  other = 9,
  variants,
  grain,
  w,
  turn = 16
};
enum : int { twin = 1, general, basal_fault, antiphase, between_phases };
}  // namespace micro

/// The parent's mirror planes that swap two variants.
inline std::vector<Vec3> twin_planes(int first, int second)
{
  const Vec3 planes[] = {{{1, 0, 0}}, {{0, 1, 0}},  {{0, 0, 1}}, {{1, 1, 0}}, {{1, -1, 0}},
                         {{1, 0, 1}}, {{1, 0, -1}}, {{0, 1, 1}}, {{0, 1, -1}}};
  std::vector<Vec3> found;
  for (const Vec3 &plane : planes) {
    const Mat3 mirror = identity() - 2.0 * outer(unit(plane), unit(plane));
    if (distance(mirror * IdealVariant(first, 1).stretch * mirror,
                 IdealVariant(second, 1).stretch) < 1e-12)
      found.push_back(plane);
  }
  return found;
}

/// A variant, turned so that one plane and one line in it keep their directions.
struct TurnedVariant {
  TurnedVariant(int number, const Vec3 &line, const Vec3 &second_line) : ideal(number, 1)
  {
    const auto axes = [](const Vec3 &a, const Vec3 &b) {
      return Mat3{{unit(a), unit(cross(a, b)), unit(cross(a, cross(a, b)))}};
    };
    rotation = transpose(axes(line, second_line)) *
               axes(ideal.stretch * line, ideal.stretch * second_line);
  }
  TurnedVariant(int number, const Vec3 &plane) :
      TurnedVariant(number, cross(plane, {{1, 2, 7}}), cross(plane, cross(plane, {{1, 2, 7}})))
  {
  }

  [[nodiscard]] Mat3 gradient() const { return rotation * ideal.stretch; }
  /// Both sublattices shuffle by half.
  [[nodiscard]] Vec3 position(const Vec3 &site) const
  {
    return rotation * (ideal.position(site) - 0.5 * ideal.shuffle);
  }

  IdealVariant ideal;
  Mat3 rotation;
};

inline Vec3 vector_at(const Row &row, int first)
{
  return {{row[first], row[first + 1], row[first + 2]}};
}

inline double share_of_disorder(Instance &lammps)
{
  const ByAtom<Row> rows = lammps.per_atom("m");
  double count = 0.0;
  for (const auto &[id, row] : rows) count += row[micro::variant] < 0.0 ? 1.0 : 0.0;
  return count / static_cast<double>(rows.size());
}

inline double total(Instance &lammps, int place)
{
  // Between runs, LAMMPS answers a formula from the last value that it got.
  lammps.run("run 0 post no");
  return lammps.value("c_m[" + std::to_string(place) + "]");
}

inline double all_areas(Instance &lammps)
{
  return lammps.value("c_m[5]+c_m[6]+c_m[7]+c_m[8]+c_m[9]");
}

}  // namespace martensite
