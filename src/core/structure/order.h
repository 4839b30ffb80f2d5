// SPDX-License-Identifier: GPL-2.0-or-later
// Tells crystal from disorder. Thermal noise misclassifies single atoms, so an atom counts as part
// of a crystal only if its neighbours agree with it. The arrays are by point.
#pragma once

#include "core/structure/nearest_bonds.h"

namespace martensite {

/// The crystal that an atom lies in.
struct LocalOrder {
  Orientation orientation{};
  Structure structure = Structure::none;
};

/// Whether two are of one crystal, or of two stackings of the same close-packed planes.
bool are_coherent(const LocalOrder &a, const LocalOrder &b);

/// How much better an atom fits BCC than a close-packed structure, in thousandths of RMSD.
std::int16_t bcc_preference(const LocalFits &fits);

/// Step 1. The neighbours help to choose between BCC and close packing. Between FCC and HCP they
/// must not, since a fault is one layer thick.
LocalOrder likeliest_order(const LocalFits &fits, const Shell &shell,
                           const std::int16_t *preferences);

/// Step 2. Keeps an order that enough neighbours share, with the mean of their orientations.
LocalOrder confirmed_order(const LocalOrder &own, const LocalFits &fits, const Shell &shell,
                           const LocalOrder *orders);

/// Step 3. An atom in the midst of one crystal belongs to it, whatever it fits itself.
LocalOrder filled_order(const LocalOrder &own, const Shell &shell, const LocalOrder *orders);

}  // namespace martensite
