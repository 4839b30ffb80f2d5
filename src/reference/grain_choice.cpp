// SPDX-License-Identifier: GPL-2.0-or-later
#include "reference/grain_choice.h"

#include "core/crystallography/cubic_symmetry.h"
#include "host/collectives.h"
#include "host/route.h"
#include "host/tally.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace martensite {

namespace {

using Finding = PieceSurvey::Finding;
using ByPair = std::map<std::pair<int, int>, double>;
using OwnSums = Tally<KeyPair, double>;

/// An atom needs its 50 neighbours for a label, so a smaller grain would have none, unless it fills
/// a tiny periodic box.
constexpr double fewest_in_grain = 50.0;
/// A parent fits as well as the best if it holds this share of its atoms, with so much more misfit.
struct Margins {
  double share, misfit;
};
constexpr Margins for_one_rival{0.97, 0.006};
/// Only a single variant has two rivals. They differ by the order of the floods and by their rims.
constexpr Margins for_two_rivals{0.9, 0.02};
/// Its lattice is also distorted by no more than this much more. Heat and stress make up to that.
constexpr double rival_distortion = 0.025;

/// An atom goes to a grain of the highest standing that it is in.
enum class Standing : std::uint8_t { refused, remnant, whole };

class Chooser {
 public:
  Chooser(const PieceSurvey &survey, const JoinedGrains &joined, const LatticeSurvey &atoms,
          MPI_Comm world) :
      survey(survey),
      joined(joined), atoms(atoms), world(world), count(static_cast<int>(joined.grains.size())),
      fewest(std::min(fewest_in_grain, 0.5 * atoms.count())), standings(count, Standing::whole),
      parents(count, 1)
  {
  }

  /// Each guess of a parent has made a grain. The true one reaches across the boundaries between
  /// its variants, and so holds the most atoms.
  void choose_parents(const AxesBefore &axes_before)
  {
    std::vector<Hold> holds(count);
    each_atom([&](const Finding *first, const Finding *last) {
      each_sure(first, last, [&](const Finding &finding) {
        holds[grain_of(finding)].atoms += 1.0;
        // In whole numbers, whose sum does not depend on its order.
        holds[grain_of(finding)].misfits += std::rint((finding.misfit + finding.bend) / Hold::unit);
      });
    });
    sum_each_over_ranks(holds, world);
    std::vector<double> scores(count);
    std::vector<double> distortions(count);
    for (int k = 0; k < count; ++k) {
      // Thin twins of B19' fit other parents too, but only by straining them further.
      distortions[k] = distortion_of(joined.grains[k].basis);
      scores[k] = holds[k].atoms * (1.0 - 4.0 * holds[k].misfit() - 0.5 * distortions[k]);
    }

    const std::vector<double> affinity = affinities(axes_before);
    std::vector<int> favourite(count);
    std::iota(favourite.begin(), favourite.end(), 0);
    const ByPair shares = overlaps(scores);
    const auto is_within = [&](const ByPair::value_type &entry, const Margins &margins) {
      const auto [leader, rival] = entry.first;
      return leader != rival && entry.second >= margins.share * holds[leader].atoms &&
             holds[rival].misfit() <= holds[leader].misfit() + margins.misfit &&
             distortions[rival] <= distortions[leader] + rival_distortion;
    };
    std::vector<int> loose_rivals(count);
    for (const auto &entry : shares)
      loose_rivals[entry.first.first] += is_within(entry, for_two_rivals) ? 1 : 0;
    std::vector<bool> has_equal(count);
    for (const auto &entry : shares) {
      const auto [leader, rival] = entry.first;
      const bool is_loose = loose_rivals[leader] > 1 || entry.second == holds[leader].atoms;
      if (!is_within(entry, is_loose ? for_two_rivals : for_one_rival)) continue;
      ++parents[leader];
      has_equal[leader] = has_equal[rival] = true;
      if (affinity[rival] > affinity[favourite[leader]]) favourite[leader] = rival;
    }
    for (int leader = 0; leader < count; ++leader) {
      if (favourite[leader] == leader) continue;
      std::swap(scores[favourite[leader]], scores[leader]);
      parents[favourite[leader]] = parents[leader];
    }

    // What no better grain reaches is left to a worse one, but not to the rim of an equal one.
    std::fill(standings.begin(), standings.end(), Standing::refused);
    for (const auto &[pair, kept] : overlaps(scores)) {
      if (pair.first != pair.second || kept < fewest) continue;
      if (kept > 0.5 * holds[pair.first].atoms)
        standings[pair.first] = Standing::whole;
      else if (!has_equal[pair.first])
        standings[pair.first] = Standing::remnant;
    }
    // Alpha that has grown across a boundary suits both grains. Atom by atom, they would shred it.
    excess_of_grains = contests([this](const Finding &finding) { return grain_of(finding); }, 0.0);
    excess_of_pieces =
        contests([](const Finding &finding) { return finding.piece; }, for_one_rival.misfit);
  }

