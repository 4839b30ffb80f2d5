// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/grains/parent_guesses.h"

#include "core/crystallography/cubic_symmetry.h"

namespace martensite {

namespace {

/// In lattice constants of the parent: that of the search, and that of the second shell of BCC.
constexpr double reach = 1.38, bonded_radius = 1.22;

}  // namespace

ParentGuesses::ParentGuesses(const LocalOrder &order)
{
  if (order.structure == Structure::none) return;
  const Mat3 axes = transpose(matrix_of(order.orientation));
  if (order.structure == Structure::bcc) {
    to_cubic[count++] = axes;
    return;
  }
  const double half = std::sqrt(0.5), cosines[] = {1.0, 0.5, -0.5}, sine = std::sqrt(0.75);
  for (; count < 3; ++count) {
    // The parent's other two cube axes are at 45 degrees to these.
    Vec3 kept = axes[count], other = axes[(count + 1) % 3];
    if (order.structure == Structure::hcp) {
      kept = cosines[count] * axes[0] + (count == 0 ? 0.0 : sine) * axes[1];
      other = axes[2];
    }
    const Vec3 y = half * (other + cross(other, kept));
    to_cubic[count] = {{kept, y, cross(kept, y)}};
  }
}

std::optional<int> ParentGuesses::near(const Mat3 &axes) const
{
  constexpr double least_alignment = 2.854;
  for (int k = 0; k < count; ++k)
    if (cube_alignment(axes * transpose(to_cubic[k])) > least_alignment) return k;
  return std::nullopt;
}

BlockCrystals::BlockCrystals(const std::vector<Vec3> &positions, double lattice_constant,
                             CrystalKernel kernel) :
    entries(positions.size())
{
  const auto count = static_cast<int>(positions.size());
  AtomBins bins;
  bins.fill(positions, count, reach * lattice_constant);
  // By point, with one more for a missing neighbour.
  std::vector<LocalFits> fits(count + 1);
  std::vector<Shell> shells(count + 1);
  std::vector<std::int16_t> preferences(count + 1);
  std::vector<LocalOrder> likeliest(count + 1);
  kernel(bins.view(), bins.owned.data(), count, {fits.data(), shells.data()});
  for (int p = 0; p < count; ++p) preferences[p] = bcc_preference(fits[p]);
  for (int p = 0; p < count; ++p)
    likeliest[p] = likeliest_order(fits[p], shells[p], preferences.data());

  for (int p = 0; p < count; ++p) {
    Entry &entry = entries[bins.source[p]];
    entry.order = confirmed_order(likeliest[p], fits[p], shells[p], likeliest.data());
    for (const int j : shells[p])
      if (j < count && norm(bins.points[j] - bins.points[p]) < bonded_radius / reach)
        entry.neighbors.atoms[entry.neighbors.count++] = bins.source[j];
  }
  for (Entry &entry : entries) {
    if (entry.order.structure == Structure::none) continue;
    for (const int j : entry.neighbors)
      entry.support += entries[j].order.structure == entry.order.structure ? 1 : 0;
  }
}

}  // namespace martensite
