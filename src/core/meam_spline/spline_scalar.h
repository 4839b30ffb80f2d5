// SPDX-License-Identifier: GPL-2.0-or-later
// meam/spline in plain numbers: for a GPU, and for per-atom output on the CPU.
#pragma once

#include "core/algebra/scalar_lanes.h"
#include "core/algebra/virial.h"
#include "core/meam_spline/spline_tables.h"

namespace martensite {

#include "core/meam_spline/spline_centre.inc"

/// Shares out the virial of a centre's embedding energy through its near neighbour j, as the
/// bundled style does: a radial term in halves, and a triplet in thirds. Calls add(atom, k, part).
template <class Evaluator, class Real, class Centre, class Add>
MARTENSITE_INLINE void share_virial_of(const Evaluator &evaluate, const SplineTables<Real> &tables,
                                       Centre &centre, int j, Real embedding_slope, int own_atom,
                                       int near_atom, const Add &add)
{
  using namespace meam_spline;
  const auto g = evaluate.function(tables.g());
  const Real minus_slope = -embedding_slope;
  const Triple<Real> uj = triple_at(centre, j, direction);
  Virial<Real> radial{}, triplets{};
  radial.add(scaled(centre.at(j, meam_spline::distance), uj),
             scaled(minus_slope * centre.at(j, rho_slope), uj));

  for (int k = 0; k < centre.near_count(); ++k) {
    if (k == j) continue;
    const auto angle = g(evaluate.pair_of(centre.at(j, element), centre.at(k, element)),
                         inner(uj, triple_at(centre, k, direction)));
    const auto add_arm = [&](int arm, int other) {
      const Real f = centre.at(other, f_value);
      const Triple<Real> pull = scaled(f * angle.slope, triple_at(centre, other, direction));
      triplets.add(scaled(centre.at(arm, meam_spline::distance), triple_at(centre, arm, direction)),
                   scaled(minus_slope, angular_gradient(centre, arm, f * angle.value, pull)));
    };
    add_arm(j, k);
    add_arm(k, j);
  }

  const auto give = [&](int atom, const Virial<Real> &part, double share) {
    each_component(part, share, [&](int k, double value) { add(atom, k, value); });
  };
  give(own_atom, radial, 1.0 / 2);
  give(near_atom, radial, 1.0 / 2);
  give(own_atom, triplets, 1.0 / 6);  // it meets each triplet from both arms
  give(near_atom, triplets, 1.0 / 3);
}

}  // namespace martensite
