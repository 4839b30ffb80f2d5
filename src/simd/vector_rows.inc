// SPDX-License-Identifier: GPL-2.0-or-later
// Moves rows of four numbers between memory and vector lanes. Plain loads and a transposition are
// faster than gather instructions on most processors. Included once for each instruction set.

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, widest_vector / 2>;
using Floats = hn::CappedTag<float, widest_vector>;
using Integers = hn::RebindToSigned<Floats>;
using DoubleVector = hn::Vec<Doubles>;
using FloatVector = hn::Vec<Floats>;
constexpr int double_lanes = hn::MaxLanes(Doubles());
constexpr int float_lanes = hn::MaxLanes(Floats());

template <class Vector> struct VectorRow {
  Vector a, b, c, d;
};

/// Four times the index of a row. A list of these saves a shift for each row that it is used on.
enum RowStart : unsigned {};

HWY_INLINE std::size_t start_of(unsigned index)
{
  return std::size_t{4} * index;
}
HWY_INLINE std::size_t start_of(RowStart start)
{
  return start;
}

/// The value that belongs to a row, in an array that has one for each.
template <class T> HWY_INLINE T &value_of(T *values, RowStart start)
{
  using Byte = std::conditional_t<std::is_const_v<T>, const char, char>;
  return *reinterpret_cast<T *>(reinterpret_cast<Byte *>(values) + sizeof(T) / 4 * start);
}
template <class T> HWY_INLINE T &value_of(T *values, unsigned index)
{
  return values[index];
}

/// Fills each 16-byte block of a vector from its own row: block b from row index[b * lanes in a
/// block].
template <class Tag, class T, class Index>
HWY_INLINE hn::Vec<Tag> load_blocks(Tag tag, const T *rows, const Index *index)
{
  if constexpr (hn::MaxLanes(Tag()) * sizeof(T) == 16) {
    return hn::LoadU(tag, rows + start_of(*index));
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_blocks(half, rows, index + hn::MaxLanes(half)),
                       load_blocks(half, rows, index));
  }
}

/// The reverse of load_blocks, adding to memory. Rows may repeat.
template <class Tag, class T, class Index>
HWY_INLINE void add_blocks(Tag tag, hn::Vec<Tag> value, T *rows, const Index *index)
{
  if constexpr (hn::MaxLanes(Tag()) * sizeof(T) == 16) {
    T *block = rows + start_of(*index);
    hn::StoreU(hn::LoadU(tag, block) + value, tag, block);
  } else {
    const hn::Half<Tag> half;
    add_blocks(half, hn::LowerHalf(half, value), rows, index);
    add_blocks(half, hn::UpperHalf(half, value), rows, index + hn::MaxLanes(half));
  }
}

/// Lane l gets row index[l].
template <class Index>
HWY_INLINE VectorRow<DoubleVector> load_rows(const double *rows, const Index *index)
{
  const Doubles tag;
  const auto even_ab = load_blocks(tag, rows, index), odd_ab = load_blocks(tag, rows, index + 1);
  const auto even_cd = load_blocks(tag, rows + 2, index);
  const auto odd_cd = load_blocks(tag, rows + 2, index + 1);
  return {hn::InterleaveLower(tag, even_ab, odd_ab), hn::InterleaveUpper(tag, even_ab, odd_ab),
          hn::InterleaveLower(tag, even_cd, odd_cd), hn::InterleaveUpper(tag, even_cd, odd_cd)};
}

/// Transposes four vectors of floats or integers, within each 16-byte block.
template <class Tag, class Vector>
HWY_INLINE VectorRow<Vector> transposed(Tag tag, Vector r0, Vector r1, Vector r2, Vector r3)
{
  const auto ab02 = hn::InterleaveLower(tag, r0, r2), cd02 = hn::InterleaveUpper(tag, r0, r2);
  const auto ab13 = hn::InterleaveLower(tag, r1, r3), cd13 = hn::InterleaveUpper(tag, r1, r3);
  return {hn::InterleaveLower(tag, ab02, ab13), hn::InterleaveUpper(tag, ab02, ab13),
          hn::InterleaveLower(tag, cd02, cd13), hn::InterleaveUpper(tag, cd02, cd13)};
}

