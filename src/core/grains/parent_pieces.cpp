// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/grains/parent_pieces.h"

#include "core/grains/site_flood.h"

#include <algorithm>
#include <utility>

namespace martensite {

namespace {

/// In bonds: how far a core keeps from every flaw, and how far its piece reaches beyond it.
constexpr int erosion = 2, widest_rim = 5;
/// Pieces link through their sure atoms, which must not meet where only a few atoms join two.
constexpr int deepest_sure = 1;
constexpr std::size_t fewest_in_core = 6;
/// Its variants turn a piece as a whole, by up to this many degrees against its neighbours.
constexpr double slack = 13.0;
/// What a flawed neighbour, and each bond into the outer rim, add to an atom's misfit.
constexpr double flaw_cost = 0.05, depth_cost = 0.02;

/// A flood also passes through a grain boundary, between its dislocations. So regions that are
/// joined by only a few atoms are separated: a piece is a connected core of atoms that are far from
/// any flaw, with its rim.
class ParentFinder {
 public:
  ParentFinder(const std::vector<Vec3> &positions, const BlockCrystals &crystals,
               double lattice_constant) :
      positions(positions),
      a0(lattice_constant), crystals(crystals), flood(positions, crystals, lattice_constant),
      tried(positions.size(), 0), marks(positions.size())
  {
  }

  LatticePieces find()
  {
    std::vector<int> seeds;
    for (int i = 0; i < static_cast<int>(positions.size()); ++i)
      if (crystals.is_plain(i)) seeds.push_back(i);
    // HCP first, since heat blurs the axes of BCC and shear turns those of FCC.
    const auto rank = [this](int i) {
      return crystals.support(i) + (crystals.order(i).structure == Structure::hcp ? 100 : 0);
    };
    std::stable_sort(seeds.begin(), seeds.end(), [&](int a, int b) { return rank(a) > rank(b); });

    for (const int seed : seeds) {
      const int count = crystals.order(seed).structure == Structure::bcc ? 1 : 3;
      for (int guess = 0; guess < count; ++guess) {
        if ((tried[seed] & bit_of(guess)) != 0) continue;
        flood.run(seed, ParentGuesses(crystals.order(seed)).to_cubic[guess]);
        for (const int i : flood.placed()) tried[i] |= bit_of(flood[i].guess);
        mark_cores();
        for (const std::vector<int> &core : cores()) add_piece(core);
      }
    }
    return std::move(found);
  }

 private:
  struct Mark {
    std::uint8_t bond_count = 0;
    bool is_flawed = false, is_core = false;
    bool is_taken = false;  ///< by a piece of this flood
    int depth = -1;         ///< in bonds from the core of the current piece; negative outside it
    int bonds[8];           ///< the atoms on the nearest sites
  };

  static unsigned bit_of(int guess) { return guess < 0 ? 0U : 1U << static_cast<unsigned>(guess); }

  template <class Visit> void each_bonded(int i, const Visit &visit) const
  {
    for (int k = 0; k < marks[i].bond_count; ++k) visit(marks[i].bonds[k]);
  }

  /// A vacancy or a surface is no flaw. Only an atom that is near, without a near site, is.
  void find_bonds(int i)
  {
    Mark &mark = marks[i] = {};
    int rank = 0;
    for (const int j : crystals.neighbors(i)) {
      const Vec3 offset = flood[j].site - flood[i].site;
      const double squared = flood[j].is_placed ? dot(offset, offset) : HUGE_VAL;
      if (squared == 3.0 && mark.bond_count < 8) mark.bonds[mark.bond_count++] = j;
      if (rank++ < 10 && squared > 4.0 && norm(positions[j] - positions[i]) < 1.05 * a0)
        mark.is_flawed = true;
    }
    mark.is_core = !mark.is_flawed;
  }

