// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair_eam/pair_choice.h"

#include "neighbor.h"

#include <cmath>
#include <cstring>

namespace martensite::eam {

namespace {

/// As a share of the cutoff.
constexpr double widest_leeway = 0.04;

/// The nearest whole number, modulo 2^32, in the bits of a float.
void store_fixed(double units, float &place)
{
  // Adding this leaves that number in the low bits.
  const double shifted = units + 0x1.8p52;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &shifted, sizeof bits);
  const auto low = static_cast<std::uint32_t>(bits);
  std::memcpy(&place, &low, sizeof low);
}

}  // namespace

PairChoice::PairChoice(LAMMPS *lmp, FastPair &pair) :
    Pointers(lmp), search(lmp, pair, Precision::mixed, Listing::each_pair_once),
    kernel(kernel_for(search.instructions)), threads(lmp), shares(threads.count())
{
}

void PairChoice::init()
{
  search.init();
  search_in_use = -1;
}

void PairChoice::refresh(const std::vector<int> &species_of_type, double cutoff)
{
  const AtomSource source = search.source(species_of_type);
  bool candidates_hold = search_in_use >= 0 && neighbor->ago != 0 && source.all == atoms.count;
  double since_search = 0.0;
  if (candidates_hold) {
    pack(source);
    if (leeway.holds(kernel.farthest(atoms, rows_at_choice.data()))) return;
    since_search = kernel.farthest(atoms, rows_at_search.data());
    candidates_hold = since_search <= 0.5 * neighbor->skin || !search.searches_itself();
  }
  if (!candidates_hold) {
    search.refresh(species_of_type, cutoff);
    const bool is_new = search.searches() != search_in_use;
    if (is_new) make_room(cutoff);
    pack(source);
    if (is_new) rows_at_search = atoms.rows;
    search_in_use = search.searches();
    since_search = kernel.farthest(atoms, rows_at_search.data());
  }

  const double width =
      leeway.renew(std::clamp(0.5 * neighbor->skin - since_search, 0.0, widest_leeway * cutoff));
  // A little more, so that no rounding loses a pair that doubles have within the cutoff.
  choose((1.0 + 1e-6) * (cutoff + 2.0 * width));
}

void PairChoice::make_room(double cutoff)
{
  // Coordinates wrap around at 16 to 32 times the longest separation that a list can have.
  const double longest = std::max(cutoff + neighbor->skin, neighbor->cutneighmax);
  atoms.unit = std::ldexp(1.0, std::ilogb(longest) + 5 - 32);
  atoms.count = search.packed.count();
  const std::size_t slots = atoms.count + widest_vector;
  atoms.rows.assign(4 * slots, 0.0F);
  for (std::size_t spare = atoms.count; spare < slots; ++spare) atoms.rows[4 * spare + 3] = -1.0F;
}

void PairChoice::pack(const AtomSource &source)
{
  threads.divide(atoms.count, [&](int first, int end) {
    const AtomSource from = source;
    const double per_unit = 1.0 / atoms.unit;
    const int *const atom_in_slot = search.packed.atom_in_slot.data();
    float *row = &atoms.rows[std::size_t{4} * first];
    for (int slot = first; slot < end; ++slot, row += 4) {
      const int i = atom_in_slot[slot];
      for (int k = 0; k < 3; ++k) store_fixed(per_unit * from.x(i, k), row[k]);
      row[3] = static_cast<float>(from.element_of_type[from.type[i]]);
    }
  });
}

void PairChoice::choose(double reach)
{
  const std::size_t centres = search.lists.centres.size(), parts = shares.size();
  each_share([&](Share &share) {
    const std::size_t part = &share - shares.data();
    kernel.select(atoms, search.lists, part * centres / parts, (part + 1) * centres / parts, reach,
                  share);
  });
  rows_at_choice = atoms.rows;
}

double PairChoice::bytes() const
{
  std::size_t sum = 3 * sizeof(float) * atoms.rows.size();
  for (const Share &share : shares) sum += share.bytes();
  return search.bytes() + static_cast<double>(sum);
}

}  // namespace martensite::eam
