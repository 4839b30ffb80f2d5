// SPDX-License-Identifier: GPL-2.0-or-later
#include "reference/piece_survey.h"

#include "core/algebra/sort_by_group.h"
#include "core/grains/block_grid.h"
#include "host/cell.h"
#include "host/collectives.h"
#include "host/route.h"
#include "host/tally.h"
#include "host/threads.h"
#include "matching/crystal_kernel.h"
#include "simd/instruction_choice.h"

#include "atom.h"
#include "comm.h"

#include <atomic>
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

struct Blocks {
  std::vector<Guest> guests;
  std::vector<std::size_t> starts;

  [[nodiscard]] int count() const { return static_cast<int>(starts.size()) - 1; }
  Guest *first(int n) { return guests.data() + starts[n]; }
};

/// Each block goes to one rank. They arrive in an order that does not depend on the ranks.
Blocks gather_blocks(LAMMPS *lmp, int group_bit, int seen_bit, double a0)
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

  // Most of a box may be empty, so the blocks that have atoms are counted in the order of their
  // keys.
  KeyIndex<std::int64_t> present;
  for (const Guest &guest : guests) present.insert(guest.block);
  std::vector<std::int64_t> keys = present.keys();
  std::sort(keys.begin(), keys.end());
  KeyIndex<std::int64_t> places;
  for (const std::int64_t block : keys) places.insert(block);
  Blocks blocks{std::move(guests), {}};
  blocks.starts = sort_by_group(blocks.guests, keys.size(),
                                [&](const Guest &guest) { return places.find(guest.block); });
  const auto key = [](const Guest &guest) {
    return std::tie(guest.id, guest.position.v[0], guest.position.v[1], guest.position.v[2]);
  };
  Threads(lmp).each(blocks.count(), [&](int n) {
    std::sort(blocks.first(n), blocks.first(n + 1),
              [&](const Guest &a, const Guest &b) { return key(a) < key(b); });
  });
  return blocks;
}

struct Study {
  StructureCounts structures;
  LatticePieces found;
};

/// The work on one block, which any thread may do.
struct Student {
  double a0;
  CrystalKernel kernel;

  /// Without `recovers`, it only counts the structures.
  [[nodiscard]] Study operator()(Blocks &blocks, int n, std::optional<bool> recovers) const
  {
    const Guest *guests = blocks.first(n);
    std::vector<Vec3> positions(blocks.first(n + 1) - guests);
    for (std::size_t k = 0; k < positions.size(); ++k) positions[k] = guests[k].position;
    const BlockCrystals crystals(positions, a0, kernel);
    Study study;
    for (int k = 0; k < static_cast<int>(positions.size()); ++k)
      if (guests[k].is_home && guests[k].in_group) study.structures.add(crystals, k);
    if (recovers)
      study.found =
          *recovers ? find_parent_pieces(positions, crystals, a0) : find_pieces(positions, a0);
    return study;
  }
};

bool needs_recovery(const StructureCounts &structures)
{
  // Loading leaves little plain HCP between the sheets of FCC. An FCC metal has none.
  const double needed =
      structures.fcc > 0.2 * structures.atoms ? 0.1 * hcp_to_recover : hcp_to_recover;
  return structures.hcp > needed * structures.atoms;
}

/// The pieces of this rank's blocks. A finding names its piece by its place among them.
struct Search {
  Search(Blocks &blocks, const Student &student, bool recovers, LAMMPS *lmp) :
      is_shared(rank_count(lmp->world) > 1)
  {
    // Three parents hold an atom of alpha, and their rims overlap.
    findings.reserve(blocks.guests.size() * (recovers ? 6 : 1));
    // In batches, so that few results wait.
    const Threads threads(lmp);
    std::vector<Study> studies(std::size_t{16} * threads.count());
    for (int first = 0, count = 0; first < blocks.count(); first += count) {
      count = std::min(blocks.count() - first, static_cast<int>(studies.size()));
      std::atomic<int> next{0};
      threads.each(threads.count(), [&](int /*thread*/) {
        for (int n = next++; n < count; n = next++)
          studies[n] = student(blocks, first + n, recovers);
      });
      for (int n = 0; n < count; ++n) take(blocks.first(first + n), studies[n]);
    }
    sum_over_ranks(structures, lmp->world);
  }

