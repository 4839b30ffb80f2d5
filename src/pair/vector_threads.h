// SPDX-License-Identifier: GPL-2.0-or-later
// A vector kernel on several threads of a CPU, for a /kk style. This header needs neither
// Highway nor Kokkos, so that each is seen only by the compiler that suits it.
#pragma once

#include "core/algebra/portable.h"
#include "pair/kernel_types.h"

#include <functional>
#include <memory>

namespace martensite {

/// A rank-2 array in any layout.
template <class T> struct Strided {
  const T *data;
  std::size_t per_row, per_column;
  T operator()(int i, int k) const { return data[i * per_row + k * per_column]; }
};

template <class Real> struct ListedAtoms {
  Strided<Real> x;
  const int *type, *element_of_type;
  int atoms;  ///< with the ghosts

  const int *centres, *counts;
  Strided<int> neighbors;
  int centre_count, neighbor_mask;
};

class VectorThreads {
 public:
  /// Calls work(share) for each share, in any order or at once, and waits for all.
  using Run = std::function<void(const std::function<void(int)> &work)>;

  /// Adds to the forces of the lists.
  using Kernel = std::function<CentreTotals(const PackedAtoms &atoms, CentreLists &lists)>;

  VectorThreads(const InstructionSet &set, Kernel kernel, int shares, Run run);
  ~VectorThreads();
  VectorThreads(const VectorThreads &) = delete;
  VectorThreads &operator=(const VectorThreads &) = delete;

  /// Sets each atom's row of `forces`. `Real` is float or double.
  template <class Real>
  CentreTotals evaluate(const ListedAtoms<Real> &atoms, double cutoff,
                        const Rows<double, 3> &forces);

 private:
  struct Share;

  template <class Real> void pack(const ListedAtoms<Real> &atoms, double reach);
  /// Calls work(share, first, end) with each share's part of `count` items.
  template <class Work> void divide(int count, const Work &work);

  int candidate_lanes;
  Kernel kernel;
  Run run;
  std::unique_ptr<PackedAtoms> packed;
  std::vector<Share> shares;
};

}  // namespace martensite
