// SPDX-License-Identifier: GPL-2.0-or-later
// What is global about the reference configuration. Each atom carries its own grain and site.
#pragma once

#include "core/sites/supercell.h"

#include <optional>
#include <vector>

namespace martensite {

struct Grain {
  double lattice_constant = 0.0;  ///< as measured
  Mat3 to_cubic;                  ///< from the box axes to the parent's
  Supercell::Periods periods;
  /// How many fit equally well, if it was recovered from its martensite: 3 for a single variant,
  /// and 2 if the parent's twin does.
  int parents = 1;

  /// From sites to positions.
  [[nodiscard]] Mat3 basis() const { return 0.5 * lattice_constant * transpose(to_cubic); }
};

struct Reference {
  /// The largest first. There is at least one.
  std::vector<Grain> grains;
  /// The last step on which a renewal was considered. Negative for none.
  std::int64_t checked_step = -1;
  int renewals = 0;

  /// It covers the atoms' stored rows too (see store_site). Format 3 lacks the renewals. Format 2
  /// also lacks the step, each grain's parents, and atoms that have lost their site. Format 1 is
  /// format 2 with one grain.
  static constexpr int format_version = 4;

  /// The restart record: the format version, the step, the renewals, and then each grain.
  [[nodiscard]] std::vector<double> record() const;
  /// Nothing if the record is of a later format.
  static std::optional<Reference> from_record(const std::vector<double> &record);
};

}  // namespace martensite
