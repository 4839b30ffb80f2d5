// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_hcp_variant/settings.h"

#include "host/arguments.h"

namespace martensite {

namespace {

/// 6.5 square angstroms, the paper's limit, in titanium's lattice constants squared.
constexpr double default_d2_max = 0.588;

void read_orient(Arguments &arguments, VariantSettings &settings)
{
  const int axis = arguments.choice("the axis of orient", {"x", "y", "z", "auto"});
  if (axis == 3 ? settings.to_cubic.has_value() : settings.finds_grains)
    arguments.reject("give either orient auto or the directions, not both");
  if (axis == 3) {
    settings.finds_grains = true;
    return;
  }
  Vec3 direction;
  for (double &index : direction.v) index = arguments.number("an index of orient");
  if (!(norm(direction) > 0.0 && norm(direction) < HUGE_VAL))
    arguments.reject("orient needs a direction other than 0 0 0");
  if (!settings.to_cubic) settings.to_cubic = identity();
  set_column(*settings.to_cubic, axis, unit(direction));
}

}  // namespace

VariantSettings::VariantSettings(LAMMPS *lmp, int narg, char **arg)
{
  Arguments arguments(lmp, name, narg, arg, 3);
  while (!arguments.done()) {
    const std::string keyword = arguments.word("a keyword");
    if (keyword == "lattice")
      lattice_constant = arguments.positive("the lattice constant");
    else if (keyword == "orient")
      read_orient(arguments, *this);
    else if (keyword == "d2max")
      d2_max = arguments.positive("d2max");
    else if (keyword == "shuffle")
      thresholds.shuffle_min = arguments.non_negative("shuffle");
    else if (keyword == "distortion")
      thresholds.distortion_max = arguments.non_negative("distortion");
    else if (keyword == "omega")
      thresholds.omega_min = arguments.positive("omega");
    else
      arguments.reject("unknown keyword " + keyword +
                       ". The keywords are lattice, orient, d2max, shuffle, distortion and omega");
  }
  if (!to_cubic) return;

  // This lets a rotation matrix pass that was rounded to two digits.
  const Mat3 skew = transpose(*to_cubic) * *to_cubic - identity();
  if (contract(skew, skew) > 0.04 * 0.04 || determinant(*to_cubic) < 0.0)
    arguments.reject("the three orient directions must be orthogonal and right-handed");
  to_cubic = nearest_rotation(*to_cubic);
}

VariantRule VariantSettings::rule_for(double measured) const
{
  VariantRule rule = thresholds;
  rule.lattice_constant = lattice_constant.value_or(measured);
  rule.d2_max = d2_max.value_or(default_d2_max * std::pow(rule.lattice_constant, 2));
  return rule;
}

}  // namespace martensite
