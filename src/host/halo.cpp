// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/halo.h"

#include "host/cell.h"
#include "host/collectives.h"

#include "comm.h"

#include <algorithm>
#include <cstdint>

namespace martensite {

namespace {

/// A box that needs more images of itself than this is taken to be a mistake.
constexpr double most_images = 2e5;

/// In fractions of the box's edges.
struct Bounds {
  Vec3 low{{HUGE_VAL, HUGE_VAL, HUGE_VAL}}, high{{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};

  void include(const Vec3 &point)
  {
    for (int k = 0; k < 3; ++k) {
      low[k] = std::min(low[k], point[k]);
      high[k] = std::max(high[k], point[k]);
    }
  }
  [[nodiscard]] bool is_empty() const { return low[0] > high[0]; }
  [[nodiscard]] bool holds(const Vec3 &point) const
  {
    return point[0] >= low[0] && point[0] <= high[0] && point[1] >= low[1] && point[1] <= high[1] &&
           point[2] >= low[2] && point[2] <= high[2];
  }
};

/// A rank wants the atoms within `bounds`, moved by whole edges.
struct Request {
  int rank;
  Bounds bounds;
  Vec3 edges;
};

/// Adds each periodic image of `wanted` that overlaps `mine`. False if there are too many.
bool add_requests(std::vector<Request> &requests, int rank, const Bounds &wanted,
                  const Bounds &mine, const Periodicity &periodic)
{
  Vec3 first, count;
  for (int k = 0; k < 3; ++k) {
    double last = std::floor(wanted.high[k] - mine.low[k]);
    first[k] = std::ceil(wanted.low[k] - mine.high[k]);
    if (!periodic[k]) {
      first[k] = std::max(first[k], 0.0);
      last = std::min(last, 0.0);
    }
    count[k] = last - first[k] + 1.0;
    if (count[k] < 1.0) return true;
  }
  if (!(count[0] * count[1] * count[2] <= most_images)) return false;
  for (int x = 0; x < count[0]; ++x) {
    for (int y = 0; y < count[1]; ++y) {
      for (int z = 0; z < count[2]; ++z) {
        const Vec3 edges = first + Vec3{{1.0 * x, 1.0 * y, 1.0 * z}};
        requests.push_back({rank, {wanted.low - edges, wanted.high - edges}, edges});
      }
    }
  }
  return true;
}

/// Tells which of up to 64 requests may want a point, from the slab that it is in along each edge.
class RequestFilter {
 public:
  static constexpr std::size_t most = 64;

  RequestFilter(const Bounds &mine, const Request *requests, std::size_t count) : low(mine.low)
  {
    for (int k = 0; k < 3; ++k) {
      slabs_per_length[k] = slabs / std::max(mine.high[k] - mine.low[k], 1e-9);
      for (std::size_t r = 0; r < count; ++r)
        for (int s = slab(requests[r].bounds.low, k); s <= slab(requests[r].bounds.high, k); ++s)
          masks[k][s] |= std::uint64_t{1} << r;
    }
  }

  [[nodiscard]] std::uint64_t bits_for(const Vec3 &point) const
  {
    return masks[0][slab(point, 0)] & masks[1][slab(point, 1)] & masks[2][slab(point, 2)];
  }

 private:
  static constexpr int slabs = 256;

  [[nodiscard]] int slab(const Vec3 &point, int k) const
  {
    return static_cast<int>(
        std::clamp((point[k] - low[k]) * slabs_per_length[k], 0.0, slabs - 1.0));
  }

  Vec3 low, slabs_per_length;
  std::uint64_t masks[3][slabs] = {};
};

/// What all ranks want of this one, whose atoms lie within `mine`.
std::vector<Request> gather_requests(LAMMPS *lmp, const Bounds &mine, double reach)
{
  const Mat3 to_fractions = inverse(cell_of(*lmp->domain));
  const Vec3 margin =
      1.001 * reach * Vec3{{norm(to_fractions[0]), norm(to_fractions[1]), norm(to_fractions[2])}};
  Bounds wanted{mine.low - margin, mine.high + margin};
  std::vector<Bounds> all_wanted(lmp->comm->nprocs);
  MPI_Allgather(&wanted, 6, MPI_DOUBLE, all_wanted.data(), 6, MPI_DOUBLE, lmp->world);

  std::vector<Request> requests;
  bool too_many = false;
  for (int rank = 0; rank < lmp->comm->nprocs && !mine.is_empty() && !too_many; ++rank)
    too_many = !all_wanted[rank].is_empty() &&
               !add_requests(requests, rank, all_wanted[rank], mine, periodicity_of(*lmp->domain));
  if (on_any_rank(too_many, lmp->world))
    fail(lmp, FLERR,
         "The box is far thinner than the distance between its atoms, so their neighbours cannot "
         "be found: give it less tilt, or longer periodic edges");
  const auto is_own = [me = lmp->comm->me](const Request &request) {
    return request.rank == me && dot(request.edges, request.edges) == 0.0;
  };
  requests.erase(std::remove_if(requests.begin(), requests.end(), is_own), requests.end());
  return requests;
}

}  // namespace

Halo::Halo(LAMMPS *lmp, std::vector<Vec3> &positions, double reach)
{
  const Mat3 cell = cell_of(*lmp->domain), to_fractions = inverse(cell);
  Bounds mine;
  for (const Vec3 &position : positions) mine.include(to_fractions * position);
  const std::vector<Request> requests = gather_requests(lmp, mine, reach);

  const auto owned = static_cast<int>(positions.size());
  std::vector<Vec3> outgoing;
  std::vector<int> destinations;
  const auto send = [&](int i, const Request &request) {
    const Vec3 image = positions[i] + cell * request.edges;
    if (request.rank == lmp->comm->me) {
      own_images.push_back({i, static_cast<int>(positions.size())});
      positions.push_back(image);
    } else {
      sent.push_back(i);
      destinations.push_back(request.rank);
      outgoing.push_back(image);
    }
  };
  for (std::size_t first = 0; first < requests.size(); first += RequestFilter::most) {
    const RequestFilter filter(mine, &requests[first],
                               std::min(RequestFilter::most, requests.size() - first));
    for (int i = 0; i < owned; ++i) {
      const Vec3 fractions = to_fractions * positions[i];
      for (std::uint64_t bits = filter.bits_for(fractions); bits != 0; bits &= bits - 1) {
        const Request &request = requests[first + __builtin_ctzll(bits)];
        if (request.bounds.holds(fractions)) send(i, request);
      }
    }
  }

  if (lmp->comm->nprocs == 1) return;
  route.emplace(std::move(destinations), lmp->world);
  for (const Vec3 &image : route->deliver(outgoing)) {
    received.push_back(static_cast<int>(positions.size()));
    positions.push_back(image);
  }
}

void Halo::renumber(const std::vector<int> &place_of)
{
  for (Copy &copy : own_images) copy = {place_of[copy.from], place_of[copy.to]};
  for (int &place : sent) place = place_of[place];
  for (int &place : received) place = place_of[place];
}

}  // namespace martensite
