// SPDX-License-Identifier: GPL-2.0-or-later
// The virial of each atom, shared out as LAMMPS does. Few steps ask for it, so it takes one bond or
// triangle at a time.

/// Gives each of these slots an equal share of -a (x) b, made symmetric.
HWY_INLINE void share_virial(const PackedAtoms &atoms, std::initializer_list<int> slots,
                             const Vec3 &a, const Vec3 &b, double *virials)
{
  constexpr int axes[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
  for (int c = 0; c < 6; ++c) {
    const auto [k, l] = axes[c];
    const double part = 0.5 * (a[k] * b[l] + a[l] * b[k]) / static_cast<double>(slots.size());
    for (const int slot : slots) virials[std::size_t{6} * atoms.atom_in_slot[slot] + c] -= part;
  }
}

/// The ends of a bond share its virial, and the three atoms of a triangle share that of the two
/// sides to the screening atom. The batch must not have the gradient of the screening yet.
template <class Scalar>
HWY_NOINLINE void share_virials(const PackedAtoms &atoms, const CentreBatch<Scalar> &batch,
                                double *virials)
{
  constexpr int lanes = CentreBatch<Scalar>::lanes;
  const auto row = [](const Scratch<Scalar> &rows, std::ptrdiff_t place) {
    return Vec3{{rows[4 * place], rows[4 * place + 1], rows[4 * place + 2]}};
  };
  const auto centre_of = [&](int place) { return batch.centre_slots[place / lanes]; };
  for (int j = 0; j < batch.place_count; ++j)
    if (batch.slots[j] != atoms.no_neighbor())
      share_virial(atoms, {centre_of(j), batch.slots[j]}, row(batch.rows, j),
                   row(batch.gradients, j), virials);

  for (int triangle = 0; triangle < batch.triangle_count; ++triangle) {
    const auto j = static_cast<int>(batch.screened[triangle] / 4),
               k = static_cast<int>(batch.screeners[triangle] / 4);
    if (batch.slots[k] == atoms.no_neighbor()) continue;
    const auto &screens = batch.screens[triangle / lanes];
    const auto slope = [&](auto of_log) HWY_ATTR -> double {
      return batch.screening[j] * hn::ExtractLane(of_log, triangle % lanes);
    };
    const Vec3 to_j = row(batch.rows, j), to_k = row(batch.rows, k), side = to_k - to_j;
    // With p = (r_j^2 + r_k^2 - r_jk^2) / 2, each side's slope takes a part of that by p.
    const double by_product = slope(screens.by_product);
    const std::initializer_list<int> three{centre_of(j), batch.slots[j], batch.slots[k]};
    share_virial(atoms, {centre_of(j), batch.slots[j]}, to_j,
                 (2.0 * slope(screens.by_bond) + by_product) * to_j, virials);
    share_virial(atoms, three, to_k, (2.0 * slope(screens.by_screener) + by_product) * to_k,
                 virials);
    share_virial(atoms, three, side, -by_product * side, virials);
  }
}
