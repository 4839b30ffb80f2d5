// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/grains/grain_graph.h"

#include "core/crystallography/cubic_symmetry.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace martensite {

namespace {

using Piece = LatticePieces::Piece;

/// The orientation of a smaller piece is too rough to let it bridge two others.
constexpr int fewest_in_bridge = 150;

/// The translations of the box under which a grain repeats, in Hermite's normal form: row k has no
/// component before k.
class PeriodTable {
 public:
  struct Row {
    Vec3 image, sites;
  };

  /// Euclid's algorithm. A row that comes to no translation at all has gone round a dislocation.
  void add(Row row)
  {
    for (int k = 0; k < 3; ++k) {
      Row rest = rows[k];
      Row other = row;
      while (other.image[k] != 0.0) {
        rest = reduced(rest, other, k);
        std::swap(rest, other);
      }
      // A translation that the table has already keeps the stronger link's lattice vector.
      const bool is_known = rows[k].image[k] != 0.0 && std::abs(rest.image[k]) == rows[k].image[k];
      row = is_known ? reduced(row, rows[k], k) : other;
      if (!is_known)
        rows[k] = rest.image[k] < 0.0 ? Row{-1.0 * rest.image, -1.0 * rest.sites} : rest;
    }
    for (int k = 1; k < 3; ++k)
      for (int above = 0; above < k && rows[k].image[k] != 0.0; ++above)
        rows[above] = reduced(rows[above], rows[k], k);
  }

  Row rows[3];

 private:
  static Row reduced(const Row &row, const Row &by, int k)
  {
    const double times = std::floor(row.image[k] / by.image[k]);
    return {row.image - times * by.image, row.sites - times * by.sites};
  }
};

/// Kruskal's spanning forest. Until the end, `Place::grain` is a piece that leads its cluster.
std::vector<JoinedGrains::Place> clusters_of(const std::vector<Piece> &pieces,
                                             const std::vector<PieceLink> &links)
{
  std::vector<JoinedGrains::Place> places(pieces.size());
  std::vector<std::vector<int>> members(pieces.size());
  for (int piece = 0; piece < static_cast<int>(pieces.size()); ++piece) {
    places[piece].grain = piece;
    members[piece] = {piece};
  }
  for (const PieceLink &link : links) {
    int from = places[link.from].grain, to = places[link.to].grain;
    const auto is_bridge = [&](int piece) {
      return pieces[piece].atoms < fewest_in_bridge && members[places[piece].grain].size() > 1;
    };
    const bool is_leaf = members[from].size() == 1 || members[to].size() == 1;
    if (from == to || (!is_leaf && (is_bridge(link.from) || is_bridge(link.to)))) continue;

    SiteMap map = places[link.to].map * link.map * places[link.from].map.inverted();
    if (members[from].size() > members[to].size()) {
      std::swap(from, to);
      map = map.inverted();
    }
    for (const int piece : members[from]) places[piece] = {to, map * places[piece].map};
    members[to].insert(members[to].end(), members[from].begin(), members[from].end());
    members[from] = {};
  }
  return places;
}

/// Takes the periods that suit the basis. Three of them give it exactly.
void take_periods(JoinedGrains::Grain &grain, const PeriodTable &table, const Mat3 &cell)
{
  Mat3 edges, sites;
  for (int k = 0; k < 3; ++k) {
    edges[k] = cell * table.rows[k].image;
    sites[k] = table.rows[k].sites;
    if (norm(grain.basis * sites[k] - edges[k]) < 0.1 * norm(edges[k])) grain.periods[k] = sites[k];
  }
  if (grain.periods[0] && grain.periods[1] && grain.periods[2])
    grain.basis = transpose(inverse(sites) * edges);
}

/// The turn of the sites that brings the cubic axes nearest to these.
Mat3 standard_turn(const Mat3 &basis, const Mat3 &axes)
{
  return nearest_cube_rotation(axes * nearest_rotation(basis));
}

}  // namespace

std::optional<Mat3> turn_between(const Piece &from, const Piece &to)
{
  const Mat3 rotation =
      transpose(nearest_rotation(to.lattice.basis())) * nearest_rotation(from.lattice.basis());
  const Mat3 turn = nearest_cube_rotation(rotation);
  // Heat blurs the orientation of a small piece.
  const double degrees = from.slack + 20.0 / std::sqrt(std::max(std::min(from.atoms, to.atoms), 1));
  if (angle_of(transpose(turn) * rotation) > degrees * pi / 180.0) return std::nullopt;
  return turn;
}

std::vector<PieceLink> strong_links(const std::vector<PieceLink> &links, double voters)
{
  // A unit cell or a thin rod has too few atoms for the usual number of votes.
  const double fewest_votes = std::min(8.0, voters);
  std::map<std::array<double, 8>, PieceLink> by_key;
  for (const PieceLink &link : links) {
    const Vec3 &shift = link.map.shift, &image = link.map.image;
    const auto [entry, is_new] =
        by_key.try_emplace({1.0 * link.from, 1.0 * link.to, shift[0], shift[1], shift[2], image[0],
                            image[1], image[2]},
                           link);
    if (!is_new) entry->second.votes += link.votes;
  }
  std::vector<PieceLink> strong;
  for (const auto &[key, link] : by_key)
    if (link.votes >= fewest_votes) strong.push_back(link);
  std::stable_sort(strong.begin(), strong.end(),
                   [](const PieceLink &a, const PieceLink &b) { return a.votes > b.votes; });
  return strong;
}

JoinedGrains join_pieces(const std::vector<Piece> &pieces, const std::vector<PieceLink> &links,
                         const Mat3 &cell, const Mat3 &axes, double voters)
{
  const std::vector<PieceLink> strong = strong_links(links, voters);
  JoinedGrains result{{}, clusters_of(pieces, strong)};
  auto &[grains, places] = result;

  std::vector<int> grain_of_leader(pieces.size(), -1);
  std::vector<Vec3> first_sites;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    const auto &[lattice, atoms, slack] = pieces[piece];
    int &grain = grain_of_leader[places[piece].grain];
    const SiteMap &map = places[piece].map;
    if (grain < 0) {
      grain = static_cast<int>(grains.size());
      grains.emplace_back();
      first_sites.push_back(map(lattice.site_near(Vec3{})));
    }
    places[piece].grain = grain;
    grains[grain].atoms += atoms;
    grains[grain].basis += atoms * (lattice.basis() * transpose(map.turn));
  }

  // A link that closes a loop may have gone round the box.
  std::vector<PeriodTable> periods(grains.size());
  for (const PieceLink &link : strong) {
    const int grain = places[link.from].grain;
    const SiteMap loop = places[link.to].map * link.map * places[link.from].map.inverted();
    if (grain == places[link.to].grain && trace(loop.turn) == 3.0)
      periods[grain].add({loop.image, loop.shift});
  }

  std::vector<SiteMap> to_standard;
  for (std::size_t k = 0; k < grains.size(); ++k) {
    JoinedGrains::Grain &grain = grains[k];
    grain.basis = (1.0 / static_cast<double>(grain.atoms)) * grain.basis;
    take_periods(grain, periods[k], cell);
    const Mat3 turn = standard_turn(grain.basis, axes);
    grain.basis = grain.basis * transpose(turn);
    for (auto &period : grain.periods)
      if (period) period = turn * *period;
    to_standard.push_back({turn, -1.0 * (turn * first_sites[k]), {}});
  }
  for (JoinedGrains::Place &place : places) place.map = to_standard[place.grain] * place.map;
  return result;
}

}  // namespace martensite
