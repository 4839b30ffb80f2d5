// SPDX-License-Identifier: GPL-2.0-or-later
// A MEAM potential laid out for the vector kernels.
//
// They know an atom's species. That is its element, unless the types of one element must be told
// apart. A run is one parameter for each species of the neighbour j, so that a register can hold
// it.
#pragma once

#include "core/meam/embedding.h"

#include <tuple>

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

template <class Scalar> struct Runs {
  [[nodiscard]] const Scalar *of_neighbor(int run) const
  {
    return &by_neighbor[static_cast<std::size_t>(run) * species];
  }
  [[nodiscard]] const Scalar *of_bond(int centre, int run) const
  {
    return &by_bond[static_cast<std::size_t>(centre * bond_runs + run) * species];
  }
  /// The run for a screening atom of species k is k * species further on.
  [[nodiscard]] const Scalar *of_screen(int centre, int run) const
  {
    return &by_screen[static_cast<std::size_t>(centre * screen_runs + run) * species * species];
  }

  [[nodiscard]] int ellipse_count() const { return (species * (species + 1) - 1) * species; }

  int species = 0;
  /// Each ends with room for two vectors.
  std::vector<Scalar> by_neighbor, by_bond, by_screen;
  /// Cmax and 1 / (Cmax - Cmin), which also end so. With n species, those of a centre i, a bond to
  /// j and a screening atom k are at (i n + j) n + (i n + k).
  std::vector<Scalar> highs, per_widths;
  std::vector<Scalar> pieces;  ///< of the pair energies: four coefficients each
};

class Potential {
 public:
  Potential() = default;
  Potential(const Parameters &parameters, const std::vector<int> &element_of_species);

  /// Multiplies the pair energy of two species, and the embedding energy if they are the same.
  void set_scale(int a, int b, double scale);

  template <class Scalar> [[nodiscard]] const Runs<Scalar> &runs() const
  {
    return std::get<Runs<Scalar>>(all_runs);
  }

  std::vector<Embedding> embeddings;  ///< by species
  std::vector<double> embedding_scales;
  Averaging averaging = Averaging::none;
  double cutoff = 0.0, per_cutoff_width = 0.0, pieces_per_length = 0.0;
  double highest_ellipse = 0.0;
  /// An atom can screen a bond from this many times its length, which is at least 1.
  double overreach = 1.0;
  /// Most bonds are shorter than this, and most longer ones are screened. It only affects speed.
  double inner_radius = 0.0;

 private:
  std::tuple<Runs<double>, Runs<float>> all_runs;
};

}  // namespace martensite::meam
