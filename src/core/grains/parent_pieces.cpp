// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/grains/parent_pieces.h"

#include "core/grains/site_flood.h"

#include <algorithm>
#include <map>
#include <utility>

namespace martensite {

namespace {

/// In bonds: how far a core keeps from every flaw, and how far its piece reaches beyond it.
constexpr int erosion = 2, widest_rim = 5;
/// Pieces link through their sure atoms, which must not meet where only a few atoms join two.
constexpr int deepest_sure = 1;
constexpr std::size_t fewest_in_core = 6;
/// A piece joins two crystals if its core has this many atoms of each.
constexpr std::size_t fewest_to_join = 30;
/// Its variants turn a piece as a whole, by up to this many degrees against its neighbours.
constexpr double slack = 13.0;
/// Of its 8. An atom beside a vacancy has 7, and B19' stretches two out of the shell.
constexpr int fewest_bonds = 6;
/// The bonds of an atom in a surface add up to more than this many lattice constants.
constexpr float surface_lopsidedness = 1.6F;
/// The most flawed share of a boundary inside a grain: between crystals whose misorientation is
/// that of variants, and between others, such as the twins of B19'.
constexpr double most_flawed = 0.22, most_flawed_if_unrelated = 0.05;
/// A small patch of a grain boundary can be below that by chance, but not by this many atoms.
constexpr double fewest_spare = 2.0;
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
      crystals(crystals), flood(positions, crystals, lattice_constant), tried(positions.size(), 0),
      marks(positions.size()), is_joined(crystals.crystal_count())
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

    // B19' with a large monoclinic angle fits HCP only roughly, and at some of its atoms.
    has_plain = !seeds.empty();
    if (const auto &[seed, order] = crystals.nearest_to_hcp; !has_plain && seed >= 0)
      for (const Orientation &parent : ParentGuesses(order).parents) flood_from(seed, parent);

