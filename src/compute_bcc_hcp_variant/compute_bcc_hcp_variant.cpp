// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_hcp_variant/compute_bcc_hcp_variant.h"

namespace martensite {

VariantStyle bcc_hcp_variant_style()
{
  VariantRule rule;
  rule.product = Product::hcp;
  rule.d2_max = 0.588;  // the paper's 6.5 square angstroms, in titanium
  return {"compute bcc/hcp/variant", rule};
}

}  // namespace martensite
