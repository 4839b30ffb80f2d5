// SPDX-License-Identifier: GPL-2.0-or-later
// The reference as any number of grains: orient auto.

#include "core/crystallography/cubic_symmetry.h"
#include "host/cell.h"
#include "host/collectives.h"
#include "host/route.h"
#include "reference/grain_choice.h"
#include "reference/take_reference.h"

#include "atom.h"
#include "comm.h"
#include "group.h"

#include <algorithm>

namespace martensite {

namespace {

[[noreturn]] void refuse(const StructureCounts &structures, double share)
{
  const double fcc = structures.fcc / std::max(structures.atoms, 1.0);
  const std::string reason =
      fcc > 0.2 ? formatted("it is FCC, plainly so for {:.0f}% of the group", 100.0 * fcc)
                : formatted("only {:.0f}% of the group is in a grain of either, as in a liquid, "
                            "a glass or another crystal",
                            100.0 * share);
  throw Refusal("the reference is not BCC or HCP: " + reason +
                ". If a part of the sample is, make that the group");
}

/// Turns each grain's cubic axes to the equivalent ones that most of its atoms had before.
void keep_axes(Reference &reference, std::vector<Bid> &bids, const AxesBefore &axes_before,
               MPI_Comm world)
{
  const auto &turns = cube_rotations();
  std::vector<double> votes(reference.grains.size() * turns.size());
  for (const Bid &bid : bids) {
    const std::optional<Mat3> before = axes_before(bid.atom);
    if (!before) continue;
    const Mat3 wanted =
        preferred_axes(true) * transpose(*before) * transpose(reference.grains[bid.grain].to_cubic);
    const std::size_t k =
        best_cube_rotation([&](const Mat3 &turn) { return contract(turn, wanted); });
    // A grain that has swallowed larger ones is still itself: its own atoms outvote theirs.
    votes[bid.grain * turns.size() + k] += cube_alignment(wanted) > kept_alignment ? 1e4 : 1.0;
  }
  sum_each_over_ranks(votes, world);

  std::vector<Mat3> chosen;
  const double *own = votes.data();
  for (Grain &grain : reference.grains) {
    const Mat3 &turn = chosen.emplace_back(turns[std::max_element(own, own + turns.size()) - own]);
    own += turns.size();
    grain.to_cubic = turn * grain.to_cubic;
    for (auto &period : grain.periods)
      if (period) period = turn * *period;
  }
  for (Bid &bid : bids) bid.site = chosen[bid.grain] * bid.site;
}

/// About as many as can vote for a link across the longest edge of the box.
double atoms_in_overlap(LAMMPS *lmp, double atoms, double a0)
{
  const Mat3 edges = transpose(cell_of(*lmp->domain));
  const double longest = std::max({norm(edges[0]), norm(edges[1]), norm(edges[2])});
  const Periodicity periodic = periodicity_of(*lmp->domain);
  const bool is_filled = periodic[0] && periodic[1] && periodic[2];
  return is_filled ? atoms * std::min(2.0 * a0 / longest, 1.0) : atoms;
}

/// A link's votes are added up on one rank. Only rank 0 gets those that have enough.
JoinedGrains join_on_first_rank(const PieceSurvey &survey, double voters, LAMMPS *lmp)
{
  const auto home = [ranks = rank_count(lmp->world)](const PieceLink &link) {
    return link.from % ranks;
  };
  std::vector<PieceLink> links = survey.links();
  links = strong_links(Route(links, home, lmp->world).deliver(links), voters);
  links = Route(std::vector<int>(links.size(), 0), lmp->world).deliver(links);
  JoinedGrains joined;
  if (lmp->comm->me == 0)
    joined = join_pieces(survey.pieces, links, cell_of(*lmp->domain),
                         preferred_axes(survey.is_recovered), voters);
  broadcast(joined.grains, lmp->world);
  broadcast(joined.places, lmp->world);
  return joined;
}

struct FoundGrains {
  TakenGrains taken;
  std::vector<Bid> bids;
  StructureCounts structures;
};

FoundGrains find_grains(LAMMPS *lmp, int group_index, int seen_bit, const AxesBefore &axes_before,
                        bool always_recovers)
{
  const LatticeSurvey atoms = survey_of(lmp, group_index, seen_bit);
  const double a0 = atoms.usual_lattice_constant();
  if (!(a0 > 0.0)) return {};
  const PieceSurvey survey(lmp, lmp->group->bitmask[group_index], seen_bit, a0, always_recovers);
  const JoinedGrains joined =
      join_on_first_rank(survey, atoms_in_overlap(lmp, atoms.count(), a0), lmp);
  GrainChoice choice = choose_grains(survey, joined, atoms, axes_before, lmp->world);

  TakenGrains taken;
  for (const GrainChoice::Chosen &chosen : choice.grains) {
    const JoinedGrains::Grain &grain = joined.grains[chosen.joined];
    taken.reference.grains.push_back({2.0 * std::cbrt(determinant(grain.basis)),
                                      transpose(nearest_rotation(grain.basis)), grain.periods,
                                      chosen.parents});
    taken.share += chosen.in_group;
    taken.largest = std::max(taken.largest, chosen.in_group);
  }
  taken.share /= static_cast<double>(lmp->group->count(group_index));
  return {taken, std::move(choice.bids), survey.structures};
}

}  // namespace

TakenGrains take_grains(LAMMPS *lmp, int group_index, const StoredRows &sites,
                        const AxesBefore &axes_before, bool always_recovers)
{
  FoundGrains found = find_grains(lmp, group_index, every_atom_bit, axes_before, always_recovers);
  // Other atoms complete the lattice of an alloy, but as interstitials they hide it.
  if (found.taken.share < 0.97 && lmp->group->count(group_index) < lmp->atom->natoms) {
    FoundGrains alone = find_grains(lmp, group_index, lmp->group->bitmask[group_index], axes_before,
                                    always_recovers);
    if (alone.taken.share > found.taken.share + 0.02) found = std::move(alone);
  }
  // A martensite may be too distorted for any atom to be plain.
  if (found.taken.share < 0.5 && !always_recovers &&
      found.structures.fcc < 0.03 * found.structures.atoms) {
    FoundGrains recovered = find_grains(lmp, group_index, every_atom_bit, axes_before, true);
    if (recovered.taken.share > 0.9) found = std::move(recovered);
  }
  if (found.taken.share < 0.5) refuse(found.structures, found.taken.share);

  if (axes_before) keep_axes(found.taken.reference, found.bids, axes_before, lmp->world);
  assign_sites(lmp, found.taken.reference, found.bids, sites);
  return found.taken;
}

}  // namespace martensite
