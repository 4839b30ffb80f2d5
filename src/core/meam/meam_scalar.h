// SPDX-License-Identifier: GPL-2.0-or-later
// meam/spline for one site at a time: the Kokkos kernel, and per-atom output on the CPU.
#pragma once

#include "core/algebra/linear.h"
#include "core/meam/meam_tables.h"

namespace martensite {

#include "core/meam/meam_site.inc"

struct ScalarLanes {
  using Real = double;
  struct Row {
    double a, b, c, d;
  };

  MARTENSITE_INLINE static double set(double value) { return value; }
  MARTENSITE_INLINE static double root(double value) { return sqrt(value); }
  MARTENSITE_INLINE static double one_if_below(double value, double limit)
  {
    return value < limit ? 1.0 : 0.0;
  }
  /// The floor of u, kept from 0 to `last`. A NaN gives 0.
  MARTENSITE_INLINE static double floor_within(double u, double last)
  {
    const double above_zero = u > 0.0 ? u : 0.0;
    return static_cast<int>(above_zero < last ? above_zero : last);
  }
  MARTENSITE_INLINE static Row row(const double *rows, double index)
  {
    const double *p = rows + 4 * static_cast<std::ptrdiff_t>(static_cast<int>(index));
    return {p[0], p[1], p[2], p[3]};
  }
  MARTENSITE_INLINE static Row piece(const double *pieces, int /*header*/, int /*last*/,
                                     double index)
  {
    return row(pieces, index);
  }
};

/// One atom and its neighbours.
///
/// `Atoms` has x(i, k), element(i) and add_force(i, force). The two work arrays have room for every
/// candidate. `Stride` sites interleave theirs, which coalesces the accesses of a GPU's threads.
template <class Atoms, int Stride> class ScalarSite {
 public:
  using Real = double;

  /// Sorts the candidates into near, far and out of range.
  template <class Candidate>
  MARTENSITE_INLINE ScalarSite(const Atoms &atoms, const MeamTables &tables, int atom, int count,
                               const Candidate &candidate, int *indices, double *fields) :
      atoms(atoms),
      centre(load_row(atoms.x, atom)), own_element(atoms.element(atom)), last(count - 1),
      indices(indices), fields(fields)
  {
    // Near ones fill the array from its start and far ones from its end. Writing both places and
    // advancing at most one avoids a branch that no processor predicts.
    for (int c = 0; c < count; ++c) {
      const int j = candidate(c);
      const Vec3 separation = load_row(atoms.x, j) - centre;
      const double r_squared = dot(separation, separation);
      const int is_near = r_squared < tables.near_squared;
      const int in_range = r_squared < tables.cutoff_squared;
      index(near) = index(last - far) = j;
      near += is_near;
      far += in_range - is_near;
    }
  }

  MARTENSITE_INLINE double element() const { return own_element; }
  MARTENSITE_INLINE int near_count() const { return near; }
  MARTENSITE_INLINE int far_count() const { return far; }
  MARTENSITE_INLINE int near_atom(int j) const { return index(j); }
  MARTENSITE_INLINE meam::Neighbor<double> near_neighbor(int j) const { return view(index(j)); }
  MARTENSITE_INLINE meam::Neighbor<double> far_neighbor(int j) const
  {
    return view(index(last - j));
  }
  MARTENSITE_INLINE double &at(int j, int field) const
  {
    return fields[(static_cast<std::ptrdiff_t>(j) * meam::fields + field) * Stride];
  }
  MARTENSITE_INLINE void push(int j, const meam::Triple<double> &force) const
  {
    atoms.add_force(index(j), force);
  }

 private:
  MARTENSITE_INLINE int &index(int place) const
  {
    return indices[static_cast<std::ptrdiff_t>(place) * Stride];
  }
  MARTENSITE_INLINE meam::Neighbor<double> view(int j) const
  {
    const Vec3 separation = load_row(atoms.x, j) - centre;
    return {{separation[0], separation[1], separation[2]}, static_cast<double>(atoms.element(j))};
  }

  const Atoms &atoms;
  Vec3 centre;
  double own_element;
  int last, near = 0, far = 0;
  int *indices;
  double *fields;
};

/// Calls add(k, share * component k), in LAMMPS's order.
template <class Add>
MARTENSITE_INLINE void each_component(const meam::Virial<double> &v, double share, const Add &add)
{
  add(0, share * v.xx);
  add(1, share * v.yy);
  add(2, share * v.zz);
  add(3, share * v.xy);
  add(4, share * v.xz);
  add(5, share * v.yz);
}

/// Shares out an evaluated site's virial as the bundled style does: a pair term in halves, and a
/// triplet in thirds. Calls tally(atom, virial, share).
template <class Evaluator, class Site, class Tally>
MARTENSITE_HD void share_virial(const Evaluator &evaluate, const MeamTables &tables, Site &site,
                                int atom, const meam::SiteResult<double> &result,
                                const Tally &tally)
{
  using namespace meam;
  const auto g = evaluate.function(tables.g());
  const double minus_slope = -result.embedding_slope;
  tally(atom, result.pair_virial, 1.0);

  for (int j = 0; j < site.near_count(); ++j) {
    const Triple<double> uj = triple_at(site, j, direction);
    Virial<double> radial{}, triplets{};
    radial.add(scaled(site.at(j, distance), uj), scaled(minus_slope * site.at(j, rho_slope), uj));

    for (int k = 0; k < site.near_count(); ++k) {
      if (k == j) continue;
      const auto angle = g(evaluate.pair_of(site.at(j, element), site.at(k, element)),
                           inner(uj, triple_at(site, k, direction)));
      const auto add_arm = [&](int arm, int other) {
        const double f = site.at(other, f_value);
        const Triple<double> pull = scaled(f * angle.slope, triple_at(site, other, direction));
        triplets.add(scaled(site.at(arm, distance), triple_at(site, arm, direction)),
                     scaled(minus_slope, angular_gradient(site, arm, f * angle.value, pull)));
      };
      add_arm(j, k);
      add_arm(k, j);
    }

    tally(atom, radial, 1.0 / 2);
    tally(site.near_atom(j), radial, 1.0 / 2);
    tally(atom, triplets, 1.0 / 6);  // it meets each triplet from both arms
    tally(site.near_atom(j), triplets, 1.0 / 3);
  }
}

}  // namespace martensite