  void mark_cores()
  {
    std::vector<int> front, next;
    for (const int i : flood.placed()) {
      find_bonds(i);
      if (marks[i].is_flawed) front.push_back(i);
    }
    for (int bonds = 0; bonds < erosion; ++bonds, front = std::exchange(next, {})) {
      for (const int i : front) {
        each_bonded(i, [&](int j) {
          if (std::exchange(marks[j].is_core, false)) next.push_back(j);
        });
      }
    }
  }

  /// Adds the atoms that `admits(from, to)` lets in, and those that they lead to.
  template <class Admits> void grow(std::vector<int> &members, const Admits &admits) const
  {
    for (std::size_t next = 0; next < members.size(); ++next) {
      const int i = members[next];
      each_bonded(i, [&](int j) {
        if (admits(i, j)) members.push_back(j);
      });
    }
  }

  /// The largest first.
  std::vector<std::vector<int>> cores()
  {
    std::vector<std::vector<int>> all;
    for (const int start : flood.placed()) {
      if (!std::exchange(marks[start].is_core, false)) continue;
      std::vector<int> core{start};
      grow(core, [&](int /*i*/, int j) { return std::exchange(marks[j].is_core, false); });
      if (core.size() >= fewest_in_core) all.push_back(std::move(core));
    }
    std::stable_sort(all.begin(), all.end(),
                     [](const auto &a, const auto &b) { return a.size() > b.size(); });
    return all;
  }

  void add_piece(std::vector<int> members)
  {
    if (std::all_of(members.begin(), members.end(), [&](int i) { return marks[i].is_taken; }))
      return;
    for (const int i : members) marks[i].depth = 0;
    grow(members, [&](int i, int j) {
      const bool is_new = marks[j].depth < 0 && marks[i].depth < widest_rim;
      if (is_new) marks[j].depth = marks[i].depth + 1;
      return is_new;
    });

    LatticeFit fit;
    for (const int i : members)
      if (marks[i].depth <= erosion) fit.add(flood[i].site, positions[i]);
    const std::optional<BccLattice> lattice = fit.solve();
    if (lattice && determinant(lattice->basis()) > 0.0) {
      for (const int i : members) add_member(i);
      found.pieces.push_back({*lattice, static_cast<int>(members.size()), slack});
    }
    for (const int i : members) marks[i].depth = -1;
  }

  void add_member(int i)
  {
    // As in a piece of BCC: a neighbour counts with its squared offset, or with 0.1 if it is amiss.
    Mark &mark = marks[i];
    double misfit = 0.1 * (8 - mark.bond_count);
    each_bonded(i, [&](int j) {
      misfit += flood[j].offset * flood[j].offset + (marks[j].is_flawed ? flaw_cost : 0.0);
    });
    LatticePieces::Member &member = found.members.emplace_back(
        i, static_cast<int>(found.pieces.size()), flood[i].site, flood[i].offset,
        misfit / 8.0 + depth_cost * std::max(mark.depth - erosion, 0));
    member.is_sure = !mark.is_flawed && mark.depth <= deepest_sure;
    member.may_link = member.is_sure && crystals.order(i).structure != Structure::none;
    mark.is_taken = true;
  }

  const std::vector<Vec3> &positions;
  double a0;
  const BlockCrystals &crystals;
  SiteFlood flood;
  std::vector<unsigned> tried;  ///< a bit for each of the atom's guesses
  std::vector<Mark> marks;      ///< of the atoms that the last flood placed
  LatticePieces found;
};

}  // namespace

LatticePieces find_parent_pieces(const std::vector<Vec3> &positions, const BlockCrystals &crystals,
                                 double lattice_constant)
{
  return ParentFinder(positions, crystals, lattice_constant).find();
}

void StructureCounts::add(const BlockCrystals &crystals, int i)
{
  atoms += 1.0;
  if (!crystals.is_plain(i)) return;
  const Structure structure = crystals.order(i).structure;
  hcp += structure == Structure::hcp ? 1.0 : 0.0;
  fcc += structure == Structure::fcc ? 1.0 : 0.0;
}

}  // namespace martensite
