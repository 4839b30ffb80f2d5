// SPDX-License-Identifier: GPL-2.0-or-later
#include "variant/settings.h"

namespace martensite {

VariantSettings::VariantSettings(const VariantStyle &style) :
    style(style), thresholds(style.defaults)
{
}

VariantSettings::VariantSettings(const VariantStyle &style, LAMMPS *lmp, int narg, char **arg) :
    VariantSettings(style)
{
  Arguments arguments(lmp, style.name, narg, arg, 3);
  while (!arguments.done()) {
    const std::string keyword = arguments.word("a keyword");
    if (keyword == "lattice")
      lattice_constant = arguments.positive("the lattice constant");
    else if (keyword == "d2max")
      d2_max = arguments.positive("d2max");
    else if (keyword == "shuffle")
      thresholds.shuffle_min = arguments.non_negative("shuffle");
    else if (keyword == "distortion")
      thresholds.distortion_max = arguments.non_negative("distortion");
    else if (keyword == "omega")
      thresholds.omega_min = arguments.positive("omega");
    else if (!reference.read(keyword, arguments))
      arguments.reject(
          "unknown keyword " + keyword +
          ". The keywords are lattice, orient, axes, renew, d2max, shuffle, distortion and omega");
  }
  reference.finish(arguments);
  reference.always_recovers = thresholds.product == Product::orthorhombic;
}

bool VariantSettings::has_default_thresholds() const
{
  const VariantRule &usual = style.defaults;
  return !lattice_constant && !d2_max && thresholds.shuffle_min == usual.shuffle_min &&
         thresholds.distortion_max == usual.distortion_max &&
         thresholds.omega_min == usual.omega_min;
}

VariantRule VariantSettings::rule_for(double measured) const
{
  VariantRule rule = thresholds;
  rule.lattice_constant = lattice_constant.value_or(measured);
  rule.measured_ratio = measured / rule.lattice_constant;
  rule.d2_max = d2_max.value_or(thresholds.d2_max * std::pow(rule.lattice_constant, 2));
  return rule;
}

}  // namespace martensite
