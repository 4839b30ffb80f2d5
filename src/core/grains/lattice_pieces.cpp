// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/grains/lattice_pieces.h"

#include "core/algebra/nearest_first.h"
#include "core/algebra/rotation.h"
#include "core/grains/point_grid.h"

#include <optional>
#include <utility>

namespace martensite {

namespace {

/// In lattice constants: between the second and the third shell.
constexpr double neighbor_radius = 1.2;
/// The lattice of HCP is that of BCC distorted by 0.14.
constexpr double most_distortion = 0.1;
constexpr int fewest_in_piece = 25;

/// The pieces so far, and the best for each atom.
struct Shares {
  struct Share {
    int piece = -1;  ///< negative for an atom in none
    double misfit = HUGE_VAL;
  };
  std::vector<LatticePieces::Piece> pieces;
  std::vector<Share> members;
};

class PieceFinder {
 public:
  PieceFinder(const std::vector<Vec3> &positions, double a0) :
      positions(positions), a0(a0), grid(positions, neighbor_radius * a0), around(positions.size()),
      offsets(positions.size()), matched(positions.size(), 0), reached(positions.size(), 0)
  {
    for (std::size_t i = 0; i < positions.size(); ++i) {
      around[i].reserve(16);
      grid.each_near(positions[i], neighbor_radius * a0, [&](int j) { around[i].push_back(j); });
    }
  }

  LatticePieces find()
  {
    found.members.assign(positions.size(), {});
    std::vector<int> seeds;
    for (int i = 0; i < static_cast<int>(positions.size()); ++i) {
      const auto is_taken = [this](int j) { return found.members[j].piece >= 0; };
      if (is_taken(i) || std::count_if(around[i].begin(), around[i].end(), is_taken) > 4) continue;
      const std::optional<BccLattice> lattice = lattice_around(i);
      if (lattice && add_piece(grown(*lattice, i), i)) seeds.push_back(i);
    }
    // Across a boundary of a few degrees, the first piece has taken and fitted some of the second.
    if (seeds.size() > 1) share_out_again(seeds);

    std::vector<char> is_inside(positions.size());
    for (std::size_t i = 0; i < positions.size(); ++i)
      is_inside[i] = static_cast<char>(std::all_of(around[i].begin(), around[i].end(), [&](int j) {
        return found.members[j].piece == found.members[i].piece;
      }));
    LatticePieces result{found.pieces, {}};
    for (int i = 0; i < static_cast<int>(positions.size()); ++i) {
      const auto [piece, misfit] = found.members[i];
      if (piece < 0) continue;
      ++result.pieces[piece].atoms;
      const BccLattice &lattice = result.pieces[piece].lattice;
      const Vec3 site = lattice.match(positions[i]).site;
      const Vec3 displacement = (1.0 / a0) * (positions[i] - lattice.position_of(site));
      LatticePieces::Member &member =
          result.members.emplace_back(i, piece, site, norm(displacement), misfit);
      member.is_deep =
          std::all_of(around[i].begin(), around[i].end(), [&](int j) { return is_inside[j] != 0; });
      for (int k = 0; k < 3; ++k) member.displacement[k] = static_cast<float>(displacement[k]);
    }
    return result;
  }

 private:
  struct Flood {
    struct Reached {
      int atom;
      double misfit;
    };
    std::vector<Reached> members;
    LatticeFit fit;
    bool is_cut_off = false;
  };

  /// The atoms that join the seed through others whose neighbours are mostly on the lattice.
  Flood flood(const BccLattice &lattice, int seed, double radius)
  {
    ++round;
    const auto offset_of = [&](int i) {
      if (matched[i] != round) offsets[i] = lattice.match(positions[i]).offset;
      matched[i] = round;
      return offsets[i];
    };
    Flood result;
    std::vector<int> queue{seed};
    reached[seed] = round;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const int i = queue[next];
      double close = 0.0, misfit = 0.0;
      for (const int j : around[i]) {
        close += offset_of(j) < BccLattice::close_offset ? 1.0 : 0.0;
        misfit += std::min(offsets[j] * offsets[j], 0.1);
      }
      const auto count = static_cast<double>(around[i].size());
      const bool is_close = offsets[i] < BccLattice::close_offset;
      const bool is_inside = close >= 0.75 * count;
      if (is_close || is_inside) result.members.push_back({i, misfit / count});
      if (!is_inside) continue;

      if (is_close) result.fit.add(lattice.match(positions[i]).site, positions[i]);
      const bool is_far = norm(positions[i] - positions[seed]) > radius;
      result.is_cut_off = result.is_cut_off || is_far;
      for (const int j : around[i]) {
        if (is_far || reached[j] == round) continue;
        reached[j] = round;
        queue.push_back(j);
      }
    }
    return result;
  }

  /// Each fit is good enough to name the sites out to twice its radius.
  BccLattice grown(BccLattice lattice, int seed)
  {
    for (int stage = 1;; stage *= 2) {
      const Flood part = flood(lattice, seed, stage * seed_radius * a0);
      lattice = part.fit.solve().value_or(lattice);
      if (!part.is_cut_off) return lattice;
    }
  }

  /// An atom goes to the piece that fits its surroundings best.
  bool add_piece(const BccLattice &lattice, int seed)
  {
    const Flood whole = flood(lattice, seed, HUGE_VAL);
    if (whole.members.size() < fewest_in_piece || distortion_of(lattice.basis()) > most_distortion)
      return false;
    for (const auto &[atom, misfit] : whole.members)
      if (misfit < found.members[atom].misfit)
        found.members[atom] = {static_cast<int>(found.pieces.size()), misfit};
    found.pieces.push_back({lattice});
    return true;
  }

