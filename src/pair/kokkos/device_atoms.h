// SPDX-License-Identifier: GPL-2.0-or-later
// Owned and ghost atoms and their neighbours, in the form that a GPU's kernels read.
#pragma once

#include "core/algebra/triple.h"
#include "host/kokkos/kokkos_types.h"

#include <cstdint>

namespace martensite::device {

template <class Real> struct PackedAtom;

/// Multiples of a small unit, which wrap around. The difference of two is exact anywhere in the
/// box.
template <> struct alignas(16) PackedAtom<float> {
  /// The integers span at least 16 times the reach of the lists. For a reach of 8, the unit is an
  /// eighth of the rounding of a float near 4.
  static double unit_for(double reach) { return std::ldexp(1.0, std::ilogb(reach) + 5 - 32); }

  MARTENSITE_INLINE static std::uint32_t packed(double x, double per_unit)
  {
    return static_cast<std::uint32_t>(static_cast<std::int64_t>(std::rint(x * per_unit)));
  }
  MARTENSITE_INLINE static float between(std::uint32_t from, std::uint32_t to, float unit)
  {
    return static_cast<float>(static_cast<std::int32_t>(to - from)) * unit;
  }

  std::uint32_t x, y, z;
  int species;
};

template <> struct alignas(16) PackedAtom<double> {
  static double unit_for(double /*reach*/) { return 1.0; }

  MARTENSITE_INLINE static double packed(double x, double /*per_unit*/) { return x; }
  MARTENSITE_INLINE static double between(double from, double to, double /*unit*/)
  {
    return to - from;
  }

  double x, y, z;
  int species;
};

template <class Real> struct Atoms {
  using Atom = PackedAtom<Real>;

  [[nodiscard]] MARTENSITE_INLINE Triple<Real> separation(const Atom &from, const Atom &to) const
  {
    return {Atom::between(from.x, to.x, unit), Atom::between(from.y, to.y, unit),
            Atom::between(from.z, to.z, unit)};
  }
  /// Place c of an atom's list, with LAMMPS's bits for special bonds.
  [[nodiscard]] MARTENSITE_INLINE int &entry(int atom, int c) const
  {
    return entries[atom * per_atom + c * per_place];
  }
  [[nodiscard]] MARTENSITE_INLINE int neighbor(int atom, int c) const
  {
    return entry(atom, c) & NEIGHMASK;
  }

  const Atom *packed;
  Real unit;
  /// The row that takes an atom's force: its own, or that of the atom whose image it is.
  const int *rows;

  // LAMMPS's full list.
  const int *centres, *counts;
  int *entries;
  std::size_t per_atom, per_place;
  int centre_count;
  int width;  ///< no atom's list is longer
};

/// Packs the atoms, and clears the sums that the next kernel adds to.
template <class Device, class Real> struct PackAtoms {
  using Atom = PackedAtom<Real>;

  PositionView<Device> x;
  typename Views<Device>::t_int_1d type;
  const int *species_of_type;
  double per_unit;
  Atom *packed;
  double *sums;
  int sums_per_atom;

  KOKKOS_FUNCTION void operator()(int i) const
  {
    packed[i] = {Atom::packed(x(i, 0), per_unit), Atom::packed(x(i, 1), per_unit),
                 Atom::packed(x(i, 2), per_unit), species_of_type[type(i)]};
    for (int k = 0; k < sums_per_atom; ++k)
      sums[static_cast<std::size_t>(i) * sums_per_atom + k] = 0;
  }
};

}  // namespace martensite::device
