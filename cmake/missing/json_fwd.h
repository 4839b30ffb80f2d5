// SPDX-License-Identifier: GPL-2.0-or-later
// Early updates of LAMMPS 22 Jul 2025 install an atom.h that includes this file, but not the file.
// They use the type only in functions that the plugin never calls.
#pragma once

namespace LAMMPS_NS {
class json;
}
