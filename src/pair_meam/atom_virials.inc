// SPDX-License-Identifier: GPL-2.0-or-later
// The virial of each atom. Few steps ask for it, so it takes one bond or triangle at a time.

/// The batch must not have the gradient of the screening yet.
template <class Scalar>
HWY_NOINLINE void share_virials(const PackedAtoms &atoms, const CentreBatch<Scalar> &batch,
                                double *virials)
{
  constexpr int lanes = CentreBatch<Scalar>::lanes;
  const auto row = [](const Scratch<Scalar> &rows, std::ptrdiff_t place) {
    return Vec3{{rows[4 * place], rows[4 * place + 1], rows[4 * place + 2]}};
  };
  const auto centre_of = [&](int place) { return batch.centre_slots[place / lanes]; };
  const auto add = [&](int slot, int k, double part) {
    virials[std::size_t{6} * atoms.atom_in_slot[slot] + k] += part;
  };
  for (int j = 0; j < batch.place_count; ++j)
    if (batch.slots[j] != atoms.no_neighbor())
      meam::share_bond_virial(centre_of(j), batch.slots[j], row(batch.rows, j),
                              row(batch.gradients, j), add);

  for (int triangle = 0; triangle < batch.triangle_count; ++triangle) {
    const auto j = static_cast<int>(batch.screened[triangle] / 4),
               k = static_cast<int>(batch.screeners[triangle] / 4);
    if (batch.slots[k] == atoms.no_neighbor()) continue;
    const auto &screens = batch.screens[triangle / lanes];
    const auto slope = [&](auto of_log) HWY_ATTR -> double {
      return batch.screening[j] * hn::ExtractLane(of_log, triangle % lanes);
    };
    meam::share_screen_virial(
        centre_of(j), batch.slots[j], batch.slots[k], row(batch.rows, j), row(batch.rows, k),
        {slope(screens.by_product), slope(screens.by_bond), slope(screens.by_screener)}, add);
  }
}
