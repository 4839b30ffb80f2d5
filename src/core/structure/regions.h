// SPDX-License-Identifier: GPL-2.0-or-later
// Sums over the atoms of a region of one crystal, and the rules by which two regions are one
// crystallite. Terms are rounded so that their sums are exact, whatever their order.
#pragma once

#include "core/structure/templates.h"

namespace martensite {

/// To a multiple of 2^-bits, for a value below 2^(51 - bits).
template <int bits> double rounded_term(double value)
{
  constexpr double shift = 0x1.8p52 / (std::int64_t{1} << bits);
  return (value + shift) - shift;
}

template <int bits> Vec3 rounded_term(const Vec3 &v)
{
  return {{rounded_term<bits>(v[0]), rounded_term<bits>(v[1]), rounded_term<bits>(v[2])}};
}

template <int bits> Mat3 rounded_term(const Mat3 &a)
{
  return {{rounded_term<bits>(a[0]), rounded_term<bits>(a[1]), rounded_term<bits>(a[2])}};
}

/// The orientations must be near each other, and not only equivalent to ones that are.
struct OrientationSum {
  double atoms = 0.0, w = 0.0;
  Vec3 axis;

  OrientationSum() = default;
  explicit OrientationSum(const Orientation &q, double count = 1.0) :
      atoms(count), w(rounded_term<20>(count * q.w)),
      axis(rounded_term<20>(count * Vec3{{q.x, q.y, q.z}}))
  {
  }
  void add(const OrientationSum &other)
  {
    atoms += other.atoms;
    w += other.w;
    axis += other.axis;
  }
  [[nodiscard]] Orientation mean() const;
};

/// The rotation in the box from one orientation to another near it: its axis, times its angle.
inline Vec3 turn_between(const Orientation &from, const Orientation &to)
{
  const Orientation turn = product(to, reversed(from));
  return {{2.0 * turn.x, 2.0 * turn.y, 2.0 * turn.z}};
}

/// For the least-squares fit of how the lattice turns from place to place within patches.
struct BendSums {
  Mat3 turn_by_place, place_by_place;

  void add(const BendSums &other)
  {
    turn_by_place += other.turn_by_place;
    place_by_place += other.place_by_place;
  }
  /// The turn that is expected over this step.
  [[nodiscard]] Vec3 turn_over(const Vec3 &step) const;
};

/// A patch is a connected part of one crystal within one block of space. The terms are each atom's
/// place and turn from one of them.
struct PatchSums {
  double atoms = 0.0;
  Vec3 place, turn;
  BendSums products;

  void add_atom(const Vec3 &its_place, const Vec3 &its_turn)
  {
    const Vec3 x = rounded_term<8>(its_place), t = rounded_term<20>(its_turn);
    add({1.0, x, t, {outer(t, x), outer(x, x)}});
  }
  void add(const PatchSums &other)
  {
    atoms += other.atoms;
    place += other.place;
    turn += other.turn;
    products.add(other.products);
  }
  /// `origin` is the orientation that the turns are from.
  [[nodiscard]] Orientation mean_orientation(const Orientation &origin) const;
  /// About the means.
  [[nodiscard]] BendSums bend() const;
};

/// The largest misorientation, in degrees, at which a region of so many atoms is part of a larger
/// one. Heat and the strain near a defect turn a small region further than a large one.
double merging_angle(double atoms);

/// Sums over the bonds between two regions, from the patch at one end to the patch at the other.
struct SeamSums {
  double bonds = 0.0;
  Vec3 step, turn;

  void add(const SeamSums &other)
  {
    bonds += other.bonds;
    step += other.step;
    turn += other.turn;
  }
  /// Whether the lattice turns across the seam as it does within both regions. They are then parts
  /// of a bent crystal. At a boundary it turns all at once.
  [[nodiscard]] bool continues(const BendSums &first, const BendSums &second) const;
};

}  // namespace martensite
