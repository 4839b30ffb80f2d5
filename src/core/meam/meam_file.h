// SPDX-License-Identifier: GPL-2.0-or-later
// Reads a meam/spline potential file, in either format.
#pragma once

#include "core/meam/spline.h"

#include <stdexcept>
#include <string>
#include <vector>

namespace martensite {

struct MeamFile {
  /// Empty in the old format, which has one unnamed element.
  std::vector<std::string> elements;
  /// By element, or by pair of elements in the order 11, 12, ..., 22, ...
  std::vector<Spline> phi, rho, embedding, f, g;
};

class MalformedFile : public std::runtime_error {
 public:
  MalformedFile(int line, const std::string &reason) : std::runtime_error(reason), line(line) {}
  int line;
};

/// Throws MalformedFile.
MeamFile parse_meam_file(const std::string &text);

}  // namespace martensite