/// load_rows for floats or integers, of which a row is one block.
template <class Tag, class Index>
HWY_INLINE VectorRow<hn::Vec<Tag>> load_narrow_rows(Tag tag, const hn::TFromD<Tag> *rows,
                                                    const Index *index)
{
  const auto r0 = load_blocks(tag, rows, index), r1 = load_blocks(tag, rows, index + 1);
  const auto r2 = load_blocks(tag, rows, index + 2), r3 = load_blocks(tag, rows, index + 3);
  return transposed(tag, r0, r1, r2, r3);
}

template <class Index>
HWY_INLINE VectorRow<FloatVector> load_rows(const float *rows, const Index *index)
{
  return load_narrow_rows(Floats(), rows, index);
}

/// Adds lane l of x, y and z to row index[l].
HWY_INLINE void add_rows(double *rows, const int *index, DoubleVector x, DoubleVector y,
                         DoubleVector z)
{
  const Doubles tag;
  add_blocks(tag, hn::InterleaveLower(tag, x, y), rows, index);
  add_blocks(tag, z, rows + 2, index);
  add_blocks(tag, hn::InterleaveUpper(tag, x, y), rows, index + 1);
  add_blocks(tag, hn::InterleaveUpper(tag, z, z), rows + 2, index + 1);
}

/// Adds lane l of four vectors to row index[l], in their own precision.
template <class Index>
HWY_INLINE void add_rows(double *rows, const Index *index, VectorRow<DoubleVector> row)
{
  const Doubles tag;
  add_blocks(tag, hn::InterleaveLower(tag, row.a, row.b), rows, index);
  add_blocks(tag, hn::InterleaveLower(tag, row.c, row.d), rows + 2, index);
  add_blocks(tag, hn::InterleaveUpper(tag, row.a, row.b), rows, index + 1);
  add_blocks(tag, hn::InterleaveUpper(tag, row.c, row.d), rows + 2, index + 1);
}

template <class Index>
HWY_INLINE void add_rows(float *rows, const Index *index, VectorRow<FloatVector> row)
{
  const Floats tag;
  auto four = transposed(tag, row.a, row.b, row.c, row.d);
  add_blocks(tag, four.a, rows, index);
  add_blocks(tag, four.b, rows, index + 1);
  add_blocks(tag, four.c, rows, index + 2);
  add_blocks(tag, four.d, rows, index + 3);
}

/// Stores lane l of four vectors as row l.
template <class Tag, class T> HWY_INLINE void store_blocks(Tag tag, hn::Vec<Tag> value, T *rows)
{
  if constexpr (hn::MaxLanes(Tag()) * sizeof(T) == 16) {
    hn::StoreU(value, tag, rows);
  } else {
    const hn::Half<Tag> half;
    store_blocks(half, hn::LowerHalf(half, value), rows);
    store_blocks(half, hn::UpperHalf(half, value), rows + 4 * hn::MaxLanes(half));
  }
}

HWY_INLINE void store_rows(double *rows, VectorRow<DoubleVector> row)
{
  const Doubles tag;
  store_blocks(tag, hn::InterleaveLower(tag, row.a, row.b), rows);
  store_blocks(tag, hn::InterleaveLower(tag, row.c, row.d), rows + 2);
  store_blocks(tag, hn::InterleaveUpper(tag, row.a, row.b), rows + 4);
  store_blocks(tag, hn::InterleaveUpper(tag, row.c, row.d), rows + 6);
}

HWY_INLINE void store_rows(float *rows, VectorRow<FloatVector> row)
{
  const Floats tag;
  auto four = transposed(tag, row.a, row.b, row.c, row.d);
  store_blocks(tag, four.a, rows);
  store_blocks(tag, four.b, rows + 4);
  store_blocks(tag, four.c, rows + 8);
  store_blocks(tag, four.d, rows + 12);
}

