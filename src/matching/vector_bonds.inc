// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the nearest neighbours of a batch: atoms that follow each other in a row of cells, one in
// each lane. They share a list of candidates. Included once for each instruction set.

/// A key is a squared distance whose lowest bits are replaced by the candidate's number.
constexpr int most_candidates = 1 << 12;
/// In reaches. Candidates are then near enough to the first atom for exact floats.
constexpr double longest_batch = 6.0;

/// The atom's own key, and then those of its neighbours, in ascending order.
struct Keys {
  FloatVector of[bond_count + 1];
};

/// Bonds wait here until they fill a vector.
struct BondQueue {
  int count = 0;
  int points[2 * float_lanes] = {};
  HWY_ALIGN float bonds[bond_count][3][2 * float_lanes] = {};
};

class BondSearch {
 public:
  BondSearch(const BinView &bins, Shell *shells) : bins(bins), shells(shells) {}

  /// Queues the bonds of the first of these points and of some that follow. Returns how many.
  int add_batch(const int *points, int available, BondQueue &queue)
  {
    int size = batch_size(points, available);
    // Only atoms that are piled up have too many candidates, and they then come one at a time.
    if (!search(points, size, queue)) search(points, size = 1, queue);
    std::copy_n(points, size, queue.points + queue.count);
    queue.count += size;
    return size;
  }

 private:
  [[nodiscard]] int batch_size(const int *points, int available) const
  {
    const Vec3 &first = bins.points[points[0]];
    const double y = std::floor(first[1]), z = std::floor(first[2]);
    int size = 1;
    for (; size < std::min(available, float_lanes); ++size) {
      const Vec3 &next = bins.points[points[size]];
      if (std::abs(next[0] - first[0]) > longest_batch || std::floor(next[1]) != y ||
          std::floor(next[2]) != z)
        break;
    }
    return size;
  }

  /// False if there are too many candidates.
  bool search(const int *points, int size, BondQueue &queue)
  {
    take_centres(points, size);
    bool complete = list_candidates(1.0F);
    Keys keys = nearest_keys();
    const auto too_few = keys.of[enough_bonds] >= hn::Set(Floats(), 1.0F);
    store_bonds(keys, 1.0F, hn::Not(too_few), points, size, queue);
    if (!hn::AllFalse(Floats(), too_few)) {
      complete = list_candidates(far_reach) && complete;
      store_bonds(nearest_keys(), far_reach, too_few, points, size, queue);
    }
    return complete;
  }

  /// Spare lanes repeat the last atom.
  void take_centres(const int *points, int size)
  {
    origin = low = high = bins.points[points[0]];
    for (int lane = 0; lane < float_lanes; ++lane) {
      const Vec3 &point = bins.points[points[std::min(lane, size - 1)]];
      for (int k = 0; k < 3; ++k) {
        centres[k][lane] = static_cast<float>(point[k] - origin[k]);
        low[k] = std::min(low[k], point[k]);
        high[k] = std::max(high[k], point[k]);
      }
    }
  }

  /// Those within `reach` of the box around the batch. False if there are too many.
  HWY_NOINLINE bool list_candidates(float reach)
  {
    const hn::FixedTag<float, 4> row;
    const hn::FixedTag<double, 2> pair;
    const hn::Half<decltype(row)> half;
    const auto relative = [&](const Vec3 &point) HWY_ATTR {
      const auto xy = hn::LoadU(pair, point.v) - hn::LoadU(pair, origin.v);
      const auto z = hn::LoadN(pair, point.v + 2, 1) - hn::LoadN(pair, origin.v + 2, 1);
      return hn::Combine(row, hn::DemoteTo(half, z), hn::DemoteTo(half, xy));
    };
    const auto from = relative(low), to = relative(high);
    const Vec3 margin{{reach, reach, reach}};
    int count = 0;
    bins.each_run(low - margin, high + margin, [&](int first, int end) HWY_ATTR {
      int place = count;
      for (int other = first; other < end && place < most_candidates; ++other) {
        const auto position = relative(bins.points[other]);
        const auto outside = position - hn::Min(hn::Max(position, from), to);
        hn::Store(position, row, candidates[place]);
        std::memcpy(&candidates[place][3], &other, sizeof other);
        // The margin keeps a candidate that rounding would leave out of one batch and not another.
        place += hn::ReduceSum(row, outside * outside) < 1.001F * reach * reach ? 1 : 0;
      }
      count = place;
    });
    candidate_count = count;
    return count < most_candidates;
  }