  void share_out_again(std::vector<int> seeds)
  {
    const Shares first = std::exchange(found, {});
    std::vector<LatticeFit> fits(seeds.size());
    for (int i = 0; i < static_cast<int>(positions.size()); ++i) {
      const auto [piece, misfit] = first.members[i];
      if (piece < 0) continue;
      const BccLattice::Match match = first.pieces[piece].lattice.match(positions[i]);
      if (match.is_close()) fits[piece].add(match.site, positions[i]);
    }
    found.members.assign(positions.size(), {});
    for (std::size_t piece = 0; piece < seeds.size(); ++piece)
      if (fits[piece].count >= fewest_in_piece)
        add_piece(fits[piece].solve().value_or(first.pieces[piece].lattice), seeds[piece]);
  }

  /// Tries pairs of the nearest neighbours as [1 1 1] and [1 1 -1], which are 70.5 degrees apart.
  [[nodiscard]] std::optional<BccLattice> lattice_around(int centre) const
  {
    std::vector<Vec3> patch;
    const Vec3 &origin = positions[centre];
    grid.each_near(origin, seed_radius * a0, [&](int j) { patch.push_back(positions[j]); });
    if (patch.size() < fewest_in_piece) return std::nullopt;
    sort_nearest_first(patch, origin);

    int tries = 0;
    for (int i = 2; i <= 8; ++i) {
      for (int j = 1; j < i && tries < 4; ++j) {
        const Vec3 u = unit(patch[i] - origin), v = unit(patch[j] - origin);
        if (!(std::abs(dot(u, v) - 1.0 / 3.0) < 0.14)) continue;
        ++tries;
        const Vec3 z = unit(u - v), diagonal = unit(u + v), across = cross(z, diagonal);
        const Mat3 axes{{unit(diagonal - across), unit(diagonal + across), z}};
        if (auto lattice = fitted_to(patch, {origin, 0.5 * a0 * transpose(axes)})) return lattice;
      }
    }
    return std::nullopt;
  }

  /// Refines a guess on ever more of a patch that is sorted by distance.
  static std::optional<BccLattice> fitted_to(const std::vector<Vec3> &patch, BccLattice lattice)
  {
    struct Stage {
      std::size_t atoms;
      double tolerance, share;
    };
    const double close = BccLattice::close_offset;
    for (const Stage &stage : {Stage{15, 0.35, 0.7}, Stage{27, 0.3, 0.75},
                               Stage{patch.size(), close, 0.7}, Stage{patch.size(), close, 0.85}}) {
      const std::size_t atoms = std::min(stage.atoms, patch.size());
      LatticeFit fit;
      for (std::size_t k = 0; k < atoms; ++k)
        if (const auto match = lattice.match(patch[k]); match.offset < stage.tolerance)
          fit.add(match.site, patch[k]);
      const auto better = fit.solve(stage.share * static_cast<double>(atoms));
      if (!better) return std::nullopt;
      lattice = *better;
    }

    // Simple cubic and diamond crystals sit on a BCC lattice too, but fill half of it.
    const Vec3 centre = lattice.match(patch[0]).site;
    const auto first_shell = std::count_if(patch.begin(), patch.end(), [&](const Vec3 &position) {
      const Vec3 apart = lattice.match(position).site - centre;
      return dot(apart, apart) == 3.0;
    });
    const bool is_bcc = first_shell >= 6 && determinant(lattice.basis()) > 0.0 &&
                        distortion_of(lattice.basis()) < 1.2 * most_distortion;
    return is_bcc ? std::optional(lattice) : std::nullopt;
  }

  const std::vector<Vec3> &positions;
  double a0;
  PointGrid grid;
  std::vector<std::vector<int>> around;  ///< each atom's neighbours, and itself
  Shares found;

  /// These hold for an atom whose mark is the number of the current flood.
  std::vector<double> offsets;
  std::vector<int> matched, reached;
  int round = 0;
};

}  // namespace

LatticePieces::Member::Member(int atom, int piece, const Vec3 &site, double offset, double misfit) :
    atom(atom), piece(piece), offset(static_cast<float>(offset)), misfit(static_cast<float>(misfit))
{
  for (int k = 0; k < 3; ++k) indices[k] = static_cast<int>(site[k]);
}

LatticePieces find_pieces(const std::vector<Vec3> &positions, double lattice_constant)
{
  return PieceFinder(positions, lattice_constant).find();
}

double rough_lattice_constant(const std::vector<Vec3> &patch)
{
  if (patch.size() < fewest_in_piece) return 0.0;
  // The distances to the nearest and the eighth nearest neighbour err in opposite ways with heat.
  std::vector<double> means, distances(patch.size());
  for (std::size_t i = 0; i < patch.size() / 4; ++i) {
    std::transform(patch.begin(), patch.end(), distances.begin(),
                   [&](const Vec3 &other) { return norm(other - patch[i]); });
    std::partial_sort(distances.begin(), distances.begin() + 9, distances.end());
    means.push_back(std::accumulate(distances.begin(), distances.begin() + 9, 0.0) / 8.0);
  }
  std::sort(means.begin(), means.end());
  return means[means.size() / 3] * 2.0 / std::sqrt(3.0);
}

}  // namespace martensite
