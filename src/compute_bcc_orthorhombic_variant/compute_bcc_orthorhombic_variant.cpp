// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_orthorhombic_variant/compute_bcc_orthorhombic_variant.h"

namespace martensite {

VariantStyle bcc_orthorhombic_variant_style()
{
  VariantRule rule;
  rule.product = Product::orthorhombic;
  rule.d2_max = 0.588;
  // A stretch of 1.5% along one axis alone is a distortion of 0.012.
  rule.distortion_max = 0.01;
  rule.elastic_distortion = 0.0;
  return {"compute bcc/orthorhombic/variant", rule};
}

}  // namespace martensite
