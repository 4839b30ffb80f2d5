// SPDX-License-Identifier: GPL-2.0-or-later
// The arguments of compute bcc/hcp/variant and b2/b19prime/variant.
#pragma once

#include "core/variants/variant_rule.h"
#include "reference/reference_settings.h"

#include <optional>

namespace martensite {

struct VariantSettings {
  explicit VariantSettings(Product product);
  VariantSettings(Product product, LAMMPS *lmp, int narg, char **arg);

  /// For a grain of this measured lattice constant.
  [[nodiscard]] VariantRule rule_for(double measured) const;

  [[nodiscard]] bool has_default_thresholds() const;

  const char *name;  ///< for messages
  std::optional<double> lattice_constant, d2_max;
  ReferenceSettings reference;
  VariantRule thresholds;
};

}  // namespace martensite