  [[nodiscard]] HWY_NOINLINE Keys nearest_keys() const
  {
    const Floats floats;
    const Integers integers;
    const auto x = hn::Load(floats, centres[0]), y = hn::Load(floats, centres[1]),
               z = hn::Load(floats, centres[2]);
    const auto distance_bits = hn::Set(integers, ~(most_candidates - 1));
    Keys keys;
    for (FloatVector &key : keys.of) key = hn::Set(floats, missing_bond);
    auto number = hn::Zero(integers);
    for (int c = 0; c < candidate_count; ++c, number = number + hn::Set(integers, 1)) {
      const auto dx = hn::Set(floats, candidates[c][0]) - x;
      const auto dy = hn::Set(floats, candidates[c][1]) - y;
      const auto dz = hn::Set(floats, candidates[c][2]) - z;
      // The atom's own key must not be subnormal, which some processors are slow at.
      const auto squared =
          hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, hn::MulAdd(dz, dz, hn::Set(floats, 1e-30F))));
      const auto key =
          hn::BitCast(floats, hn::OrAnd(number, hn::BitCast(integers, squared), distance_bits));
      HWY_UNROLL(bond_count)
      for (int j = bond_count; j > 0; --j)
        keys.of[j] = hn::Min(keys.of[j], hn::Max(keys.of[j - 1], key));
      keys.of[0] = hn::Min(keys.of[0], key);
    }
    return keys;
  }

  /// Writes the bonds and the shells of the chosen lanes.
  HWY_NOINLINE void store_bonds(const Keys &keys, float reach, hn::Mask<Floats> chosen,
                                const int *points, int size, BondQueue &queue) const
  {
    const Floats floats;
    const Integers integers;
    HWY_ALIGN int numbers[float_lanes], neighbors[bond_count][float_lanes];
    for (int j = 0; j < bond_count; ++j) {
      const auto found = keys.of[j + 1] < hn::Set(floats, reach * reach);
      hn::Store(hn::BitCast(integers, keys.of[j + 1]) & hn::Set(integers, most_candidates - 1),
                integers, numbers);
      // Reloading the numbers is faster than the lane extractions that a compiler would choose.
      asm("" : "+m"(numbers));
      auto row = load_rows(candidates[0], numbers);
      const FloatVector components[3] = {row.a, row.b, row.c};
      for (int k = 0; k < 3; ++k) {
        float *slots = queue.bonds[j][k] + queue.count;
        const auto bond = hn::IfThenElse(found, components[k] - hn::Load(floats, centres[k]),
                                         hn::Set(floats, missing_bond));
        hn::StoreU(hn::IfThenElse(chosen, bond, hn::LoadU(floats, slots)), floats, slots);
      }
      hn::Store(hn::IfThenElse(hn::RebindMask(integers, found), hn::BitCast(integers, row.d),
                               hn::Set(integers, bins.count)),
                integers, neighbors[j]);
    }
    hn::Store(hn::VecFromMask(integers, hn::RebindMask(integers, chosen)), integers, numbers);
    for (int lane = 0; lane < size; ++lane) {
      if (numbers[lane] == 0) continue;
      Shell &shell = shells[points[lane]];
      for (int j = 0; j < shell_size; ++j) shell.points[j] = neighbors[j][lane];
    }
  }

  const BinView bins;
  Shell *const shells;
  Vec3 origin, low, high;
  HWY_ALIGN float centres[3][float_lanes] = {};
  /// The position from the origin, and the bits of the point's number.
  HWY_ALIGN float candidates[most_candidates][4] = {};
  int candidate_count = 0;
};
