// SPDX-License-Identifier: GPL-2.0-or-later
// compute bcc/hcp/variant: which of the six Burgers variants of HCP each atom of a BCC crystal has
// become. ComputeVariant does the work.
#pragma once

#include "variant/variant_style.h"

namespace martensite {

VariantStyle bcc_hcp_variant_style();

}  // namespace martensite
