// SPDX-License-Identifier: GPL-2.0-or-later
// Two builds of one LAMMPS version can still differ: an update or a site's patch may move a member
// or add a virtual function. These checks compare the running LAMMPS with the plugin's headers.
#pragma once

#include <string>
#include <vector>

namespace martensite {

/// One line for each difference. The version, the MPI and the integer sizes must already agree.
std::vector<std::string> layout_differences(void *lmp);

}  // namespace martensite
