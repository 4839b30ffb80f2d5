// SPDX-License-Identifier: GPL-2.0-or-later
// The screening of the bonds in a batch's triangles, with its slopes.

template <class Scalar>
HWY_NOINLINE void screen(const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  constexpr int lanes = Lanes::count;
  const meam::Runs<Scalar> runs = potential.runs<Scalar>();
  const Real species = Lanes::set(runs.species);
  const RowStart *const screened = batch.screened.data(), *const screeners = batch.screeners.data();
  const Scalar *const rows = batch.rows.data(), *const highs = runs.highs();
  const Scalar *const per_widths = runs.per_widths();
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
  for (std::ptrdiff_t v = 0; v < vectors; ++v)
    begin_screen<Lanes>(screens[v], screens[v].root, screens[v].by_screener);
  for (std::ptrdiff_t v = 0; v < vectors; ++v) finish_screen<Lanes>(screens[v]);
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
