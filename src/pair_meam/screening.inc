// SPDX-License-Identifier: GPL-2.0-or-later
// The screening of the bonds in a batch's triangles, with its slopes.

template <class Real> struct SmoothStep {
  Real root;        ///< the step is its square
  Real root_slope;  ///< by x
};

/// meam::smooth_step at x = 1 - rest, for a rest between 0 and 1.
template <class Scalar, class Real> HWY_INLINE SmoothStep<Real> smooth_step(Real rest)
{
  using Lanes = VectorLanes<Scalar>;
  const Real cube = rest * rest * rest;
  return {hn::NegMulAdd(cube, rest, Lanes::set(1.0)), Lanes::set(4.0) * cube};
}

template <class Scalar>
HWY_NOINLINE void screen(const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  constexpr int lanes = Lanes::count;
  const meam::Runs<Scalar> &runs = potential.runs<Scalar>();
  const Real zero = Lanes::set(0.0), one = Lanes::set(1.0), species = Lanes::set(runs.species);
  const RowStart *const screened = batch.screened.data(), *const screeners = batch.screeners.data();
  const Scalar *const rows = batch.rows.data(), *const highs = runs.highs.data();
  const Scalar *const per_widths = runs.per_widths.data();
  const int kinds = runs.ellipse_count();
  const bool are_few = kinds <= 2 * lanes;
  Screens<Real> *const screens = batch.screens.data();
  const std::ptrdiff_t vectors = hwy::DivCeil(batch.triangle_count, lanes);

  // In short loops, since the whole is one long chain. Each leaves its results in members that are
  // still free.
  for (std::ptrdiff_t v = 0; v < vectors; ++v) {
    auto j = load_rows(rows, screened + v * lanes), k = load_rows(rows, screeners + v * lanes);
    screens[v].j = {j.a, j.b, j.c};
    screens[v].k = {k.a, k.b, k.c};
    screens[v].root = hn::MulAdd(j.d, species, k.d);
    if (!are_few) Lanes::store_indices(screens[v].root, screens[v].kinds);
  }
  for (std::ptrdiff_t v = 0; v < vectors; ++v) {
    Screens<Real> &s = screens[v];
    if (are_few) {
      const Lookup<Scalar> of_kind(s.root, kinds);
      s.root = of_kind(highs);
      s.by_screener = of_kind(per_widths);
    } else {
      const auto own = in_registers<lanes>(s.kinds);
      s.root = load_each(typename Lanes::Tag(), highs, own.data());
      s.by_screener = load_each(typename Lanes::Tag(), per_widths, own.data());
    }
  }
  for (std::ptrdiff_t v = 0; v < vectors; ++v) {
    Screens<Real> &s = screens[v];
    const Real high = s.root, per_width = s.by_screener;
    // C = above / below. For a row of zeros, both are 0.
    const Real j_squared = inner(s.j, s.j), k_squared = inner(s.k, s.k);
    const Real p = inner(s.j, s.k), beyond = j_squared - p, below = p * beyond;
    const Real above = hn::Max(hn::NegMulAdd(p, p, j_squared * k_squared), zero);
    const auto is_inside = above < high * below;
    const Real per_below = hn::IfThenElseZero(is_inside, one / below), ellipse = above * per_below;
    // For now, the root is the argument of the step, and the slopes are those of minus that.
    s.root = hn::IfThenElseZero(is_inside, hn::Min((high - ellipse) * per_width, one));
    const Real slope = per_width * per_below;
    s.by_product = slope * (ellipse * (p - beyond) - p - p);
    s.by_bond = slope * hn::NegMulAdd(ellipse, p, k_squared);
    s.by_screener = slope * j_squared;
  }
  for (std::ptrdiff_t v = 0; v < vectors; ++v) {
    Screens<Real> &s = screens[v];
    auto step = smooth_step<Scalar>(s.root);
    const Real slope =
        hn::IfThenElseZero(step.root > zero, (step.root_slope + step.root_slope) / step.root);
    s.root = step.root;
    s.by_product *= slope;
    s.by_bond *= slope;
    s.by_screener *= slope;
  }
  Scalar *const screening = batch.screening.data();
  for (std::ptrdiff_t v = 0; v < vectors; ++v) {
    HWY_ALIGN Scalar roots[lanes];
    hn::Store(screens[v].root, typename Lanes::Tag(), roots);
    asm("" : "+m"(roots));
    const auto places = in_registers<lanes>(screened + v * lanes);
    HWY_UNROLL(16)
    for (int lane = 0; lane < lanes; ++lane) value_of(screening, places[lane]) *= roots[lane];
  }
}
