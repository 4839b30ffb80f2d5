// SPDX-License-Identifier: GPL-2.0-or-later
// What the pair_coeff commands of an EAM style have given.
#pragma once

#include "core/eam/potential.h"
#include "host/lammps_names.h"

#include <functional>
#include <map>

namespace martensite::eam {

class Coefficients : protected Pointers {
 public:
  Coefficients(LAMMPS *lmp, Format format) : Pointers(lmp), format(format) {}

  /// Reads the file that the arguments name, and calls check(), which throws if the bundled style
  /// refuses them. Collective.
  void take(int narg, char **arg, const std::function<void()> &check);
  /// Why only the bundled style can read a file, or nothing.
  [[nodiscard]] const std::string &fault() const { return unread; }
  /// Also gives each type its species. A type without an element has species 0.
  [[nodiscard]] Potential potential(double cutoff, std::vector<int> &species_of_type) const;

 private:
  /// Leaves it empty, and says why, if it is an UnusualFile.
  [[nodiscard]] File read(const std::string &name, std::string &why_not) const;

  Format format;
  /// The last file, or all funcfl files, each of which is an element.
  std::vector<File> files;
  std::map<std::string, int> funcfl_numbers;
  std::vector<int> element_of_type;  ///< -1 for none
  std::string unread;
};

}  // namespace martensite::eam
