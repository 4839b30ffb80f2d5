// SPDX-License-Identifier: GPL-2.0-or-later
// What is global about the reference configuration. Each atom carries its own site.
#pragma once

#include "core/crystal/supercell.h"

#include <optional>
#include <vector>

namespace martensite {

struct Reference {
  double lattice_constant = 0.0;  ///< as measured
  Mat3 to_cubic;                  ///< from the box axes to the parent's
  Supercell::Periods periods;

  /// It covers the atoms' stored rows too (see store_site).
  static constexpr int format_version = 1;

  /// The restart record. Its first number is the format version.
  [[nodiscard]] std::vector<double> record() const;
  /// Nothing if the record is of a later format.
  static std::optional<Reference> from_record(const std::vector<double> &record);
};

}  // namespace martensite