    for (const int seed : seeds) {
      const int count = crystals.order(seed).structure == Structure::bcc ? 1 : 3;
      for (int guess = 0; guess < count; ++guess) {
        if ((tried[seed] & bit_of(guess)) != 0) continue;
        const Orientation parent = ParentGuesses(crystals.order(seed)).parents[guess];
        if (may_be_parent(crystals.crystal(seed), parent)) flood_from(seed, parent);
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
    int bonds[9];           ///< the atoms on the nearest sites, and room for one that is not
  };

  [[nodiscard]] bool are_two_variants(int first, int second) const
  {
    const LocalOrder &a = crystals.mean(first), &b = crystals.mean(second);
    return a.structure == Structure::hcp && b.structure == Structure::hcp &&
           std::abs(inner(axes_of(a.orientation, 1.0F).z, axes_of(b.orientation, 1.0F).z)) < 0.7F;
  }

  /// Once a parent has joined a crystal to another variant, only one that may do so too can win.
  [[nodiscard]] bool may_be_parent(int crystal, const Orientation &parent) const
  {
    if (crystal < 0 || !is_joined[crystal]) return true;
    for (int other = 0; other < crystals.crystal_count(); ++other)
      if (are_two_variants(crystal, other) && ParentGuesses(crystals.mean(other)).near(parent))
        return true;
    return false;
  }

  void note_joins(const std::vector<std::size_t> &in_core)
  {
    for (int first = 0; first < crystals.crystal_count(); ++first)
      for (int second = 0; second < first && in_core[first + 1] >= fewest_to_join; ++second)
        if (in_core[second + 1] >= fewest_to_join && are_two_variants(first, second))
          is_joined[first] = is_joined[second] = true;
  }

  void flood_from(int seed, const Orientation &parent)
  {
    flood.run(seed, parent);
    for (const int i : flood.placed()) tried[i] |= bit_of(flood[i].guess);
    mark_cores();
    for (const std::vector<int> &core : cores()) add_piece(core);
  }

  static unsigned bit_of(int guess) { return guess < 0 ? 0U : 1U << static_cast<unsigned>(guess); }

  template <class Visit> void each_bonded(int i, const Visit &visit) const
  {
    for (int k = 0; k < marks[i].bond_count; ++k) visit(marks[i].bonds[k]);
  }

  /// A vacancy or a surface is no flaw. An atom that is near without a near site is one, and so is
  /// a disordered atom that has neighbours all around and still lacks bonds.
  void find_bonds(int i)
  {
    Mark &mark = marks[i] = {};
    int rank = 0;
    SiteFlood::Place lopsidedness{};
    for (const int j : crystals.neighbors(i)) {
      const SiteFlood::Place offset = minus(flood[j].site, flood[i].site), bond = bond_to(i, j);
      const float squared = flood[j].is_placed ? inner(offset, offset) : HUGE_VALF;
      mark.bonds[mark.bond_count] = j;
      mark.bond_count += squared == 3.0F && mark.bond_count < 8 ? 1 : 0;
      lopsidedness = plus(lopsidedness, bond);
      if (rank++ < 10 && squared > 4.0F && inner(bond, bond) < 1.05F * 1.05F) mark.is_flawed = true;
    }
    if (crystals.order(i).structure == Structure::none && mark.bond_count < fewest_bonds &&
        inner(lopsidedness, lopsidedness) < surface_lopsidedness * surface_lopsidedness)
      mark.is_flawed = true;
  }

  /// In lattice constants.
  [[nodiscard]] SiteFlood::Place bond_to(int i, int j) const
  {
    return scaled(0.5F, minus(flood[j].position, flood[i].position));
  }

  /// Between variants of one parent, nearly every atom keeps its bonds. Between unrelated crystals
  /// only some patches do, and those count as flaws too.
  void flaw_grain_boundaries()
  {
    const auto pair_of = [this](int i) {
      const int own = crystals.crystal(i), other = crystals.crystal_beside(i);
      return std::pair(std::min(own, other), std::max(own, other));
    };
    struct Boundary {
      double atoms = 0.0, flaws = 0.0;
      bool parts_grains = false;
    };
    std::map<std::pair<int, int>, Boundary> boundaries;
    for (const int i : flood.placed()) {
      if (crystals.crystal_beside(i) < 0) continue;
      Boundary &boundary = boundaries[pair_of(i)];
      boundary.atoms += 1.0;
      boundary.flaws += marks[i].is_flawed ? 1.0 : 0.0;
    }
    for (auto &[pair, boundary] : boundaries) {
      const bool related = may_share_parent(crystals.mean(pair.first), crystals.mean(pair.second));
      boundary.parts_grains = boundary.flaws + fewest_spare >
                              (related ? most_flawed : most_flawed_if_unrelated) * boundary.atoms;
    }
    for (const int i : flood.placed())
      if (crystals.crystal_beside(i) >= 0 && boundaries[pair_of(i)].parts_grains)
        marks[i].is_flawed = true;
  }

  void mark_cores()
  {
    for (const int i : flood.placed()) find_bonds(i);
    flaw_grain_boundaries();
    std::vector<int> front, next;
    for (const int i : flood.placed()) {
      marks[i].is_core = !marks[i].is_flawed;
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
    // By crystal, after the atoms that are in none.
    std::vector<std::size_t> in_core(crystals.crystal_count() + 1);
    for (const int i : members) {
      marks[i].depth = 0;
      if (crystals.is_plain(i)) ++in_core[crystals.crystal(i) + 1];
    }
    note_joins(in_core);
    grow(members, [&](int i, int j) {
      const bool is_new = marks[j].depth < 0 && marks[i].depth < widest_rim;
      if (is_new) marks[j].depth = marks[i].depth + 1;
      return is_new;
    });

    LatticeFit fit;
    for (const int i : members)
      if (marks[i].depth <= erosion) fit.add(as_doubles(flood[i].site), positions[i]);
    const std::optional<BccLattice> lattice = fit.solve();
    if (lattice && determinant(lattice->basis()) > 0.0) {
      for (const int i : members) add_member(i, in_core[crystals.crystal(i) + 1] >= fewest_in_core);
      found.pieces.push_back({*lattice, static_cast<int>(members.size()), slack});
    }
    for (const int i : members) marks[i].depth = -1;
  }

  /// How far the straightest row along a cube axis bends at the atom, squared. A martensite keeps
  /// one such row straight. In B19' the two other rows that look like it alternate between the
  /// species.
  [[nodiscard]] float bend_at(int i) const
  {
    SiteFlood::Place sums[3] = {};
    int counts[3] = {};
    for (const int j : crystals.neighbors(i)) {
      const SiteFlood::Place offset = minus(flood[j].site, flood[i].site);
      if (inner(offset, offset) != 4.0F || !flood[j].is_placed) continue;
      const int axis = offset.x != 0.0F ? 0 : offset.y != 0.0F ? 1 : 2;
      sums[axis] = plus(sums[axis], bond_to(i, j));
      ++counts[axis];
    }
    float least = HUGE_VALF;
    for (int k = 0; k < 3; ++k)
      if (counts[k] == 2) least = std::min(least, inner(sums[k], sums[k]));
    return least < HUGE_VALF ? least : 0.0F;
  }

  void add_member(int i, bool crystal_is_held)
  {
    // As in a piece of BCC: a neighbour counts with its squared offset, or with 0.1 if it is amiss.
    Mark &mark = marks[i];
    double misfit = 0.1 * (8 - mark.bond_count);
    each_bonded(i, [&](int j) {
      misfit += flood[j].offset * flood[j].offset + (marks[j].is_flawed ? flaw_cost : 0.0);
    });
    LatticePieces::Member &member = found.members.emplace_back(
        i, static_cast<int>(found.pieces.size()), as_doubles(flood[i].site), flood[i].offset,
        misfit / 8.0 + depth_cost * std::max(mark.depth - erosion, 0));
    member.bend = bend_at(i);
    // Whole crystals count, and their edges do not. So the three parents of one variant are equals.
    const bool is_deep = !mark.is_flawed && mark.depth <= deepest_sure;
    member.is_sure = has_plain ? crystal_is_held && crystals.is_plain(i) : is_deep;
    member.may_link = member.is_sure && is_deep;
    mark.is_taken = true;
  }

  const std::vector<Vec3> &positions;
  const BlockCrystals &crystals;
  SiteFlood flood;
  std::vector<unsigned> tried;  ///< a bit for each of the atom's guesses
  std::vector<Mark> marks;      ///< of the atoms that the last flood placed
  std::vector<bool> is_joined;  ///< by crystal
  bool has_plain = false;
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
