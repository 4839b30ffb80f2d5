// SPDX-License-Identifier: GPL-2.0-or-later
// The arguments of compute bcc/hcp/variant and b2/b19prime/variant.
#pragma once

#include "reference/reference_settings.h"
#include "variant/variant_style.h"

#include <optional>

namespace martensite {

struct VariantSettings {
  explicit VariantSettings(const VariantStyle &style);
  VariantSettings(const VariantStyle &style, LAMMPS *lmp, int narg, char **arg);

  /// For a grain of this measured lattice constant.
  [[nodiscard]] VariantRule rule_for(double measured) const;

  [[nodiscard]] bool has_default_thresholds() const;

  VariantStyle style;
  std::optional<double> lattice_constant, d2_max;
  ReferenceSettings reference;
  VariantRule thresholds;
};

}  // namespace martensite
