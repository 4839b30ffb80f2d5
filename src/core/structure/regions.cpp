// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/structure/regions.h"

#include <algorithm>

namespace martensite {

Orientation OrientationSum::mean() const
{
  const Triple<float> v = as_floats(axis);
  return normalized({static_cast<float>(w), v.x, v.y, v.z});
}

Vec3 BendSums::turn_over(const Vec3 &step) const
{
  // With the identity, a region that is one layer thick expects no turn across itself.
  return turn_by_place * (inverse(place_by_place + identity()) * step);
}

Orientation PatchSums::mean_orientation(const Orientation &origin) const
{
  const Triple<float> half = as_floats(0.5 / atoms * turn);
  const float w = std::sqrt(std::max(1.0F - inner(half, half), 0.0F));
  return normalized(product({w, half.x, half.y, half.z}, origin));
}

BendSums PatchSums::bend() const
{
  const Vec3 centre = 1.0 / atoms * place;
  return {rounded_term<16>(products.turn_by_place - outer(turn, centre)),
          rounded_term<16>(products.place_by_place - outer(place, centre))};
}

double merging_angle(double atoms)
{
  return 2.0 + 40.0 / std::sqrt(atoms);
}

bool SeamSums::continues(const BendSums &first, const BendSums &second) const
{
  // Patches that straddle a boundary still differ across it by half of its angle.
  constexpr double smallest_kink = 1.0 * pi / 180.0, share_of_turn = 0.4;
  const Vec3 mean_turn = 1.0 / bonds * turn, mean_step = 1.0 / bonds * step;
  const double kink = std::max(norm(mean_turn - first.turn_over(mean_step)),
                               norm(mean_turn - second.turn_over(mean_step)));
  return kink < std::max(smallest_kink, share_of_turn * norm(mean_turn));
}

}  // namespace martensite
