// SPDX-License-Identifier: GPL-2.0-or-later
// Vectors of doubles or of floats, with the interface of ScalarLanes. Included once for each
// instruction set.

template <class Number> struct VectorLanes {
  using Scalar = Number;
  using Tag = std::conditional_t<std::is_same_v<Scalar, double>, Doubles, Floats>;
  using Real = hn::Vec<Tag>;
  using Row = VectorRow<Real>;
  static constexpr int count = hn::MaxLanes(Tag());

  static HWY_INLINE Real set(double value) { return hn::Set(Tag(), static_cast<Scalar>(value)); }
  static HWY_INLINE Real root(Real value) { return hn::Sqrt(value); }
  static HWY_INLINE Real least(Real a, Real b) { return hn::Min(a, b); }
  static HWY_INLINE Real most(Real a, Real b) { return hn::Max(a, b); }
  static HWY_INLINE Real or_zero(hn::Mask<Tag> holds, Real value)
  {
    return hn::IfThenElseZero(holds, value);
  }
  static HWY_INLINE Real one_if_below(Real value, double limit)
  {
    return or_zero(value < set(limit), set(1.0));
  }
  static HWY_INLINE Real floor_within(Real u, Real last)
  {
    // Max returns its second argument for a NaN, which keeps the lookup inside the table.
    return hn::Floor(hn::Min(hn::Max(u, set(0.0)), last));
  }
  /// Of whole numbers.
  static HWY_INLINE void store_indices(Real index, int *places)
  {
    const hn::Rebind<int, Tag> integers;
    if constexpr (std::is_same_v<Scalar, double>)
      hn::StoreU(hn::DemoteInRangeTo(integers, index), integers, places);
    else
      hn::StoreU(hn::ConvertInRangeTo(integers, index), integers, places);
  }
  static HWY_INLINE Row row(const Scalar *rows, Real index)
  {
    HWY_ALIGN int place[count];
    store_indices(index, place);
    // Reloading the indices is faster than the lane extractions that a compiler would choose.
    asm("" : "+m"(place));
    return load_rows(rows, place);
  }
};

/// The centres' positions. A separation from them is a difference of doubles in either precision.
template <class Scalar> struct Origins;

template <> struct Origins<double> {
  HWY_INLINE Origins(const double *positions, const int *slots) : row(load_rows(positions, slots))
  {
  }

  /// One centre in every lane.
  HWY_INLINE explicit Origins(const double *centre) :
      row{hn::Set(Doubles(), centre[0]), hn::Set(Doubles(), centre[1]),
          hn::Set(Doubles(), centre[2]), hn::Set(Doubles(), centre[3])}
  {
  }

  [[nodiscard]] HWY_INLINE DoubleVector element() const { return row.d; }
  /// The separations x, y and z of these slots, and their elements.
  HWY_INLINE VectorRow<DoubleVector> view(const double *positions, const int *slots) const
  {
    auto other = load_rows(positions, slots);
    return {other.a - row.a, other.b - row.b, other.c - row.c, other.d};
  }

  VectorRow<DoubleVector> row;
};

template <> struct Origins<float> {
  HWY_INLINE Origins(const double *positions, const int *slots) :
      lower(positions, slots), upper(positions, slots + double_lanes)
  {
  }

  [[nodiscard]] HWY_INLINE FloatVector element() const
  {
    return as_floats(lower.element(), upper.element());
  }
  HWY_INLINE VectorRow<FloatVector> view(const double *positions, const int *slots) const
  {
    auto first = lower.view(positions, slots), second = upper.view(positions, slots + double_lanes);
    return {as_floats(first.a, second.a), as_floats(first.b, second.b),
            as_floats(first.c, second.c), as_floats(first.d, second.d)};
  }

  Origins<double> lower, upper;
};

HWY_INLINE DoubleVector as_summand(DoubleVector terms)
{
  return terms;
}
HWY_INLINE DoubleVector as_summand(FloatVector terms)
{
  return hn::PromoteLowerTo(Doubles(), terms) + hn::PromoteUpperTo(Doubles(), terms);
}
