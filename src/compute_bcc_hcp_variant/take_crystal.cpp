// SPDX-License-Identifier: GPL-2.0-or-later
#include "compute_bcc_hcp_variant/take_reference.h"

#include "compute_bcc_hcp_variant/lattice_survey.h"
#include "compute_bcc_hcp_variant/rendezvous.h"
#include "host/cell.h"

#include "atom.h"
#include "comm.h"
#include "group.h"

#include <algorithm>
#include <string>

namespace martensite {

namespace {

[[noreturn]] void stop(LAMMPS *lmp, const std::string &reason)
{
  fail(lmp, FLERR, "Cannot define compute bcc/hcp/variant: {}", reason);
}

[[noreturn]] void not_bcc(LAMMPS *lmp, const std::string &evidence)
{
  stop(lmp, "the reference is not BCC in the stated orientation (" + evidence +
                "). Give the orient keywords of the lattice command, define the compute while the "
                "crystal is BCC, and use one compute and group for each grain");
}

BccLattice checked_lattice(LAMMPS *lmp, const LatticeSurvey &survey, const Mat3 &to_cubic)
{
  const std::optional<BccLattice> lattice = survey.find_lattice(to_cubic);
  if (!lattice)
    not_bcc(lmp, "no such lattice fits the middle of the group, or it is too thin to tell");

  const LatticeSurvey::Coverage coverage = survey.coverage(*lattice);
  if (coverage.close < 0.8 * coverage.atoms)
    not_bcc(lmp, fmt::format("{:.0f}% of the group is near a site of the best fit",
                             100.0 * coverage.close / coverage.atoms));

  // A hot box of 4^3 cells fluctuates by 2%. The transformation strain is 11%.
  const Mat3 misfit =
      (2.0 / lattice->lattice_constant()) * lattice->basis() * to_cubic - identity();
  const Vec3 sizes = principal_stretches(misfit).values;
  const double size = std::max({sizes[0], sizes[1], sizes[2]});
  if (!(size < 0.08))
    not_bcc(lmp, fmt::format("the best fit is strained or turned by {:.0f}%", 100.0 * size));
  return *lattice;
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

/// A neighbour is followed by its nearest image, which must be the right one.
void require_thick_box(LAMMPS *lmp, const BccLattice &lattice, const VariantStencil &stencil)
{
  const NearestImage images(cell_of(*lmp->domain), periodicity_of(*lmp->domain));
  for (int image = 0; image < 27; ++image) {
    const Vec3 translation = lattice.in_lattice_units(images.translation(image));
    if (norm(translation) == 0.0) continue;
    for (int site = 0; site < VariantStencil::sites; ++site)
      if (norm(stencil.offset(site) + translation) < norm(stencil.offset(site)) + 0.3)
        stop(lmp, "the periodic box is too thin to tell a neighbour from its image. Make it at "
                  "least 4 cells long in each periodic direction");
  }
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

void assign_sites(LAMMPS *lmp, const LatticeSurvey &survey, const BccLattice &lattice,
                  const Supercell &supercell, const StoredRows &sites)
{
  // Plane 0 goes through the site at the box's corner. The nudge decides between equally near ones.
  const Vec3 nudge = lattice.basis() * Vec3{{0.013, 0.007, 0.003}};
  const Vec3 first_site = lattice.match(survey.box_corner() + nudge).site;
  const VariantStencil stencil;

  std::vector<int> bidders;
  std::vector<unsigned> odd_planes;
  std::vector<SiteClaim> claims;
  for (int i = 0; i < lmp->atom->nlocal; ++i) {
    // An atom outside the group serves as a neighbour if it is on the lattice and its site is free.
    const BccLattice::Match match = lattice.match(survey.position(i));
    if (!survey.in_group(i) && !match.is_close()) continue;
    bidders.push_back(i);
    odd_planes.push_back(supercell.odd_planes(match.site - first_site, stencil));
    claims.push_back({supercell.key_of(match.site - first_site),
                      match.offset + (survey.in_group(i) ? 0.0 : 1.0), lmp->atom->tag[i]});
  }

  const std::vector<bool> won = settle_claims(claims, lmp->world);
  for (std::size_t k = 0; k < claims.size(); ++k)
    if (won[k]) store_site(sites, bidders[k], claims[k].key, odd_planes[k]);
}

void warn_of_odd_planes(LAMMPS *lmp, const Supercell &supercell)
{
  std::string listed;
  for (const int variant : supercell.frustrated_variants(VariantStencil()))
    listed += " " + std::to_string(variant);
  if (!listed.empty() && lmp->comm->me == 0)
    lmp->error->warning(FLERR,
                        "Compute bcc/hcp/variant: the periodic box has an odd number of planes for "
                        "the variants{}. They cannot fill it without a fault, and the sign of "
                        "their shuffle jumps at the boundary. Use an even number of cells",
                        listed);
}

}  // namespace

Reference take_reference(LAMMPS *lmp, int group_index, const Mat3 &to_cubic,
                         const StoredRows &sites)
{
  const auto atoms = static_cast<double>(lmp->group->count(group_index));
  if (atoms == 0.0)
    stop(lmp, "its group has no atoms to take as the reference. Define it after creating them");

  const LatticeSurvey survey(lmp, lmp->group->bitmask[group_index]);
  const BccLattice lattice = checked_lattice(lmp, survey, to_cubic);
  require_thick_box(lmp, lattice, VariantStencil());

  const Supercell::Periods periods = periods_of(*lmp->domain, lattice);
  const Supercell supercell(periods);
  warn_of_odd_planes(lmp, supercell);
  assign_sites(lmp, survey, lattice, supercell, sites);
  return {lattice_constant_of(*lmp->domain, lattice, periods, atoms), to_cubic, periods};
}

}  // namespace martensite
