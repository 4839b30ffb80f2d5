// SPDX-License-Identifier: GPL-2.0-or-later
// Small input files, such as potentials.
#pragma once

#include "host/lammps_names.h"

#include <optional>
#include <string>

namespace martensite {

/// Rank 0 reads it, here or among the potentials. Nothing if it cannot, or if the file has more
/// than 256 MB. Collective.
std::optional<std::string> read_on_all_ranks(LAMMPS *lmp, const std::string &name);

/// What follows "UNITS:" in the first line that is not blank, or nothing.
std::string units_of_potential(const std::string &text);

/// Text that was copied from a paper has typographic spaces, quotes and minus signs.
std::string in_ascii(const std::string &text);

}  // namespace martensite
