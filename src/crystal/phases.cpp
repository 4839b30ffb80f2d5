// SPDX-License-Identifier: GPL-2.0-or-later
#include "crystal/phases.h"

namespace martensite {

namespace {

/// Each round fills a speck from its edge. More would start to fill grain boundaries.
constexpr int fill_rounds = 3;

/// A crystal reaches this many layers out from its interior.
constexpr int layers_around_interior = 3;
/// No atom of a liquid or a glass fits this well. One of a cold film that has no interior does.
constexpr float perfect_rmsd = 0.03F;

/// By point: a bit for its structure.
std::vector<std::uint8_t> structure_bits(const Points &points,
                                         const std::vector<LocalOrder> &orders)
{
  std::vector<std::uint8_t> bits(orders.size());
  for (int p = 0; p <= points.bins.size(); ++p)
    bits[p] = static_cast<std::uint8_t>(1U << static_cast<unsigned>(orders[p].structure));
  return bits;
}

constexpr unsigned disordered_bit = 1;

unsigned bits_around(const Shell &shell, const std::vector<std::uint8_t> &bits)
{
  unsigned all = 0;
  for (const int j : shell) all |= bits[j];
  return all;
}

void fill_specks(const Points &points, const std::vector<Name> &ids,
                 std::vector<LocalOrder> &orders)
{
  const auto bits = structure_bits(points, orders);
  const std::vector<int> doubtful = points.select([&](int p) {
    const unsigned others = bits_around(points.shells[p], bits) & ~(bits[p] | disordered_bit);
    return ids[p] != 0 && (bits[p] == disordered_bit || others != 0);
  });
  for (int round = 0; round < fill_rounds; ++round) {
    points.change(orders, doubtful, [&](int k) {
      return filled_order(orders[doubtful[k]], points.shells[doubtful[k]], orders.data());
    });
  }
}

/// A glass and a grain boundary have small clusters that fit a structure, but have no interior.
void drop_clusters(const Points &points, std::vector<LocalOrder> &orders)
{
  const auto bits = structure_bits(points, orders);
  const auto is_inside = points.map([&](int p) -> std::uint8_t {
    return ((bits[p] | bits_around(points.shells[p], bits)) & disordered_bit) == 0 ? 1 : 0;
  });
  auto is_kept = points.map([&](int p) -> std::uint8_t {
    const Shell &shell = points.shells[p];
    const auto inside = [&](int j) { return is_inside[j] != 0; };
    if (inside(p) && std::any_of(shell.begin(), shell.end(), inside)) return 1;
    const LocalFits &fits = points.fits[p];
    return bits[p] != disordered_bit && fits.rmsd[fits.best()] < perfect_rmsd ? 1 : 0;
  });
  const std::vector<int> outer =
      points.select([&](int p) { return bits[p] != disordered_bit && is_kept[p] == 0; });
  for (int layer = 0; layer < layers_around_interior; ++layer) {
    points.change(is_kept, outer, [&](int k) -> std::uint8_t {
      return is_kept[outer[k]] != 0 ? 1 : bits_around(points.shells[outer[k]], is_kept);
    });
  }
  points.change(orders, outer,
                [&](int k) { return is_kept[outer[k]] != 0 ? orders[outer[k]] : LocalOrder{}; });
}

}  // namespace

std::vector<LocalOrder> find_orders(const Points &points, const std::vector<Name> &ids)
{
  const auto preferences = points.map([&](int p) { return bcc_preference(points.fits[p]); });
  const auto likeliest = points.map([&](int p) {
    return ids[p] == 0 ? LocalOrder{}
                       : likeliest_order(points.fits[p], points.shells[p], preferences.data());
  });
  auto orders = points.map([&](int p) {
    return confirmed_order(likeliest[p], points.fits[p], points.shells[p], likeliest.data());
  });

  fill_specks(points, ids, orders);
  drop_clusters(points, orders);
  return orders;
}

}  // namespace martensite