  /// A hot grain boundary has patches that some lattice fits. They have no interior, or are small
  /// and strained towards HCP.
  void refuse_boundaries()
  {
    const std::vector<Size> sizes = sizes_of(bids());
    std::vector<double> deep(count);
    for (const Finding &finding : survey.findings)
      deep[grain_of(finding)] += finding.is_deep && finding.is_home ? 1.0 : 0.0;
    sum_each_over_ranks(deep, world);
    double largest = 0.0;
    for (const Size &size : sizes) largest = std::max(largest, size.atoms);
    for (int k = 0; k < count; ++k) {
      const bool is_small = sizes[k].atoms < std::min(500.0, 0.2 * largest);
      if (is_small && (deep[k] == 0.0 || distortion_of(joined.grains[k].basis) > 0.05))
        standings[k] = Standing::refused;
    }
  }

  /// The smallest grains give way, and the rest are numbered by size.
  GrainChoice finish()
  {
    std::vector<Size> sizes = sizes_of(bids());
    for (int k = 0; k < count; ++k)
      if (sizes[k].atoms < fewest || sizes[k].in_group == 0.0) standings[k] = Standing::refused;

    GrainChoice choice{{}, bids()};
    sizes = sizes_of(choice.bids);
    for (int k = 0; k < count; ++k)
      if (standings[k] != Standing::refused)
        choice.grains.push_back({k, sizes[k].in_group, parents[k]});
    std::stable_sort(choice.grains.begin(), choice.grains.end(),
                     [](const auto &a, const auto &b) { return a.in_group > b.in_group; });
    std::vector<int> numbers(count);
    for (int k = 0; k < static_cast<int>(choice.grains.size()); ++k)
      numbers[choice.grains[k].joined] = k;
    for (Bid &bid : choice.bids) bid.grain = numbers[bid.grain];
    return choice;
  }

 private:
  struct Hold {
    static constexpr double unit = 1e-5;
    double atoms = 0.0, misfits = 0.0;
    [[nodiscard]] double misfit() const { return unit * misfits / std::max(atoms, 1.0); }
  };
  struct Size {
    double atoms = 0.0, in_group = 0.0;
  };

  [[nodiscard]] int grain_of(const Finding &finding) const
  {
    return joined.places[finding.piece].grain;
  }

  /// Calls visit(first, last) with the findings of each atom that has any.
  template <class Visit> void each_atom(const Visit &visit) const
  {
    const Finding *const end = survey.findings.data() + survey.findings.size();
    for (const Finding *first = survey.findings.data(), *last = first; first != end; first = last) {
      while (last != end && last->atom == first->atom) ++last;
      visit(first, last);
    }
  }

  /// Once for each grain that is sure of the atom.
  template <class Visit>
  void each_sure(const Finding *first, const Finding *last, const Visit &visit) const
  {
    for (const Finding *own = first; own != last; ++own) {
      const auto is_same = [&](const Finding &other) {
        return other.is_sure && grain_of(other) == grain_of(*own);
      };
      if (own->is_sure && std::none_of(first, own, is_same)) visit(*own);
    }
  }

  /// add(sums, first, last) adds one atom's part.
  template <class Add> [[nodiscard]] ByPair sums_by_pair(const Add &add) const
  {
    OwnSums own;
    each_atom([&](const Finding *first, const Finding *last) { add(own, first, last); });
    struct Entry {
      int first, second;
      double sum;
    };
    std::vector<Entry> entries;
    entries.reserve(own.size());
    for (const KeyPair &pair : own.keys())
      entries.push_back({static_cast<int>(pair[0]), static_cast<int>(pair[1]), own.at(pair)});
    ByPair sums;
    for (const Entry &entry : share_with_all(entries, world))
      sums[{entry.first, entry.second}] += entry.sum;
    return sums;
  }

  /// The atoms that are sure of the second grain, and whose best is the first.
  [[nodiscard]] ByPair overlaps(const std::vector<double> &scores) const
  {
    return sums_by_pair([&](OwnSums &sums, const Finding *first, const Finding *last) {
      const int leader =
          grain_of(*std::max_element(first, last, [&](const Finding &a, const Finding &b) {
            return std::tuple(a.is_sure, scores[grain_of(a)], grain_of(a)) <
                   std::tuple(b.is_sure, scores[grain_of(b)], grain_of(b));
          }));
      each_sure(first, last, [&](const Finding &finding) {
        sums[{leader, grain_of(finding)}] += 1.0;
      });
    });
  }

  /// How much more misfit the first has than the second and a margin, where both are sure.
  template <class Name> [[nodiscard]] ByPair contests(const Name &name, double margin) const
  {
    return sums_by_pair([&](OwnSums &sums, const Finding *first, const Finding *last) {
      each_sure(first, last, [&](const Finding &a) {
        each_sure(first, last, [&](const Finding &b) {
          if (&a != &b && standings[grain_of(a)] != Standing::refused &&
              standings[grain_of(b)] != Standing::refused)
            sums[{name(a), name(b)}] += std::rint((a.misfit - b.misfit - margin) / Hold::unit);
        });
      });
    });
  }

