// SPDX-License-Identifier: GPL-2.0-or-later
// LAMMPS's box in the core's terms.
#pragma once

#include "core/algebra/linear.h"

#include "domain.h"

namespace martensite {

/// The edges of the box, as columns.
inline Mat3 cell_of(const LAMMPS_NS::Domain &domain)
{
  Mat3 cell = diagonal(domain.xprd, domain.yprd, domain.zprd);
  if (domain.triclinic != 0) {
    cell[0][1] = domain.xy;
    cell[0][2] = domain.xz;
    cell[1][2] = domain.yz;
  }
  return cell;
}

inline Vec3 corner_of(const LAMMPS_NS::Domain &domain)
{
  return {{domain.boxlo[0], domain.boxlo[1], domain.boxlo[2]}};
}

/// An area in 2d.
inline double volume_of(const LAMMPS_NS::Domain &domain)
{
  return domain.xprd * domain.yprd * (domain.dimension == 3 ? domain.zprd : 1.0);
}

/// The z of a 2d box is periodic only in name.
inline Periodicity periodicity_of(const LAMMPS_NS::Domain &domain)
{
  return {domain.xperiodic != 0, domain.yperiodic != 0,
          domain.zperiodic != 0 && domain.dimension == 3};
}

/// The storage behind one of LAMMPS's two-dimensional arrays, which is null while it has no rows.
inline Rows<double, 3> rows_of(double **array)
{
  return {array != nullptr ? array[0] : nullptr};
}

}  // namespace martensite
