// SPDX-License-Identifier: GPL-2.0-or-later
#include "reference/piece_survey.h"

#include "compute_crystal_atom/crystal_kernel.h"
#include "core/grains/block_grid.h"
#include "host/cell.h"
#include "host/collectives.h"
#include "host/instruction_choice.h"
#include "host/route.h"
#include "host/threads.h"

#include "atom.h"
#include "comm.h"

#include <map>
#include <tuple>

namespace martensite {

namespace {

/// In lattice constants. Not a round number, at which rounding would decide the count of blocks.
constexpr double block_length = 11.3;

/// Hot BCC has up to a third of this share of plain HCP, in its grain boundaries.
constexpr double hcp_to_recover = 0.03;

/// An atom, or an image of it, in a block.
struct Guest {
  std::int64_t block, id;
  Vec3 position;
  int rank, atom;  ///< its owner, and its place there
  bool is_home, in_group;
  std::int8_t image[3];
};

struct NamedPiece {
  std::int64_t block;
  int number;  ///< in its block
  LatticePieces::Piece piece;

  bool operator<(const NamedPiece &other) const
  {
    return std::tie(block, number) < std::tie(other.block, other.number);
  }
};

/// Each block goes to one rank. They arrive in an order that does not depend on the ranks.
std::vector<Guest> gather_blocks(LAMMPS *lmp, int group_bit, int seen_bit, double a0)
{
  const LAMMPS_NS::Atom &atoms = *lmp->atom;
  const BlockGrid grid(cell_of(*lmp->domain), corner_of(*lmp->domain), periodicity_of(*lmp->domain),
                       block_length * a0, 1.01 * seed_radius * a0);
  std::vector<Guest> guests;
  // The margins of the blocks hold more atoms than the blocks do.
  guests.reserve(std::size_t{3} * atoms.nlocal);
  for (int i = 0; i < atoms.nlocal; ++i) {
    if ((atoms.mask[i] & seen_bit) == 0) continue;
    grid.each_block(load_row(rows_of(atoms.x), i), [&](const BlockGrid::Visit &visit) {
      guests.push_back({visit.block,
                        atoms.tag[i],
                        visit.position,
                        lmp->comm->me,
                        i,
                        visit.is_home,
                        (atoms.mask[i] & group_bit) != 0,
                        {}});
      for (int k = 0; k < 3; ++k) guests.back().image[k] = static_cast<std::int8_t>(visit.image[k]);
    });
  }
  const int ranks = rank_count(lmp->world);
  const auto rank_of = [ranks](const Guest &guest) {
    return static_cast<int>(guest.block % ranks);
  };
  if (ranks > 1) guests = Route(guests, rank_of, lmp->world).deliver(guests);

  const auto key = [](const Guest &guest) {
    return std::tie(guest.block, guest.id, guest.position.v[0], guest.position.v[1],
                    guest.position.v[2]);
  };
  std::sort(guests.begin(), guests.end(),
            [&](const Guest &a, const Guest &b) { return key(a) < key(b); });
  return guests;
}

/// Calls study(the block's guests, their positions) on the threads, and then take(the guests, what
/// it gave) in the order of the blocks.
template <class Study, class Take>
void each_block(const std::vector<Guest> &guests, const Threads &threads, const Study &study,
                const Take &take)
{
  std::vector<std::size_t> starts;
  for (std::size_t k = 0; k < guests.size(); ++k)
    if (k == 0 || guests[k].block != guests[k - 1].block) starts.push_back(k);
  const auto blocks = static_cast<int>(starts.size());
  starts.push_back(guests.size());

  // In batches, so that few results wait.
  std::vector<std::invoke_result_t<Study, const Guest *, std::vector<Vec3>>> results(
      8 * threads.count());
  for (int first = 0, count = 0; first < blocks; first += count) {
    count = std::min(blocks - first, static_cast<int>(results.size()));
    threads.each(count, [&](int n) {
      std::vector<Vec3> positions;
      for (std::size_t k = starts[first + n]; k < starts[first + n + 1]; ++k)
        positions.push_back(guests[k].position);
      results[n] = study(&guests[starts[first + n]], positions);
    });
    for (int n = 0; n < count; ++n) take(&guests[starts[first + n]], results[n]);
  }
}

StructureCounts count_structures(const std::vector<Guest> &guests, double a0, LAMMPS *lmp)
{
  const CrystalKernel kernel = crystal_kernel(choose_instruction_set(lmp));
  const auto count = [&](const Guest *block, const std::vector<Vec3> &positions) {
    const BlockCrystals crystals(positions, a0, kernel);
    StructureCounts counts;
    for (int k = 0; k < static_cast<int>(positions.size()); ++k)
      if (block[k].is_home && block[k].in_group) counts.add(crystals, k);
    return counts;
  };
  StructureCounts all;
  each_block(guests, Threads(lmp), count,
             [&](const Guest * /*block*/, const StructureCounts &counts) { all += counts; });
  sum_over_ranks(all, lmp->world);
  return all;
}

double distance(const float *a, const float *b)
{
  return norm({{a[0] - b[0], a[1] - b[1], a[2] - b[2]}});
}

}  // namespace

PieceSurvey::PieceSurvey(LAMMPS *lmp, int group_bit, int seen_bit, double rough_lattice_constant,
                         bool always_recovers)
{
  const double a0 = rough_lattice_constant;
  std::vector<Guest> guests = gather_blocks(lmp, group_bit, seen_bit, a0);
  structures = count_structures(guests, a0, lmp);
  // Loading leaves little plain HCP between the sheets of FCC. An FCC metal has none.
  const double needed =
      structures.fcc > 0.2 * structures.atoms ? 0.1 * hcp_to_recover : hcp_to_recover;
  is_recovered = always_recovers || structures.hcp > needed * structures.atoms;

  // Until all pieces are known, a finding names its piece by its place among this rank's.
  std::vector<NamedPiece> mine;
  std::vector<int> owners;
  findings.reserve(guests.size());
  owners.reserve(guests.size());
  const CrystalKernel kernel = crystal_kernel(choose_instruction_set(lmp));
  const auto find = [&](const Guest * /*block*/, const std::vector<Vec3> &positions) {
    if (!is_recovered) return find_pieces(positions, a0);
    return find_parent_pieces(positions, BlockCrystals(positions, a0, kernel), a0);
  };
  each_block(guests, Threads(lmp), find, [&](const Guest *block, const LatticePieces &found) {
    for (const LatticePieces::Member &member : found.members) {
      const Guest &guest = block[member.atom];
      Finding &finding = findings.emplace_back(Finding{member, guest.is_home, {}});
      finding.atom = guest.atom;
      finding.piece += static_cast<int>(mine.size());
      std::copy_n(guest.image, 3, finding.image);
      owners.push_back(guest.rank);
    }
    for (int number = 0; number < static_cast<int>(found.pieces.size()); ++number)
      mine.push_back({block->block, number, found.pieces[number]});
  });
  guests = {};

  std::vector<NamedPiece> all = share_with_all(mine, lmp->world);
  all.erase(std::remove_if(all.begin(), all.end(),
                           [](const NamedPiece &entry) { return entry.piece.atoms == 0; }),
            all.end());
  std::sort(all.begin(), all.end());
  for (const NamedPiece &entry : all) pieces.push_back(entry.piece);
  for (NamedPiece &entry : mine)
    entry.number = static_cast<int>(std::lower_bound(all.begin(), all.end(), entry) - all.begin());
  for (Finding &finding : findings) finding.piece = mine[finding.piece].number;

  if (rank_count(lmp->world) > 1) findings = Route(std::move(owners), lmp->world).deliver(findings);
  std::sort(findings.begin(), findings.end(), [](const Finding &a, const Finding &b) {
    return std::tie(a.atom, b.is_home, a.misfit, a.piece, a.image[2], a.image[1], a.image[0]) <
           std::tie(b.atom, a.is_home, b.misfit, b.piece, b.image[2], b.image[1], b.image[0]);
  });
}

std::vector<PieceLink> PieceSurvey::links() const
{
  struct Pair {
    std::optional<Mat3> turn;
    std::vector<PieceLink> links;
  };
  std::map<std::pair<int, int>, Pair> pairs;
  // False if the two do not agree about the atom.
  const auto vote = [&](const Finding &from, const Finding &to) {
    // Where one lattice of BCC continues the other, both put the atom's site in the same place.
    if (!from.may_link || !to.may_link || distance(from.displacement, to.displacement) > 0.12)
      return false;
    const auto [entry, is_new] = pairs.try_emplace({from.piece, to.piece});
    Pair &pair = entry->second;
    if (is_new) pair.turn = turn_between(pieces[from.piece], pieces[to.piece]);
    if (!pair.turn) return false;

    SiteMap map{*pair.turn, to.site() - *pair.turn * from.site(), {}};
    for (int k = 0; k < 3; ++k) map.image[k] = to.image[k] - from.image[k];
    const auto known = std::find_if(pair.links.begin(), pair.links.end(), [&](const auto &link) {
      return norm(link.map.shift - map.shift) + norm(link.map.image - map.image) == 0.0;
    });
    if (known != pair.links.end())
      ++known->votes;
    else
      pair.links.push_back({from.piece, to.piece, map, 1});
    return true;
  };
  // Each finding votes for a link to the most trusted one that it agrees with.
  for (std::size_t k = 0, first = 0; k < findings.size(); ++k) {
    if (findings[k].atom != findings[first].atom) first = k;
    for (std::size_t earlier = first; earlier < k; ++earlier)
      if (vote(findings[k], findings[earlier])) break;
  }

  std::vector<PieceLink> all;
  for (const auto &[key, pair] : pairs) all.insert(all.end(), pair.links.begin(), pair.links.end());
  return all;
}

}  // namespace martensite
