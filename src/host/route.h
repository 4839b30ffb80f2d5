// SPDX-License-Identifier: GPL-2.0-or-later
// Carries items to any ranks, and one answer to each back. Every function is collective.
#pragma once

#include <mpi.h>

#include <numeric>
#include <utility>
#include <vector>

namespace martensite {

inline int rank_count(MPI_Comm world)
{
  int ranks = 1;
  MPI_Comm_size(world, &ranks);
  return ranks;
}

class Route {
 public:
  /// Item i goes to the rank `destinations[i]`.
  Route(std::vector<int> destinations, MPI_Comm world) :
      world(world), sent(rank_count(world), 0), received(sent), place(std::move(destinations))
  {
    for (const int rank : place) ++sent[rank];
    MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, world);
    std::vector<int> next = starts(sent);
    for (int &rank_then_place : place) rank_then_place = next[rank_then_place]++;
  }

  template <class Item, class RankOf>
  Route(const std::vector<Item> &items, const RankOf &rank_of, MPI_Comm world) :
      Route(ranks_of(items, rank_of), world)
  {
  }

  /// They arrive in the order of the ranks that send them.
  template <class Item>
  [[nodiscard]] std::vector<Item> deliver(const std::vector<Item> &items) const
  {
    if (sent.size() == 1) return items;
    std::vector<Item> by_rank(items.size());
    for (std::size_t i = 0; i < items.size(); ++i) by_rank[place[i]] = items[i];
    return swap(by_rank, sent, received);
  }

  /// From the order of delivery to the order of the original items.
  template <class Item>
  [[nodiscard]] std::vector<Item> answer(const std::vector<Item> &answers) const
  {
    if (sent.size() == 1) return answers;
    const std::vector<Item> by_rank = swap(answers, received, sent);
    std::vector<Item> result(by_rank.size());
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = by_rank[place[i]];
    return result;
  }

 private:
  template <class Item, class RankOf>
  static std::vector<int> ranks_of(const std::vector<Item> &items, const RankOf &rank_of)
  {
    std::vector<int> ranks;
    ranks.reserve(items.size());
    for (const Item &item : items) ranks.push_back(rank_of(item));
    return ranks;
  }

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

/// Gives each rank the items of rank 0.
template <class Item> void broadcast(std::vector<Item> &items, MPI_Comm world)
{
  auto count = static_cast<int>(items.size());
  MPI_Bcast(&count, 1, MPI_INT, 0, world);
  items.resize(count);
  MPI_Datatype type{};
  MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Bcast(items.data(), count, type, 0, world);
  MPI_Type_free(&type);
}

/// The items of all ranks, on each. Only for lists that are far shorter than the atoms'.
template <class Item>
std::vector<Item> share_with_all(const std::vector<Item> &mine, MPI_Comm world)
{
  std::vector<Item> copies;
  std::vector<int> destinations;
  for (int rank = 0; rank < rank_count(world); ++rank) {
    copies.insert(copies.end(), mine.begin(), mine.end());
    destinations.resize(copies.size(), rank);
  }
  return Route(std::move(destinations), world).deliver(copies);
}

}  // namespace martensite
