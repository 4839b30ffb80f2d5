// SPDX-License-Identifier: GPL-2.0-or-later
// The template of virial.inc, for doubles and floats.
#pragma once

#include "core/algebra/triple.h"

namespace martensite {

#include "core/algebra/virial.inc"

/// Calls add(k, share * component k), in LAMMPS's order.
template <class Real, class Add>
MARTENSITE_INLINE void each_component(const Virial<Real> &v, double share, const Add &add)
{
  add(0, share * v.xx);
  add(1, share * v.yy);
  add(2, share * v.zz);
  add(3, share * v.xy);
  add(4, share * v.xz);
  add(5, share * v.yz);
}

}  // namespace martensite
