// SPDX-License-Identifier: GPL-2.0-or-later
// Lookups, sums and powers in vectors. Included once for each instruction set.

/// Adding this power of 2 leaves a small whole number in the low bits. Half as much again keeps
/// that so for a negative one.
template <class Scalar>
constexpr double integer_shift = std::is_same_v<Scalar, double> ? 0x1.8p52 : 0x1.8p23;

/// Gives each lane its own entry of short tables, inside the registers if they fit.
template <class Scalar> class Lookup {
 public:
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  using Tag = typename Lanes::Tag;

  /// `places` are whole numbers below `length`. A table must have room for two vectors.
  HWY_INLINE Lookup(Real places, int length) :
      length(length),
      index(hn::And(hn::BitCast(Index(), places + Lanes::set(integer_shift<Scalar>)),
                    hn::Set(Index(), 0xFFFFF)))
  {
  }

  HWY_INLINE Real operator()(const Scalar *table) const
  {
    const Tag tag;
    if (HWY_LIKELY(length <= Lanes::count)) return in_one_register(table);
    if (length <= 2 * Lanes::count)
      return hn::TwoTablesLookupLanes(tag, hn::LoadU(tag, table),
                                      hn::LoadU(tag, table + Lanes::count),
                                      hn::IndicesFromVec(tag, index));
    return hn::GatherIndex(tag, table, index);
  }

  /// Calls loop(look_up) with the fastest form of the above, so that the loop has no choice in it.
  template <class Loop> HWY_INLINE void with_fastest(const Loop &loop) const
  {
    if (length == 1)
      loop([](const Scalar *table) HWY_ATTR { return hn::Set(Tag(), *table); });
    else if (length <= Lanes::count)
      loop([this](const Scalar *table) HWY_ATTR { return in_one_register(table); });
    else
      loop(*this);
  }

 private:
  using Index = hn::RebindToSigned<Tag>;

  HWY_INLINE Real in_one_register(const Scalar *table) const
  {
    return hn::TableLookupLanes(hn::LoadU(Tag(), table), hn::IndicesFromVec(Tag(), index));
  }

  int length;
  hn::Vec<Index> index;
};

/// Replaces each x by 2^x, to the precision of its type. Taking several in step hides the wait for
/// each product.
template <class Scalar, class Real, int count> HWY_INLINE void raise_two_to(Real (&x)[count])
{
  using Lanes = VectorLanes<Scalar>;
  constexpr bool is_double = std::is_same_v<Scalar, double>;
  constexpr int degree = is_double ? 12 : 6;
  static constexpr auto taylor = [] {
    std::array<double, degree + 1> terms{1.0};
    for (int n = 1; n <= degree; ++n) terms[n] = terms[n - 1] * M_LN2 / n;
    return terms;
  }();

  const Real limit = Lanes::set(largest_exponent<Scalar>),
             shift = Lanes::set(integer_shift<Scalar>);
  Real shifted[count], sums[count];
  for (int k = 0; k < count; ++k) {
    x[k] = hn::Min(hn::Max(x[k], hn::Neg(limit)), limit);
    shifted[k] = x[k] + shift;
    sums[k] = Lanes::set(taylor[degree]);
  }
  for (int k = 0; k < count; ++k) x[k] -= shifted[k] - shift;
  HWY_UNROLL(12)
  for (int n = degree - 1; n >= 0; --n) {
    for (int k = 0; k < count; ++k) sums[k] = hn::MulAdd(sums[k], x[k], Lanes::set(taylor[n]));
  }

  const hn::RebindToUnsigned<typename Lanes::Tag> bits;
  constexpr int mantissa = is_double ? 52 : 23;
  for (int k = 0; k < count; ++k)
    x[k] = hn::BitCast(typename Lanes::Tag(),
                       hn::BitCast(bits, sums[k]) +
                           hn::ShiftLeft<mantissa>(hn::BitCast(bits, shifted[k])));
}

/// Adds the 16-byte blocks of a vector to one such block in memory.
template <class Tag> HWY_INLINE void add_folded(Tag tag, hn::Vec<Tag> blocks, hn::TFromD<Tag> *sums)
{
  if constexpr (hn::MaxLanes(Tag()) * sizeof(hn::TFromD<Tag>) == 16) {
    hn::StoreU(hn::LoadU(tag, sums) + blocks, tag, sums);
  } else {
    const hn::Half<Tag> half;
    add_folded(half, hn::LowerHalf(half, blocks) + hn::UpperHalf(half, blocks), sums);
  }
}

template <class Tag> HWY_INLINE hn::Vec<Tag> paired_sums(Tag tag, hn::Vec<Tag> a, hn::Vec<Tag> b)
{
  return hn::InterleaveLower(tag, a, b) + hn::InterleaveUpper(tag, a, b);
}

/// Adds the sums over the lanes of four vectors to four numbers.
HWY_INLINE void add_sums(double *sums, DoubleVector a, DoubleVector b, DoubleVector c,
                         DoubleVector d)
{
  add_folded(Doubles(), paired_sums(Doubles(), a, b), sums);
  add_folded(Doubles(), paired_sums(Doubles(), c, d), sums + 2);
}

HWY_INLINE void add_sums(float *sums, FloatVector a, FloatVector b, FloatVector c, FloatVector d)
{
  const Floats tag;
  add_folded(tag, paired_sums(tag, paired_sums(tag, a, c), paired_sums(tag, b, d)), sums);
}

/// Memory for vectors that only grows, and keeps nothing when it does.
template <class T> class Scratch {
 public:
  HWY_INLINE void reserve(std::size_t count)
  {
    if (HWY_LIKELY(count <= capacity)) return;
    capacity = 2 * count;
    bytes.assign(capacity * sizeof(T), 0);
    items = reinterpret_cast<T *>(bytes.data());
  }
  HWY_INLINE T &operator[](std::ptrdiff_t n) const { return items[n]; }
  [[nodiscard]] HWY_INLINE T *data() const { return items; }

 private:
  T *items = nullptr;
  std::size_t capacity = 0;
  hwy::AlignedVector<unsigned char> bytes;
};
