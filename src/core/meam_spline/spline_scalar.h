// SPDX-License-Identifier: GPL-2.0-or-later
// meam/spline for one centre at a time: the Kokkos kernel, and per-atom output on the CPU.
#pragma once

#include "core/algebra/linear.h"
#include "core/algebra/triple.h"
#include "core/meam_spline/spline_tables.h"

namespace martensite {

#include "core/meam_spline/spline_centre.inc"

template <class Number> struct ScalarLanes {
  using Real = Number;
  using Scalar = Number;
  struct Row {
    Real a, b, c, d;
  };

  MARTENSITE_INLINE static Real set(double value) { return static_cast<Real>(value); }
  MARTENSITE_INLINE static Real root(Real value) { return std::sqrt(value); }
  MARTENSITE_INLINE static Real one_if_below(Real value, double limit)
  {
    return value < set(limit) ? 1 : 0;
  }
  /// The floor of u, kept from 0 to `last`. A NaN gives 0.
  MARTENSITE_INLINE static Real floor_within(Real u, Real last)
  {
    const Real above_zero = u > 0 ? u : 0;
    return static_cast<Real>(static_cast<int>(above_zero < last ? above_zero : last));
  }
  MARTENSITE_INLINE static Row row(const Scalar *rows, Real index)
  {
    const Scalar *p = rows + 4 * static_cast<std::ptrdiff_t>(static_cast<int>(index));
    return {p[0], p[1], p[2], p[3]};
  }
  MARTENSITE_INLINE static Row piece(const Scalar *pieces, int /*header*/, int /*last*/, Real index)
  {
    return row(pieces, index);
  }
};

/// One atom and its neighbours.
///
/// `Atoms` has x(i, k) in that precision, element(i) and add_force(i, force). The two work arrays
/// have room for every candidate. `Stride` centres interleave theirs, which coalesces the accesses
/// of a GPU's threads.
template <class Number, class Atoms, int Stride> class ScalarCentre {
 public:
  using Real = Number;

  /// Sorts the candidates into near, far and out of range.
  template <class Candidate>
  MARTENSITE_INLINE ScalarCentre(const Atoms &atoms, const SplineTables<Real> &tables, int atom,
                                 int count, const Candidate &candidate, int *indices,
                                 Real *fields) :
      atoms(atoms),
      origin(position(atom)), own_element(static_cast<Real>(atoms.element(atom))), last(count - 1),
      indices(indices), fields(fields)
  {
    // Near ones fill the array from its start and far ones from its end. Writing both places and
    // advancing at most one avoids a branch that no processor predicts.
    for (int c = 0; c < count; ++c) {
      const int j = candidate(c);
      const Triple<Real> apart = separation(j);
      const Real r_squared = inner(apart, apart);
      const int is_near = r_squared < static_cast<Real>(tables.near_squared);
      const int in_range = r_squared < static_cast<Real>(tables.cutoff_squared);
      index(near) = index(last - far) = j;
      near += is_near;
      far += in_range - is_near;
    }
  }

  MARTENSITE_INLINE Real element() const { return own_element; }
  MARTENSITE_INLINE int near_count() const { return near; }
  MARTENSITE_INLINE int far_count() const { return far; }
  MARTENSITE_INLINE int near_atom(int j) const { return index(j); }
  MARTENSITE_INLINE meam_spline::Neighbor<Real> near_neighbor(int j) const
  {
    return view(index(j));
  }
  MARTENSITE_INLINE meam_spline::Neighbor<Real> far_neighbor(int j) const
  {
    return view(index(last - j));
  }
  MARTENSITE_INLINE Real &at(int j, int field) const
  {
    return fields[(static_cast<std::ptrdiff_t>(j) * meam_spline::fields + field) * Stride];
  }
  MARTENSITE_INLINE void push(int j, const Triple<Real> &force) const
  {
    atoms.add_force(index(j), force);
  }

 private:
  MARTENSITE_INLINE int &index(int place) const
  {
    return indices[static_cast<std::ptrdiff_t>(place) * Stride];
  }
  MARTENSITE_INLINE Triple<Real> position(int j) const
  {
    return {atoms.x(j, 0), atoms.x(j, 1), atoms.x(j, 2)};
  }
  MARTENSITE_INLINE Triple<Real> separation(int j) const
  {
    return plus_scaled(position(j), Real{-1}, origin);
  }
  MARTENSITE_INLINE meam_spline::Neighbor<Real> view(int j) const
  {
    return {separation(j), static_cast<Real>(atoms.element(j))};
  }

  const Atoms &atoms;
  Triple<Real> origin;
  Real own_element;
  int last, near = 0, far = 0;
  int *indices;
  Real *fields;
};

/// Calls add(k, share * component k), in LAMMPS's order.
template <class Real, class Add>
MARTENSITE_INLINE void each_component(const meam_spline::Virial<Real> &v, double share,
                                      const Add &add)
{
  add(0, share * v.xx);
  add(1, share * v.yy);
  add(2, share * v.zz);
  add(3, share * v.xy);
  add(4, share * v.xz);
  add(5, share * v.yz);
}

/// Shares out an evaluated centre's virial as the bundled style does: a pair term in halves, and a
/// triplet in thirds. Calls tally(atom, virial, share).
template <class Evaluator, class Real, class Centre, class Tally>
MARTENSITE_HD void share_virial(const Evaluator &evaluate, const SplineTables<Real> &tables,
                                Centre &centre, int atom,
                                const meam_spline::CentreResult<Real> &result, const Tally &tally)
{
  using namespace meam_spline;
  const auto g = evaluate.function(tables.g());
  const Real minus_slope = -result.embedding_slope;
  tally(atom, result.pair_virial, 1.0);

  for (int j = 0; j < centre.near_count(); ++j) {
    const Triple<Real> uj = triple_at(centre, j, direction);
    Virial<Real> radial{}, triplets{};
    radial.add(scaled(centre.at(j, meam_spline::distance), uj),
               scaled(minus_slope * centre.at(j, rho_slope), uj));

    for (int k = 0; k < centre.near_count(); ++k) {
      if (k == j) continue;
      const auto angle = g(evaluate.pair_of(centre.at(j, element), centre.at(k, element)),
                           inner(uj, triple_at(centre, k, direction)));
      const auto add_arm = [&](int arm, int other) {
        const Real f = centre.at(other, f_value);
        const Triple<Real> pull = scaled(f * angle.slope, triple_at(centre, other, direction));
        triplets.add(
            scaled(centre.at(arm, meam_spline::distance), triple_at(centre, arm, direction)),
            scaled(minus_slope, angular_gradient(centre, arm, f * angle.value, pull)));
      };
      add_arm(j, k);
      add_arm(k, j);
    }

    tally(atom, radial, 1.0 / 2);
    tally(centre.near_atom(j), radial, 1.0 / 2);
    tally(atom, triplets, 1.0 / 6);  // it meets each triplet from both arms
    tally(centre.near_atom(j), triplets, 1.0 / 3);
  }
}

}  // namespace martensite
