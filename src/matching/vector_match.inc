// SPDX-License-Identifier: GPL-2.0-or-later
// Fits the templates to one atom in each lane. Included once for each instruction set.

/// The Lanes of core/structure/match.inc.
struct FloatLanes {
  using Real = FloatVector;
  using Mask = hn::Mask<Floats>;
  using Bits = hn::Vec<Integers>;

  static HWY_INLINE Real set(float value) { return hn::Set(Floats(), value); }
  static HWY_INLINE Real root(Real value) { return hn::Sqrt(value); }
  static HWY_INLINE Real abs(Real value) { return hn::Abs(value); }
  static HWY_INLINE Real min(Real a, Real b) { return hn::Min(a, b); }
  static HWY_INLINE Real max(Real a, Real b) { return hn::Max(a, b); }
  static HWY_INLINE Real with_sign(Real size, Real of) { return hn::CopySignToAbs(size, of); }
  static HWY_INLINE Real select(Mask mask, Real yes, Real no)
  {
    return hn::IfThenElse(mask, yes, no);
  }
  static HWY_INLINE Mask both(Mask a, Mask b) { return hn::And(a, b); }
  static HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Floats(), mask); }
  static HWY_INLINE Bits no_bits() { return hn::Zero(Integers()); }
  static HWY_INLINE Bits with_bit(Bits bits, Real place, Mask mask)
  {
    const Integers tag;
    const Bits bit = hn::Shl(hn::Set(tag, 1), hn::ConvertInRangeTo(tag, place));
    return bits | hn::IfThenElseZero(hn::RebindMask(tag, mask), bit);
  }
  static HWY_INLINE Real count_bits(Bits bits)
  {
    const auto count = hn::PopulationCount(hn::BitCast(hn::RebindToUnsigned<Integers>(), bits));
    return hn::ConvertTo(Floats(), hn::BitCast(Integers(), count));
  }
};

/// For the points of the first lanes, whose other results are in `output`. Few need more than a
/// glance at their bonds, so they go one at a time.
HWY_INLINE void choose_structures(const matching::Fits<FloatLanes> &found,
                                  const Triple<FloatVector> *bonds, const int *points, int count,
                                  const MatchOutput &output)
{
  const Floats tag;
  HWY_ALIGN float members[structure_count][float_lanes], distances[structure_count][float_lanes];
  for (int place = 0; place < structure_count; ++place) {
    hn::Store(found.of[place].members, tag, members[place]);
    hn::Store(found.of[place].distance, tag, distances[place]);
  }
  HWY_ALIGN float stored[bond_count][3][float_lanes];
  for (int j = 0; j < bond_count; ++j) {
    hn::Store(bonds[j].x, tag, stored[j][0]);
    hn::Store(bonds[j].y, tag, stored[j][1]);
    hn::Store(bonds[j].z, tag, stored[j][2]);
  }
  for (int lane = 0; lane < count; ++lane) {
    LocalFits &fits = output.fits[points[lane]];
    Candidate candidates[structure_count];
    for (int place = 0; place < structure_count; ++place)
      candidates[place] = {fits.rmsd[place], static_cast<unsigned>(members[place][lane])};
    const Structure structure = choose_structure(candidates, output.rmsd_limit, [&](int j) {
      return martensite::Triple<float>{stored[j][0][lane], stored[j][1][lane], stored[j][2][lane]};
    });
    output.structures[points[lane]] = structure;
    if (structure != Structure::none) fits.distance = distances[place_of(structure)][lane];
  }
}

/// Takes up to a vector of atoms from the front of the queue.
HWY_NOINLINE void match_queued(const MatchTables &tables, BondQueue &queue,
                               const MatchOutput &output)
{
  const Floats tag;
  const auto take = [&](float *slots) HWY_ATTR {
    const auto front = hn::Load(tag, slots);
    hn::Store(hn::Load(tag, slots + float_lanes), tag, slots);
    return front;
  };
  Triple<FloatVector> bonds[bond_count];
  for (int j = 0; j < bond_count; ++j)
    bonds[j] = {take(queue.bonds[j][0]), take(queue.bonds[j][1]), take(queue.bonds[j][2])};
  matching::Fits<FloatLanes> found = matching::match<FloatLanes>(tables, bonds);

  // Transposed, so that each four floats of a LocalFits are one block.
  static_assert(sizeof(LocalFits) == 16 * sizeof(float));
  HWY_ALIGN float blocks[structure_count + 1][4][float_lanes];
  const auto transpose = [&](int part, FloatVector a, FloatVector b, FloatVector c, FloatVector d)
                             HWY_ATTR {
                               auto four = transposed(tag, a, b, c, d);
                               hn::Store(four.a, tag, blocks[part][0]);
                               hn::Store(four.b, tag, blocks[part][1]);
                               hn::Store(four.c, tag, blocks[part][2]);
                               hn::Store(four.d, tag, blocks[part][3]);
                             };
  for (int place = 0; place < structure_count; ++place) {
    Quat<FloatVector> &q = found.of[place].orientation;
    transpose(place, q.w, q.x, q.y, q.z);
  }
  transpose(structure_count, found.of[0].rmsd, found.of[1].rmsd, found.of[2].rmsd, hn::Zero(tag));

  const int taken = std::min(queue.count, float_lanes);
  for (int lane = 0; lane < taken; ++lane) {
    auto *bytes = reinterpret_cast<char *>(&output.fits[queue.points[lane]]);
    for (std::size_t part = 0; part <= structure_count; ++part)
      std::memcpy(bytes + part * sizeof(Orientation), &blocks[part][lane % 4][lane - lane % 4],
                  sizeof(Orientation));
  }
  choose_structures(found, bonds, queue.points, taken, output);
  std::copy_n(queue.points + float_lanes, float_lanes, queue.points);
  queue.count -= taken;
}

void match_points(const BinView &bins, const int *points, int count, const MatchOutput &output)
{
  const MatchTables &tables = MatchTables::get();
  BondSearch search(bins, output.shells);
  BondQueue queue;
  for (int done = 0; done < count;) {
    done += search.add_batch(points + done, count - done, queue);
    if (queue.count >= float_lanes) match_queued(tables, queue, output);
  }
  if (queue.count > 0) match_queued(tables, queue, output);
}
