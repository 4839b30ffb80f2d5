// SPDX-License-Identifier: GPL-2.0-or-later
// compute b2/b19prime/variant: which of the twelve variants of B19' each atom of a B2 crystal has
// become. ComputeVariant does the work.
#pragma once

#include "variant/variant_style.h"

namespace martensite {

VariantStyle b2_b19prime_variant_style();

}  // namespace martensite
