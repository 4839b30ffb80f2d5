// SPDX-License-Identifier: GPL-2.0-or-later
// What tells one compute by lattice correspondence from another.
#pragma once

#include "core/variants/variant_rule.h"

namespace martensite {

struct VariantStyle {
  const char *name;      ///< for messages
  VariantRule defaults;  ///< with `d2_max` for a lattice constant of 1
};

}  // namespace martensite
