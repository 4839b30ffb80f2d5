// SPDX-License-Identifier: GPL-2.0-or-later
// Takes the sites through their stages.

template <class Scalar>
SiteTotals evaluate(const PackedAtoms &atoms, SiteLists &lists, const meam::Potential &potential,
                    const PerAtomSums &per_atom)
{
  lists.forces.resize(atoms.positions.size());
  MemberChoice choice(atoms, lists, potential);
  SiteBatch<Scalar> batch(choice.longest);
  SiteForces<Scalar> forces(atoms, lists, potential, per_atom, batch);
  auto &sites = batch.sites;

  for (std::size_t first = 0; first < lists.sites.size(); first += sites_at_once) {
    const std::size_t count = std::min<std::size_t>(sites_at_once, lists.sites.size() - first);
    batch.site_count = static_cast<int>(count);
    for (std::size_t n = 0; n < count; ++n) choice.split(first + n, sites[n]);
    for (std::size_t n = 0; n < count; ++n) choice.complete(first + n, sites[n]);
    measure(atoms, potential, batch);
    find_screeners(potential, batch);
    list_triangles(batch);
    screen(potential, batch);
    evaluate_bonds(potential, batch);
    for (std::size_t n = 0; n < count; ++n) sum_densities(potential, batch, sites[n]);
    for (std::size_t n = 0; n < count; ++n) embed(potential, sites[n]);
    forces.differentiate();
    if (per_atom.virials != nullptr) share_virials(atoms, batch, per_atom.virials);
    forces.add_screens();
    forces.push();
    forces.add_virial();
  }
  return forces.totals;
}
