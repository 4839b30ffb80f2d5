// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_b2_b19prime_variant/compute_b2_b19prime_variant.h"

namespace martensite {

VariantStyle b2_b19prime_variant_style()
{
  VariantRule rule;
  rule.product = Product::b19prime;
  rule.d2_max = 0.3;
  // Nickel shuffles by 0.58 in measured B19', and 99% of hot B2 by less than 0.35.
  rule.shuffle_min = 0.4;
  // A shear of 0.045 with no shuffle is a martensite too. Its distortion is 0.064.
  rule.distortion_max = 0.045;
  rule.elastic_distortion = 0.0;
  rule.torn_length = 1.5;  // at a monoclinic angle of 108 degrees, one bond is 1.37 long
  return {"compute b2/b19prime/variant", rule};
}

}  // namespace martensite
