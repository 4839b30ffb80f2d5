// SPDX-License-Identifier: GPL-2.0-or-later
// MEAM's step from 0 to 1, (1 - (1 - x)^4)^2. Included in a namespace (see core/meam/terms.h).

template <class Real> struct SmoothStep {
  Real root;        ///< the step is its square
  Real root_slope;  ///< by x
};

/// The step at x = 1 - rest, for a rest between 0 and 1.
template <class Lanes, class Real> MARTENSITE_INLINE SmoothStep<Real> step_before(Real rest)
{
  const Real cube = rest * rest * rest;
  return {Lanes::set(1.0) - cube * rest, Lanes::set(4.0) * cube};
}