  void take(const Guest *block, const Study &study)
  {
    structures += study.structures;
    for (const LatticePieces::Member &member : study.found.members) {
      const Guest &guest = block[member.atom];
      auto &finding = findings.emplace_back(PieceSurvey::Finding{member, guest.is_home, {}});
      finding.atom = guest.atom;
      finding.piece += static_cast<int>(pieces.size());
      std::copy_n(guest.image, 3, finding.image);
      if (is_shared) owners.push_back(guest.rank);
    }
    for (int number = 0; number < static_cast<int>(study.found.pieces.size()); ++number)
      pieces.push_back({block->block, number, study.found.pieces[number]});
  }

  bool is_shared;
  StructureCounts structures;
  std::vector<NamedPiece> pieces;
  std::vector<PieceSurvey::Finding> findings;
  std::vector<int> owners;
};

/// From some of the blocks. It only saves time, since the search counts all and may overturn it.
bool seems_to_need_recovery(Blocks &blocks, const Student &student, MPI_Comm world)
{
  StructureCounts structures;
  for (int n = 0; n < blocks.count(); n += 1 + blocks.count() / 7)
    structures += student(blocks, n, std::nullopt).structures;
  sum_over_ranks(structures, world);
  return needs_recovery(structures);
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
  Blocks blocks = gather_blocks(lmp, group_bit, seen_bit, a0);
  const Student student{a0, crystal_kernel(choose_instruction_set(lmp))};
  is_recovered = always_recovers || seems_to_need_recovery(blocks, student, lmp->world);
  Search search(blocks, student, is_recovered, lmp);
  if (!always_recovers && needs_recovery(search.structures) != is_recovered) {
    is_recovered = !is_recovered;
    search = Search(blocks, student, is_recovered, lmp);
  }
  blocks = {};
  structures = search.structures;
  findings = std::move(search.findings);

  std::vector<NamedPiece> &mine = search.pieces;
  std::vector<NamedPiece> all = share_with_all(mine, lmp->world);
  all.erase(std::remove_if(all.begin(), all.end(),
                           [](const NamedPiece &entry) { return entry.piece.atoms == 0; }),
            all.end());
  std::sort(all.begin(), all.end());
  for (const NamedPiece &entry : all) pieces.push_back(entry.piece);
  for (NamedPiece &entry : mine)
    entry.number = static_cast<int>(std::lower_bound(all.begin(), all.end(), entry) - all.begin());
  for (Finding &finding : findings) finding.piece = mine[finding.piece].number;

  if (search.is_shared) findings = Route(std::move(search.owners), lmp->world).deliver(findings);
  constexpr int atoms_in_group = 256;
  const int groups = lmp->atom->nlocal / atoms_in_group + 1;
  const auto starts = sort_by_group(
      findings, groups, [](const Finding &finding) { return finding.atom / atoms_in_group; });
  Threads(lmp).each(groups, [&](int n) {
    std::sort(findings.data() + starts[n], findings.data() + starts[n + 1],
              [](const Finding &a, const Finding &b) {
                return std::tie(a.atom, b.is_home, a.misfit, a.piece, a.image[2], a.image[1],
                                a.image[0]) < std::tie(b.atom, a.is_home, b.misfit, b.piece,
                                                       b.image[2], b.image[1], b.image[0]);
              });
  });
}

std::vector<PieceLink> PieceSurvey::links() const
{
  struct Pair {
    std::optional<Mat3> turn;
    std::vector<PieceLink> links;
  };
  Tally<KeyPair, Pair> pairs;
  // False if the two do not agree about the atom.
  const auto vote = [&](const Finding &from, const Finding &to) {
    // Where one lattice of BCC continues the other, both put the atom's site in the same place.
    if (!from.may_link || !to.may_link || distance(from.displacement, to.displacement) > 0.12)
      return false;
    const std::size_t known_pairs = pairs.size();
    Pair &pair = pairs[{from.piece, to.piece}];
    if (pairs.size() > known_pairs) pair.turn = turn_between(pieces[from.piece], pieces[to.piece]);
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
  for (const Pair &pair : pairs.values) all.insert(all.end(), pair.links.begin(), pair.links.end());
  std::stable_sort(all.begin(), all.end(), [](const PieceLink &a, const PieceLink &b) {
    return std::tie(a.from, a.to) < std::tie(b.from, b.to);
  });
  return all;
}

}  // namespace martensite
