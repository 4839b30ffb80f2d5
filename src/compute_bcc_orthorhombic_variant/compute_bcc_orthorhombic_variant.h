// SPDX-License-Identifier: GPL-2.0-or-later
// compute bcc/orthorhombic/variant: the six variants of alpha double prime and of B19.
#pragma once

#include "variant/variant_style.h"

namespace martensite {

VariantStyle bcc_orthorhombic_variant_style();

}  // namespace martensite
