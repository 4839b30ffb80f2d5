// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_hcp_variant/rendezvous.h"

#include <numeric>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

namespace martensite {

namespace {

struct KeyHash {
  std::size_t operator()(const SiteKey &key) const noexcept { return key.hash() >> 16U; }
};

/// Carries items to the ranks of their keys, and one answer to each back.
class Route {
 public:
  template <class Item, class KeyOf>
  Route(const std::vector<Item> &items, KeyOf key_of, MPI_Comm world) : world(world)
  {
    int ranks = 1;
    MPI_Comm_size(world, &ranks);
    sent.assign(ranks, 0);
    received.assign(ranks, 0);
    for (const Item &item : items) {
      place.push_back(static_cast<int>((key_of(item).hash() >> 32U) % ranks));
      ++sent[place.back()];
    }
    MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, world);
    std::vector<int> next = starts(sent);
    for (int &rank_then_place : place) rank_then_place = next[rank_then_place]++;
  }

  template <class Item>
  [[nodiscard]] std::vector<Item> deliver(const std::vector<Item> &items) const
  {
    std::vector<Item> by_rank(items.size());
    for (std::size_t i = 0; i < items.size(); ++i) by_rank[place[i]] = items[i];
    return swap(by_rank, sent, received);
  }

  /// From the order of delivery to the order of the original items.
  template <class Item>
  [[nodiscard]] std::vector<Item> answer(const std::vector<Item> &answers) const
  {
    const std::vector<Item> by_rank = swap(answers, received, sent);
    std::vector<Item> result(by_rank.size());
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = by_rank[place[i]];
    return result;
  }

 private:
  static std::vector<int> starts(const std::vector<int> &counts)
  {
    std::vector<int> result(counts.size() + 1, 0);
    std::partial_sum(counts.begin(), counts.end(), result.begin() + 1);
    return result;
  }

  template <class Item>
  [[nodiscard]] std::vector<Item> swap(std::vector<Item> out, std::vector<int> out_counts,
                                       std::vector<int> in_counts) const
  {
    if (out_counts.size() == 1) return out;
    std::vector<int> out_starts = starts(out_counts), in_starts = starts(in_counts);
    std::vector<Item> in(in_starts.back());
    MPI_Datatype type{};
    MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &type);
    MPI_Type_commit(&type);
    MPI_Alltoallv(out.data(), out_counts.data(), out_starts.data(), type, in.data(),
                  in_counts.data(), in_starts.data(), type, world);
    MPI_Type_free(&type);
    return in;
  }

  MPI_Comm world;
  std::vector<int> sent, received;  ///< by rank
  std::vector<int> place;           ///< of each item, once they are ordered by rank
};

}  // namespace

std::vector<bool> settle_claims(const std::vector<SiteClaim> &claims, MPI_Comm world)
{
  const Route route(
      claims, [](const SiteClaim &claim) { return claim.key; }, world);
  const std::vector<SiteClaim> here = route.deliver(claims);

  std::unordered_map<SiteKey, const SiteClaim *, KeyHash> winner(here.size());
  for (const SiteClaim &claim : here) {
    const SiteClaim *&best = winner[claim.key];
    if (best == nullptr || std::tie(claim.offset, claim.id) < std::tie(best->offset, best->id))
      best = &claim;
  }
  std::vector<char> wins;
  wins.reserve(here.size());
  for (const SiteClaim &claim : here) wins.push_back(winner[claim.key] == &claim ? 1 : 0);
  const std::vector<char> verdicts = route.answer(wins);
  return {verdicts.begin(), verdicts.end()};
}

std::vector<Occupant> fetch_neighbors(const std::vector<EdgeAtom> &edge, const StencilKeys &keys,
                                      MPI_Comm world)
{
  std::vector<Occupant> offers;
  std::unordered_set<SiteKey, KeyHash> wanted(2 * edge.size());
  for (const EdgeAtom &atom : edge) {
    offers.push_back(atom.occupant);
    for (int site = 0; site < VariantStencil::sites; ++site)
      if (((atom.missing >> static_cast<unsigned>(site)) & 1U) != 0)
        wanted.insert(keys.neighbor(atom.occupant.key, site));
  }

  std::unordered_map<SiteKey, Vec3, KeyHash> offered(2 * edge.size());
  const Route offer_route(
      offers, [](const Occupant &offer) { return offer.key; }, world);
  for (const Occupant &offer : offer_route.deliver(offers)) offered[offer.key] = offer.position;

  const std::vector<SiteKey> requests(wanted.begin(), wanted.end());
  const Route request_route(
      requests, [](const SiteKey &key) { return key; }, world);
  struct Answer {
    Vec3 position;
    bool found;
  };
  std::vector<Answer> answers;
  for (const SiteKey &key : request_route.deliver(requests)) {
    const auto offer = offered.find(key);
    answers.push_back(offer == offered.end() ? Answer{{}, false} : Answer{offer->second, true});
  }
  answers = request_route.answer(answers);

  std::vector<Occupant> fetched;
  for (std::size_t i = 0; i < requests.size(); ++i)
    if (answers[i].found) fetched.push_back({requests[i], answers[i].position});
  return fetched;
}

}  // namespace martensite
