// SPDX-License-Identifier: GPL-2.0-or-later
// A MEAM potential as the kernels read it, on a CPU or a GPU.
//
// They know an atom's species. That is its element, unless the types of one element must be told
// apart. A run is one parameter for each species of the neighbour j, so that a register can hold
// it.
#pragma once

#include "core/algebra/portable.h"
#include "core/meam/parameters.h"

namespace martensite::meam {

/// Runs that depend on j alone.
enum NeighborRun : int {
  per_distance,
  amplitude,                    ///< rho0
  decay,                        ///< four: beta, in powers of 2
  angular_factor = decay + 4,   ///< three: t if the partial densities carry it, or else 1
  weight = angular_factor + 3,  ///< three: t
  neighbor_runs = weight + 3
};
/// Runs for each species of the centre.
enum BondRun : int { first_piece, pair_scale, bond_runs };
/// Runs for each species of the centre and of the screening atom.
enum ScreenRun : int {
  inner_sphere,  ///< (c - 1) / 4, where c is the lesser of Cmin and 1
  high_ellipse,  ///< Cmax
  screen_runs
};

/// The pair energy is interpolated between this many points, from 0 to 1.1 cutoffs, as in LAMMPS.
constexpr int pair_points = 1000;

/// What is the same for all species.
struct Form {
  [[nodiscard]] MARTENSITE_INLINE bool averages() const { return averaging != Averaging::none; }

  Averaging averaging = Averaging::none;
  double cutoff = 0.0, per_cutoff_width = 0.0, pieces_per_length = 0.0;
};

/// Where each table starts in one array. The pieces come first, and room for two vectors last.
struct RunLayout {
  int species = 0;
  int by_neighbor = 0, by_bond = 0, by_screen = 0, lows = 0, highs = 0, per_widths = 0;
};

template <class Scalar> class Runs {
 public:
  MARTENSITE_INLINE Runs(const RunLayout &layout, const Scalar *numbers) :
      species(layout.species), layout(layout), numbers(numbers)
  {
  }

  /// Of the pair energies: four coefficients each.
  [[nodiscard]] MARTENSITE_INLINE const Scalar *pieces() const { return numbers; }
  [[nodiscard]] MARTENSITE_INLINE const Scalar *of_neighbor(int run) const
  {
    return at(layout.by_neighbor + run * species);
  }
  [[nodiscard]] MARTENSITE_INLINE const Scalar *of_bond(int centre, int run) const
  {
    return at(layout.by_bond + (centre * bond_runs + run) * species);
  }
  /// The run for a screening atom of species k is k * species further on.
  [[nodiscard]] MARTENSITE_INLINE const Scalar *of_screen(int centre, int run) const
  {
    return at(layout.by_screen + (centre * screen_runs + run) * species * species);
  }

  /// Cmin, Cmax and 1 / (Cmax - Cmin), by ellipse.
  [[nodiscard]] MARTENSITE_INLINE const Scalar *lows() const { return at(layout.lows); }
  [[nodiscard]] MARTENSITE_INLINE const Scalar *highs() const { return at(layout.highs); }
  [[nodiscard]] MARTENSITE_INLINE const Scalar *per_widths() const { return at(layout.per_widths); }
  /// That of a centre i, a bond to j and a screening atom k.
  [[nodiscard]] MARTENSITE_INLINE int ellipse(int i, int j, int k) const
  {
    return (i * species + j) * species + (i * species + k);
  }
  [[nodiscard]] int ellipse_count() const
  {
    return ellipse(species - 1, species - 1, species - 1) + 1;
  }

  int species;

 private:
  [[nodiscard]] MARTENSITE_INLINE const Scalar *at(int place) const { return numbers + place; }

  RunLayout layout;
  const Scalar *numbers;
};

}  // namespace martensite::meam