  /// The block decides if it clearly favours one of the two, and otherwise all that they share.
  [[nodiscard]] bool yields(const Finding &own, const Finding &other) const
  {
    if (!other.is_sure || grain_of(other) == grain_of(own) ||
        standings[grain_of(other)] < standings[grain_of(own)])
      return false;
    const auto is_worse = [](const ByPair &excess, int first, int second) {
      const auto entry = excess.find({first, second});
      return entry != excess.end() && entry->second > 0.0;
    };
    return is_worse(excess_of_pieces, own.piece, other.piece) ||
           (!is_worse(excess_of_pieces, other.piece, own.piece) &&
            is_worse(excess_of_grains, grain_of(own), grain_of(other)));
  }

  /// How near each grain's axes are to those that its atoms had before, or else to the box's.
  [[nodiscard]] std::vector<double> affinities(const AxesBefore &axes_before) const
  {
    std::vector<Mat3> to_cubic;
    to_cubic.reserve(count);
    for (const JoinedGrains::Grain &grain : joined.grains)
      to_cubic.push_back(transpose(nearest_rotation(grain.basis)));
    const Mat3 tie_break = transpose(preferred_axes(true));
    // In whole numbers, whose sums do not depend on their order.
    constexpr double unit = 1e-6;
    std::vector<double> result(count), alignments(count), voters(count);
    each_atom([&](const Finding *first, const Finding *last) {
      const std::optional<Mat3> before = axes_before ? axes_before(first->atom) : std::nullopt;
      if (!before) return;
      each_sure(first, last, [&](const Finding &finding) {
        const int grain = grain_of(finding);
        const double alignment = cube_alignment(to_cubic[grain] * *before * tie_break);
        if (alignment > kept_alignment) result[grain] += 1.0;
        alignments[grain] += std::rint(alignment / unit);
        voters[grain] += 1.0;
      });
    });
    for (std::vector<double> *sums : {&result, &alignments, &voters})
      sum_each_over_ranks(*sums, world);
    for (int k = 0; k < count; ++k)
      result[k] += 0.25 * (voters[k] > 0.0 ? unit * alignments[k] / voters[k]
                                           : cube_alignment(to_cubic[k] * tie_break));
    return result;
  }

  /// The first of the highest standing that yields to no other, if there is such a one.
  [[nodiscard]] const Finding &most_trusted(const Finding *first, const Finding *last) const
  {
    const auto standing = [this](const Finding &finding) { return standings[grain_of(finding)]; };
    const Finding *highest = std::max_element(
        first, last, [&](const Finding &a, const Finding &b) { return standing(a) < standing(b); });
    const Finding *firm = std::find_if(highest, last, [&](const Finding &own) {
      return standing(own) == standing(*highest) &&
             std::none_of(first, last, [&](const Finding &other) { return yields(own, other); });
    });
    return firm != last ? *firm : *highest;
  }

  /// Each atom bids in the most trusted of its pieces.
  [[nodiscard]] std::vector<Bid> bids() const
  {
    std::vector<Bid> result;
    each_atom([&](const Finding *first, const Finding *last) {
      const Finding &best = most_trusted(first, last);
      const auto &[grain, map] = joined.places[best.piece];
      if (standings[grain] != Standing::refused)
        result.push_back(
            {best.atom, grain, map(best.site()), best.offset, atoms.in_group(best.atom)});
    });
    return result;
  }

  [[nodiscard]] std::vector<Size> sizes_of(const std::vector<Bid> &bids) const
  {
    std::vector<Size> sizes(count);
    for (const Bid &bid : bids) {
      sizes[bid.grain].atoms += 1.0;
      sizes[bid.grain].in_group += bid.in_group ? 1.0 : 0.0;
    }
    sum_each_over_ranks(sizes, world);
    return sizes;
  }

  const PieceSurvey &survey;
  const JoinedGrains &joined;
  const LatticeSurvey &atoms;
  MPI_Comm world;
  int count;
  double fewest;
  std::vector<Standing> standings;
  std::vector<int> parents;
  ByPair excess_of_grains, excess_of_pieces;
};

}  // namespace

Mat3 preferred_axes(bool is_recovered)
{
  const Mat3 for_heat{{{{0.0, -0.061, 0.043}}, {{0.061, 0.0, -0.029}}, {{-0.043, 0.029, 0.0}}}};
  const Mat3 for_rounding{{{{0.0, 1.0, 3.0}}, {{9.0, 0.0, 27.0}}, {{81.0, 243.0, 0.0}}}};
  return identity() + (is_recovered ? for_heat : 1e-9 * for_rounding);
}

GrainChoice choose_grains(const PieceSurvey &survey, const JoinedGrains &joined,
                          const LatticeSurvey &atoms, const AxesBefore &axes_before, MPI_Comm world)
{
  Chooser chooser(survey, joined, atoms, world);
  if (survey.is_recovered)
    chooser.choose_parents(axes_before);
  else
    chooser.refuse_boundaries();
  return chooser.finish();
}

}  // namespace martensite
