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
      forces(lists.forces.data()), potential(potential), per_atom(per_atom), batch(batch)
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
      const Real across = by_log * s.by_product, twice = by_log + by_log;
      Triple<Real> of_j = plus_scaled(scaled(across, s.k), twice * s.by_bond, s.j);
      Triple<Real> of_k = plus_scaled(scaled(across, s.j), twice * s.by_screener, s.k);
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
    const Scalar *const g = centre.moments;
    Real by_density = Lanes::set(g[0]);
    if (potential.averaging != meam::Averaging::none) {
      const meam::Runs<Scalar> &runs = potential.runs<Scalar>();
      const Lookup<Scalar> of_j(j.species, runs.species);
      for (int l = 0; l < 3; ++l) {
        auto terms = weight_terms(runs, of_j, l);
        by_density += Lanes::set(g[first_numerator + l]) * terms.numerator +
                      Lanes::set(g[first_denominator + l]) * terms.denominator;
      }
    }

    Triple<Real> direction = scaled(bonds.per_length, j.d);
    const Real *const densities = bonds.densities;
    Real by_left = hn::MulAdd(densities[0], by_density, bonds.pair);
    Real by_length = hn::NegMulAdd(bonds.decays[0] * densities[0], by_density, bonds.pair_slope);
    Triple<Real> across{hn::Zero(Tag()), hn::Zero(Tag()), hn::Zero(Tag())};
    const auto add_order = [&](int l, Triple<Real> slope) HWY_ATTR {
      const Real part = densities[l] * inner(slope, direction);
      by_left += part;
      by_length = hn::NegMulAdd(bonds.decays[l], part, by_length);
      across = plus_scaled(across, Lanes::set(l) * densities[l], slope);
    };
    add_order(3, centre.angular.third(direction));
    add_order(2, centre.angular.second(direction));
    add_order(1, centre.angular.first());

    const Real screening = screening_at(batch, first), left = screening * bonds.step;
    across = scaled(left * bonds.per_length, across);
    const Real along = left * by_length + screening * bonds.step_slope * by_left;
    Triple<Real> gradient = plus_scaled(across, along - inner(across, direction), direction);
    store_rows(&batch.gradients[4 * first], {gradient.x, gradient.y, gradient.z, gradient.x});
    hn::Store(left * by_left, Tag(), &batch.screening[first]);
    return left * bonds.pair;
  }

  const PackedAtoms &atoms;
  double *forces;
  const meam::Potential &potential;
  PerAtomSums per_atom;
  CentreBatch<Scalar> &batch;
};
