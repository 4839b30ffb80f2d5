// SPDX-License-Identifier: GPL-2.0-or-later
// The gradient of a centre's energy by its members' separations, and what LAMMPS gets of it.

template <class Scalar> class CentreForces {
 public:
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  static constexpr int lanes = Lanes::count;

  CentreForces(const PackedAtoms &atoms, CentreLists &lists, const meam::Potential &potential,
               const PerAtomSums &per_atom, CentreBatch<Scalar> &batch) :
      atoms(atoms),
      forces(lists.forces.data()), runs(potential.runs<Scalar>()),
      averages(potential.form.averages()), per_atom(per_atom), batch(batch)
  {
  }

  /// Takes centres whose moments are the slopes of their embedding energies.
  HWY_NOINLINE void differentiate()
  {
    auto sum = hn::Zero(Doubles());
    for (int v = 0, vectors = batch.bond_vectors; v < vectors; ++v) {
      const auto [centre, j, first] = batch.bond_places[v];
      const Real energy = differentiate_bonds(*centre, *j, first, batch.bonds[v]);
      sum += as_summand(energy);
      if (per_atom.energies != nullptr) energy_of(*centre) += hn::ReduceSum(Tag(), energy);
    }
    totals.energy += hn::ReduceSum(Doubles(), sum);
    for (int n = 0; n < batch.centre_count; ++n) {
      totals.energy += batch.centres[n].energy;
      if (per_atom.energies != nullptr) energy_of(batch.centres[n]) += batch.centres[n].energy;
    }
  }

  /// Adds the gradient of the screening.
  HWY_NOINLINE void add_screens()
  {
    const RowStart *const screened = batch.screened.data(), *const screeners =
                                                                batch.screeners.data();
    const Screens<Real> *const screens = batch.screens.data();
    const Scalar *const by_logs = batch.screening.data();
    Scalar *const gradients = batch.gradients.data();
    for (std::ptrdiff_t v = 0, end = hwy::DivCeil(batch.triangle_count, lanes); v < end; ++v) {
      const Screens<Real> &s = screens[v];
      const auto js = in_registers<lanes>(screened + v * lanes);
      const Real by_log = load_each(Tag(), by_logs, js.data());
      Triple<Real> of_j = gradient_by_bond(s, by_log), of_k = gradient_by_screener(s, by_log);
      add_rows(gradients, js.data(), {of_j.x, of_j.y, of_j.z, of_j.x});
      add_rows(gradients, in_registers<lanes>(screeners + v * lanes).data(),
               {of_k.x, of_k.y, of_k.z, of_k.x});
    }
  }

  /// Hands out the forces.
  HWY_NOINLINE void push()
  {
    // A row takes one vector of these, or two.
    const hn::CappedTag<double, 4> wide;
    constexpr std::size_t width = hn::MaxLanes(wide);
    const Scalar *const gradients = batch.gradients.data();
    const int *const slots = batch.slots.data();
    double *const sums = forces;
    const int *centre = batch.centre_slots.data();
    for (std::ptrdiff_t first = 0, end = batch.place_count; first < end; first += lanes, ++centre) {
      const auto others = in_registers<lanes>(slots + first);
      double *const own = sums + start_of(*centre);
      for (std::size_t k = 0; k < 4; k += width) {
        auto on_centre = hn::Zero(wide);
        HWY_UNROLL(16)
        for (int lane = 0; lane < lanes; ++lane) {
          const auto gradient = load_as_doubles(wide, gradients + 4 * (first + lane) + k);
          double *const row = sums + start_of(others[lane]) + k;
          hn::StoreU(hn::LoadU(wide, row) - gradient, wide, row);
          on_centre += gradient;
        }
        hn::StoreU(hn::LoadU(wide, own + k) + on_centre, wide, own + k);
      }
    }
  }

  /// The virial of a whole centre is symmetric, so xy, yz and zx will do.
  HWY_NOINLINE void add_virial()
  {
    const Scalar *const rows = batch.rows.data(), *const gradients = batch.gradients.data();
    Real diagonal[4], shear[4];
    for (int c = 0; c < 4; ++c) diagonal[c] = shear[c] = Lanes::set(0.0);
    for (std::ptrdiff_t first = 0, end = 4 * batch.place_count; first < end;) {
      HWY_UNROLL(4)
      for (int c = 0; c < 4; ++c, first += lanes) {
        const Real d = hn::Load(Tag(), rows + first);
        diagonal[c] = hn::MulAdd(d, hn::Load(Tag(), gradients + first), diagonal[c]);
        shear[c] = hn::MulAdd(d, hn::LoadU(Tag(), gradients + first + 1), shear[c]);
      }
    }
    const auto columns = [](const Real *four) HWY_ATTR {
      HWY_ALIGN Scalar terms[4 * lanes];
      for (int c = 0; c < 4; ++c) hn::Store(four[c], Tag(), terms + c * lanes);
      std::array<Scalar, 4> sums{};
      for (int n = 0; n < 4 * lanes; n += 4)
        for (int k = 0; k < 4; ++k) sums[k] += terms[n + k];
      return sums;
    };
    const auto a = columns(diagonal), b = columns(shear);
    const Scalar components[6] = {a[0], a[1], a[2], b[0], b[2], b[1]};
    for (int c = 0; c < 6; ++c) totals.virial[c] -= components[c];
  }

  CentreTotals totals;

 private:
  using Tag = typename Lanes::Tag;

  [[nodiscard]] double &energy_of(const Centre<Scalar> &centre) const
  {
    return per_atom.energies[atoms.atom_in_slot[centre.slot]];
  }

  /// Sets the gradient at fixed screening, and the slope of E by the logarithm of the screening.
  /// Returns the pair energies.
  HWY_INLINE Real differentiate_bonds(const Centre<Scalar> &centre, const Separations<Scalar> &j,
                                      int first, const Bonds<Real> &bonds) const
  {
    const Lookup<Scalar> of_j(j.species, runs.species);
    auto [gradient, by_log, energy] = differentiate_bond<Lanes>(
        centre, averages, j.d, bonds, screening_at(batch, first), NeighborRuns{runs, of_j});
    store_rows(&batch.gradients[4 * first], {gradient.x, gradient.y, gradient.z, gradient.x});
    hn::Store(by_log, Tag(), &batch.screening[first]);
    return energy;
  }

  const PackedAtoms &atoms;
  double *forces;
  meam::Runs<Scalar> runs;
  bool averages;
  PerAtomSums per_atom;
  CentreBatch<Scalar> &batch;
};
