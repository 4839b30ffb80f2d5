// SPDX-License-Identifier: GPL-2.0-or-later
// The three formats of tabulated EAM potentials.
#pragma once

#include "core/files/malformed_file.h"

#include <string>
#include <vector>

namespace martensite::eam {

/// Those of pair_style eam, eam/alloy and eam/fs.
enum class Format { funcfl, setfl, finnis_sinclair };

/// A function at 0, 1, 2, ... steps.
struct Samples {
  double step = 0.0;
  std::vector<double> values;

  [[nodiscard]] double extent() const { return step * static_cast<double>(values.size() - 1); }
};

struct File {
  /// The density that an atom of one element gives to an atom of another.
  [[nodiscard]] const Samples &density(int from, int to) const;
  /// The pair energy times the distance.
  [[nodiscard]] const Samples &pair(int a, int b) const;

  std::vector<std::string> elements;  ///< a funcfl file names none
  std::vector<Samples> embeddings;    ///< by element
  std::vector<Samples> densities;     ///< by element, or by ordered pair of them
  /// By pair of elements, as a lower triangle. A funcfl file has its effective charge here.
  std::vector<Samples> pairs;
  /// Above this density, the embedding energy goes on as a straight line.
  double highest_density = 0.0;
};

/// A file that LAMMPS may take, though what it makes of it is not defined here.
class UnusualFile : public MalformedFile {
  using MalformedFile::MalformedFile;
};

/// Multiplies the energies by `energy_factor`. Throws MalformedFile.
File read_file(const std::string &text, Format format, double energy_factor);

/// The alloy that LAMMPS makes of funcfl files: each is an element, and all share one grid.
File join(const std::vector<File> &funcfl_files);

}  // namespace martensite::eam
