// SPDX-License-Identifier: GPL-2.0-or-later
// The vector kernels of EAM. Each pair of atoms is visited once, from its centre: a vector has one
// centre, and other atoms in its lanes.
#pragma once

#include "core/eam/potential.h"
#include "pair/kernel_types.h"
#include "pair/packed_atoms.h"

namespace martensite::eam {

/// Positions in fixed point, by slot. A coordinate is a multiple of `unit`, and wraps around. So
/// the separation of two neighbours is exact wherever they are, and a row has only 16 bytes.
struct FixedAtoms {
  /// Three integers and a float: the species, and then the slope of the embedding energy. Spare
  /// rows follow the atoms, one for each lane that has no pair. Their species is -1.
  hwy::AlignedVector<float> rows;
  int count = 0;
  double unit = 0.0;
};

/// One thread's pairs, and its sums over them, by slot.
struct Share {
  [[nodiscard]] std::size_t bytes() const;

  std::size_t vectors = 0;
  std::vector<int> centres;        ///< one for each vector
  hwy::AlignedVector<int> others;  ///< one for each lane
  /// What the pass over densities keeps for the pass over forces, in floats.
  hwy::AlignedVector<float> slopes;

  hwy::AlignedVector<float> densities, forces;
  hwy::AlignedVector<double> exact_densities, exact_forces;
  CentreTotals totals;
};

struct Kernel {
  /// The longest distance between two sets of rows.
  double (*farthest)(const FixedAtoms &atoms, const float *earlier_rows);
  /// Lists the pairs within `reach` among the candidates of the centres from `first` to `end`.
  void (*select)(const FixedAtoms &atoms, const CentreLists &lists, std::size_t first,
                 std::size_t end, double reach, Share &share);

  void (*densities)(const FixedAtoms &atoms, const PairRows<float> &rows, Share &share);
  /// Sets the virial too, if that is wanted.
  void (*forces)(const FixedAtoms &atoms, bool is_alloy, bool wants_virial, Share &share);

  /// Sets the pair energy too.
  void (*exact_densities)(const PackedAtoms &atoms, const PairRows<double> &rows, Share &share);
  /// Takes the slopes of the embedding energies by slot. Sets the virial too.
  void (*exact_forces)(const PackedAtoms &atoms, const PairRows<double> &rows, const double *slopes,
                       const PerAtomSums &per_atom, Share &share);
};

Kernel kernel_for(const InstructionSet &set);

}  // namespace martensite::eam
