// SPDX-License-Identifier: GPL-2.0-or-later
// A compute's per-atom array, in the form that LAMMPS reads: a pointer to each row.
#pragma once

#include "core/algebra/portable.h"

#include <vector>

namespace martensite {

template <int Width> class OutputRows {
 public:
  /// The values are lost if it grows.
  Rows<double, Width> make_room(int atoms)
  {
    // One spare row, since LAMMPS's library takes the address of row 0 on an empty rank too.
    const std::size_t rows = atoms + 1;
    if (pointers.size() < rows) {
      pointers.resize(rows + rows / 16);
      values.assign(pointers.size() * Width, 0.0);
      for (std::size_t i = 0; i < pointers.size(); ++i) pointers[i] = &values[i * Width];
    }
    return {values.data()};
  }

  double **for_lammps() { return pointers.data(); }
  [[nodiscard]] std::size_t bytes() const
  {
    return values.size() * sizeof(double) + pointers.size() * sizeof(double *);
  }

 private:
  std::vector<double> values;
  std::vector<double *> pointers;
};

}  // namespace martensite
