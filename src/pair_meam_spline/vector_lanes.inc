// SPDX-License-Identifier: GPL-2.0-or-later
// The Lanes of core/meam/meam_site.inc, with one site in each. Included once for each instruction
// set.

template <class Number> struct VectorLanes {
  using Scalar = Number;
  using Tag = std::conditional_t<std::is_same_v<Scalar, double>, Doubles, Floats>;
  using Real = hn::Vec<Tag>;
  using Row = VectorRow<Real>;
  static constexpr int count = hn::MaxLanes(Tag());

  static HWY_INLINE Real set(double value) { return hn::Set(Tag(), static_cast<Scalar>(value)); }
  static HWY_INLINE Real root(Real value) { return hn::Sqrt(value); }
  static HWY_INLINE Real one_if_below(Real value, double limit)
  {
    return hn::IfThenElseZero(value < set(limit), set(1.0));
  }
  static HWY_INLINE Real floor_within(Real u, Real last)
  {
    // Max returns its second argument for a NaN, which keeps the lookup inside the table.
    return hn::Floor(hn::Min(hn::Max(u, set(0.0)), last));
  }
  static HWY_INLINE Row row(const Scalar *rows, Real index)
  {
    const hn::Rebind<int, Tag> integers;
    HWY_ALIGN int place[count];
    if constexpr (std::is_same_v<Scalar, double>)
      hn::Store(hn::DemoteInRangeTo(integers, index), integers, place);
    else
      hn::Store(hn::ConvertInRangeTo(integers, index), integers, place);
    // Reloading the indices is faster than the lane extractions that a compiler would choose.
    asm("" : "+m"(place));
    return load_rows(rows, place);
  }

  /// A short spline is looked up inside the registers.
  HWY_INLINE Row piece(const Scalar *pieces, int header, int last_piece, Real index) const
  {
    // With four lanes or fewer, two vectors hold too little to be worth the test.
    constexpr int most = count > 4 ? 2 * count : count;
    if (last_piece >= most) return row(pieces, index);

    const Tag tag;
    // Adding this power of 2 leaves the integer in the low bits.
    constexpr double shift = std::is_same_v<Scalar, double> ? 0x1p52 : 0x1p23;
    const hn::RebindToUnsigned<Tag> bits;
    const auto place = hn::BitCast(bits, index + set(shift));
    const Scalar *runs = compact + std::size_t{4} * header * compact_pieces;
    const auto each = [runs](const auto &look_up) HWY_ATTR -> Row {
      return {look_up(runs), look_up(runs + compact_pieces), look_up(runs + 2 * compact_pieces),
              look_up(runs + 3 * compact_pieces)};
    };
    if (last_piece < count) {
      const auto which = hn::IndicesFromVec(tag, hn::And(place, hn::Set(bits, count - 1)));
      return each([&](const Scalar *run)
                      HWY_ATTR { return hn::TableLookupLanes(hn::LoadU(tag, run), which); });
    }
    const auto which = hn::IndicesFromVec(tag, hn::And(place, hn::Set(bits, most - 1)));
    return each([&](const Scalar *run) HWY_ATTR {
      return hn::TwoTablesLookupLanes(tag, hn::LoadU(tag, run), hn::LoadU(tag, run + count), which);
    });
  }

  const Scalar *compact;
};

/// The sites' positions. A separation from them is a difference of doubles in either precision.
template <class Scalar> struct Centres;

template <> struct Centres<double> {
  HWY_INLINE Centres(const double *positions, const int *slots) : row(load_rows(positions, slots))
  {
  }

  [[nodiscard]] HWY_INLINE DoubleVector element() const { return row.d; }
  HWY_INLINE meam::Neighbor<DoubleVector> view(const double *positions, const int *slots) const
  {
    auto other = load_rows(positions, slots);
    return {{other.a - row.a, other.b - row.b, other.c - row.c}, other.d};
  }

  VectorRow<DoubleVector> row;
};

template <> struct Centres<float> {
  HWY_INLINE Centres(const double *positions, const int *slots) :
      lower(positions, slots), upper(positions, slots + double_lanes)
  {
  }

  [[nodiscard]] HWY_INLINE FloatVector element() const
  {
    return as_floats(lower.element(), upper.element());
  }
  HWY_INLINE meam::Neighbor<FloatVector> view(const double *positions, const int *slots) const
  {
    auto [a, first] = lower.view(positions, slots);
    auto [b, second] = upper.view(positions, slots + double_lanes);
    return {{as_floats(a.x, b.x), as_floats(a.y, b.y), as_floats(a.z, b.z)},
            as_floats(first, second)};
  }

  Centres<double> lower, upper;
};

HWY_INLINE DoubleVector as_summand(DoubleVector terms)
{
  return terms;
}
HWY_INLINE DoubleVector as_summand(FloatVector terms)
{
  return hn::PromoteLowerTo(Doubles(), terms) + hn::PromoteUpperTo(Doubles(), terms);
}
