// SPDX-License-Identifier: GPL-2.0-or-later
// Takes the centres through their stages.

template <class Scalar>
CentreTotals evaluate(const PackedAtoms &atoms, CentreLists &lists,
                      const meam::Potential &potential, const PerAtomSums &per_atom)
{
  lists.forces.resize(atoms.positions.size());
  MemberChoice choice(atoms, lists, potential);
  CentreBatch<Scalar> batch(choice.longest, potential.layout.species);
  CentreForces<Scalar> forces(atoms, lists, potential, per_atom, batch);
  auto &centres = batch.centres;

  for (std::size_t first = 0; first < lists.centres.size(); first += centres_at_once) {
    const std::size_t count = std::min<std::size_t>(centres_at_once, lists.centres.size() - first);
    batch.centre_count = static_cast<int>(count);
    for (std::size_t n = 0; n < count; ++n) choice.split(first + n, centres[n]);
    for (std::size_t n = 0; n < count; ++n) choice.complete(first + n, centres[n]);
    place_members(batch);
    measure(atoms, lists, potential, batch);
    find_screeners(potential, batch);
    list_triangles(batch);
    screen(potential, batch);
    evaluate_bonds(potential, batch);
    for (std::size_t n = 0; n < count; ++n) sum_densities(potential, batch, centres[n]);
    embed(potential, batch);
    forces.differentiate();
    if (per_atom.virials != nullptr) share_virials(atoms, batch, per_atom.virials);
    forces.add_screens();
    forces.push();
    forces.add_virial();
  }
  return forces.totals;
}
