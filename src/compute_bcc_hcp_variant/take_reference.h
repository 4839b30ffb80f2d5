// SPDX-License-Identifier: GPL-2.0-or-later
// Takes the current configuration as the reference: gives each atom its lattice site.
#pragma once

#include "compute_bcc_hcp_variant/reference.h"
#include "host/errors.h"

namespace martensite {

/// Collective. Stops with an error if the group is not BCC in this orientation.
Reference take_reference(LAMMPS *lmp, int group_index, const Mat3 &to_cubic,
                         const StoredRows &sites);

}  // namespace martensite
