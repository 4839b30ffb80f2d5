// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the compute that another reads from. It may have been removed or replaced since last time.
#pragma once

#include "host/errors.h"

#include "compute.h"
#include "lammps.h"
#include "modify.h"

namespace martensite {

template <class Source>
Source &source_compute(LAMMPS *lmp, const LAMMPS_NS::Compute &reader, const std::string &id,
                       const char *style)
{
  auto *found = dynamic_cast<Source *>(lmp->modify->get_compute_by_id(id));
  if (found == nullptr)
    fail(lmp, FLERR, "The compute {} {} needs a compute {} with the ID {}: define that first",
         reader.style, reader.id, style, id);
  return *found;
}

}  // namespace martensite