/// Lane l gets values[index[l]].
template <class Tag, class Index>
HWY_INLINE hn::Vec<Tag> load_each(Tag tag, const hn::TFromD<Tag> *values, const Index *index)
{
  if constexpr (hn::MaxLanes(Tag()) * sizeof(hn::TFromD<Tag>) > 16) {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_each(half, values, index + hn::MaxLanes(half)),
                       load_each(half, values, index));
  } else if constexpr (hn::MaxLanes(Tag()) == 2) {
    return hn::Dup128VecFromValues(tag, value_of(values, index[0]), value_of(values, index[1]));
  } else {
    return hn::Dup128VecFromValues(tag, value_of(values, index[0]), value_of(values, index[1]),
                                   value_of(values, index[2]), value_of(values, index[3]));
  }
}

/// Reads a vector's indices before any row is stored, for processors that let no load pass a store
/// whose address is unknown.
template <int lanes, class Index> HWY_INLINE auto in_registers(const Index *index)
{
  std::array<std::conditional_t<std::is_enum_v<Index>, Index, unsigned>, lanes> copy;
  HWY_UNROLL(16)
  for (int lane = 0; lane < lanes; ++lane) copy[lane] = index[lane];
  return copy;
}

template <class Tag> HWY_INLINE hn::Vec<Tag> load_as_doubles(Tag tag, const double *values)
{
  return hn::LoadU(tag, values);
}
template <class Tag> HWY_INLINE hn::Vec<Tag> load_as_doubles(Tag tag, const float *values)
{
  return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<float, Tag>(), values));
}

template <class Vector> HWY_INLINE void store_doubles(Vector doubles, double *values)
{
  hn::StoreU(doubles, hn::DFromV<Vector>(), values);
}
template <class Vector> HWY_INLINE void store_doubles(Vector doubles, float *values)
{
  const hn::Rebind<float, hn::DFromV<Vector>> floats;
  hn::StoreU(hn::DemoteTo(floats, doubles), floats, values);
}

HWY_INLINE FloatVector as_floats(DoubleVector lower, DoubleVector upper)
{
  const hn::Half<Floats> half;
  return hn::Combine(Floats(), hn::DemoteTo(half, upper), hn::DemoteTo(half, lower));
}

HWY_INLINE void add_rows(double *rows, const int *index, FloatVector x, FloatVector y,
                         FloatVector z)
{
  // Transposed while they are floats, so that a row takes one addition. Its spare gets y.
  const Floats tag;
  auto four = transposed(tag, x, y, z, y);
  HWY_ALIGN float blocks[4][float_lanes];
  hn::Store(four.a, tag, blocks[0]);
  hn::Store(four.b, tag, blocks[1]);
  hn::Store(four.c, tag, blocks[2]);
  hn::Store(four.d, tag, blocks[3]);

  const hn::CappedTag<double, 4> wide;
  for (int lane = 0; lane < float_lanes; ++lane) {
    double *row = rows + std::size_t{4} * static_cast<unsigned>(index[lane]);
    const float *terms = &blocks[lane % 4][lane - lane % 4];
    for (std::size_t k = 0; k < 4; k += hn::MaxLanes(wide))
      hn::StoreU(hn::LoadU(wide, row + k) + load_as_doubles(wide, terms + k), wide, row + k);
  }
}

/// Appends the lanes that `keep` selects, and may write a whole vector.
HWY_INLINE int append_lanes(hn::Vec<Integers> values, hn::Mask<Floats> keep, int *end)
{
  // Not CompressStore: AMD's AVX-512 is very slow to compress into memory.
  const Integers tag;
  hn::StoreU(hn::Compress(values, hn::RebindMask(tag, keep)), tag, end);
  return static_cast<int>(hn::CountTrue(Floats(), keep));
}
