// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/crystallography/point_group.h"

#include "core/crystallography/cubic_symmetry.h"

namespace martensite {

const PointGroup &PointGroup::cubic()
{
  static const PointGroup group = [] {
    PointGroup made;
    for (const Mat3 &rotation : cube_rotations())
      made.rotations[made.order++] = orientation_of(rotation);
    return made;
  }();
  return group;
}

const PointGroup &PointGroup::hexagonal()
{
  static const PointGroup group = [] {
    PointGroup made;
    for (int k = 0; k < 6; ++k) {
      const auto cosine = static_cast<float>(std::cos(k * pi / 6.0));
      const auto sine = static_cast<float>(std::sin(k * pi / 6.0));
      made.rotations[made.order++] = {cosine, 0.0F, 0.0F, sine};  // about c
      made.rotations[made.order++] = {0.0F, cosine, sine, 0.0F};  // half a turn across c
    }
    return made;
  }();
  return group;
}

Orientation PointGroup::search(const Orientation &q, const Orientation &target) const
{
  // inner(q s, target) = inner(s, q^-1 target)
  const Orientation between = product(reversed(q), target);
  int best = 0;
  float highest = 0.0F;
  for (int k = 0; k < order; ++k) {
    const float alignment = std::abs(inner(rotations[k], between));
    best = alignment > highest ? k : best;
    highest = std::max(highest, alignment);
  }
  return scaled(std::copysign(1.0F, inner(rotations[best], between)), product(q, rotations[best]));
}

}  // namespace martensite
