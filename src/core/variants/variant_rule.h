// SPDX-License-Identifier: GPL-2.0-or-later
// The thresholds by which an atom's state is named.
#pragma once

#include "core/variants/product.h"

namespace martensite {

/// Its own values are the defaults for HCP.
struct VariantRule {
  Product product = Product::hcp;
  double lattice_constant = 0.0;
  double d2_max = 0.0;
  double shuffle_min = 0.5;
  double distortion_max = 0.07;
  double omega_min = 0.7;
  /// The lattice constant that was measured, over the one above.
  double measured_ratio = 1.0;
  /// BCC that is only strained is distorted by less than FCC, which is BCC stretched by 0.28.
  double elastic_distortion = 0.2;
  /// No transformation takes a nearest neighbour this many lattice constants away.
  double torn_length = 1.3;
};

}  // namespace martensite
