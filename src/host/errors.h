// SPDX-License-Identifier: GPL-2.0-or-later
// LAMMPS's errors, in a form that every version has. `file` and `line` are LAMMPS's FLERR.
#pragma once

#include "host/lammps_names.h"
#include "host/versions.h"

namespace martensite {

using versions::formatted;

/// Stops, and points at an argument of the current command. All ranks must call it.
template <class... Values>
[[noreturn]] void fail_at(LAMMPS *lmp, const char *file, int line, int argument, const char *format,
                          const Values &...values)
{
  versions::stop_all_ranks(*lmp->error, file, line, argument, formatted(format, values...));
}

/// The same, for a fault that is not in one argument.
template <class... Values>
[[noreturn]] void fail(LAMMPS *lmp, const char *file, int line, const char *format,
                       const Values &...values)
{
  fail_at(lmp, file, line, versions::no_argument, format, values...);
}

/// For a fault that the other ranks may not see.
template <class... Values>
[[noreturn]] void fail_on_this_rank(LAMMPS *lmp, const char *file, int line, const char *format,
                                    const Values &...values)
{
  lmp->error->one(file, line, formatted(format, values...));
}

}  // namespace martensite
