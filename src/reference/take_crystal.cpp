// SPDX-License-Identifier: GPL-2.0-or-later
// The reference as one crystal of a known orientation.

#include "reference/take_reference.h"

#include "core/algebra/rotation.h"
#include "host/cell.h"

#include "atom.h"
#include "group.h"

#include <algorithm>
#include <string>

namespace martensite {

namespace {

/// Why this is not the group's lattice. Empty if it is.
std::string fault_of(const std::optional<BccLattice> &lattice, const LatticeSurvey &survey,
                     const Mat3 &to_cubic)
{
  if (!lattice) return "no such lattice fits the middle of the group, or it is too small to tell";
  const LatticeSurvey::Coverage coverage = survey.coverage(*lattice);
  if (coverage.close < 0.8 * coverage.atoms)
    return formatted("{:.0f}% of the group is near a site of the best fit",
                     100.0 * coverage.close / coverage.atoms);

  // A hot box of 4^3 cells fluctuates by 2%. The transformation strain is 11%.
  const Mat3 misfit =
      (2.0 / lattice->lattice_constant()) * lattice->basis() * to_cubic - identity();
  const Vec3 sizes = principal_stretches(misfit).values;
  const double size = std::max({sizes[0], sizes[1], sizes[2]});
  return size < 0.08 ? ""
                     : formatted("the best fit is strained or turned by {:.0f}%", 100.0 * size);
}

/// The middle of the group may hold a particle, a void or a melt. The other places are then tried.
BccLattice checked_lattice(const LatticeSurvey &survey, const Mat3 &to_cubic)
{
  std::string first_fault;
  for (const Vec3 &place : survey.places()) {
    const std::optional<BccLattice> lattice = survey.find_lattice(to_cubic, place);
    const std::string fault = fault_of(lattice, survey, to_cubic);
    if (fault.empty()) return *lattice;
    if (first_fault.empty()) first_fault = fault;
  }
  throw Refusal(
      "the reference is not BCC in the stated orientation (" + first_fault +
      "). For a turned crystal, a polycrystal or one that has transformed, use orient auto");
}

/// The box edges that are vectors of the lattice. A grain of a bicrystal need not have three.
Supercell::Periods periods_of(const LAMMPS_NS::Domain &domain, const BccLattice &lattice)
{
  Supercell::Periods periods;
  for (int k = 0; k < 3; ++k) {
    const Vec3 edge = lattice.in_lattice_units(column(cell_of(domain), k));
    if (periodicity_of(domain)[k] && norm(edge - nearest_bcc_site(edge)) < 0.5)
      periods[k] = nearest_bcc_site(edge);
  }
  return periods;
}

/// A crystal that fills a periodic box has its lattice constant from the volume, free of noise.
double lattice_constant_of(const LAMMPS_NS::Domain &domain, const BccLattice &lattice,
                           const Supercell::Periods &periods, double atoms)
{
  if (periods[0] && periods[1] && periods[2]) {
    const double cells = determinant({{*periods[0], *periods[1], *periods[2]}}) / 8.0;
    if (atoms > 0.9 * 2.0 * cells) return std::cbrt(volume_of(domain) / cells);
  }
  return lattice.lattice_constant();
}

std::vector<Bid> bids_for(const BccLattice &lattice, const LatticeSurvey &survey, int owned)
{
  // Plane 0 goes through the site at the box's corner.
  const Vec3 first_site = lattice.site_near(survey.box_corner());
  std::vector<Bid> bids;
  for (int i = 0; i < owned; ++i) {
    // An atom outside the group serves as a neighbour if it is on the lattice and its site is free.
    const BccLattice::Match match = lattice.match(survey.position(i));
    if (survey.in_group(i) || match.is_close())
      bids.push_back({i, 0, match.site - first_site, match.offset, survey.in_group(i)});
  }
  return bids;
}

}  // namespace

Reference take_crystal(LAMMPS *lmp, int group_index, const Mat3 &to_cubic, const StoredRows &sites)
{
  const LatticeSurvey survey = survey_of(lmp, group_index);
  const BccLattice lattice = checked_lattice(survey, to_cubic);

  const Supercell::Periods periods = periods_of(*lmp->domain, lattice);
  const auto atoms = static_cast<double>(lmp->group->count(group_index));
  Reference reference{
      {{lattice_constant_of(*lmp->domain, lattice, periods, atoms), to_cubic, periods}}};
  assign_sites(lmp, reference, bids_for(lattice, survey, lmp->atom->nlocal), sites);
  return reference;
}

}  // namespace martensite
