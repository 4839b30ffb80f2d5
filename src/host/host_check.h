// SPDX-License-Identifier: GPL-2.0-or-later
// LAMMPS loads any plugin, whatever it was built for. This refuses a LAMMPS that differs.
#pragma once

namespace martensite {

/// Throws LAMMPS's own exception, with a message that names the difference.
void require_matching_host(void *lmp);

}  // namespace martensite
