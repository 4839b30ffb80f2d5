// SPDX-License-Identifier: GPL-2.0-or-later
// The densities that a centre's bonds give it, and the energy of embedding it in them.

/// Evaluates what depends on the length of a bond alone.
template <class Scalar>
HWY_NOINLINE void evaluate_bonds(const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  const meam::Runs<Scalar> &runs = potential.runs<Scalar>();
  const Real one = Lanes::set(1.0), cutoff = Lanes::set(potential.cutoff);

  Bonds<Real> *const each = batch.bonds.data();
  const auto *const places = batch.bond_places.data();
  const int vectors = batch.bond_vectors, species = runs.species;
  const Real per_piece = Lanes::set(potential.pieces_per_length),
             per_width = Lanes::set(potential.per_cutoff_width);

  for (int v = 0; v < vectors; ++v) {
    Bonds<Real> &bonds = each[v];
    const Separations<Scalar> &j = *places[v].j;
    const Real length = hn::Sqrt(j.squared), r = hn::Min(length, cutoff), place = r * per_piece;
    const Real piece = Lanes::floor_within(place, Lanes::set(meam::pair_points));
    const Lookup<Scalar> of_j(j.species, species);
    Lanes::store_indices(piece + of_j(runs.of_bond(places[v].centre->species, meam::first_piece)),
                         bonds.pieces);
    bonds.per_length = one / length;
    // Until the next loop, which would otherwise wait for the root before it could read a piece.
    bonds.step = r;
    bonds.pair = place - piece;
  }
  const bool carries_weights = potential.averaging == meam::Averaging::by_weighted_density;
  const Scalar *const by_neighbor = runs.of_neighbor(0), *const pieces = runs.pieces.data();
  for (int v = 0; v < vectors; ++v) {
    Bonds<Real> &bonds = each[v];
    const Real r = bonds.step, t = bonds.pair;
    const Scalar *const scales = runs.of_bond(places[v].centre->species, meam::pair_scale);
    Lookup<Scalar>(places[v].j->species, species).with_fastest([&](const auto &of_j) HWY_ATTR {
      const auto run = [&](int which) HWY_ATTR { return of_j(by_neighbor + which * species); };
      auto step = smooth_step<Scalar>(hn::ZeroIfNegative(hn::MulAdd(r - cutoff, per_width, one)));
      bonds.step = step.root * step.root;
      bonds.step_slope = Lanes::set(-2.0) * step.root * step.root_slope * per_width;

      auto c = load_rows(pieces, bonds.pieces);
      const Real half = Lanes::set(0.5) * of_j(scales);
      const Real cubic = c.d * t, upper = cubic + c.c;
      bonds.pair = half * ((upper * t + c.b) * t + c.a);
      bonds.pair_slope = half * per_piece * ((upper + upper + cubic) * t + c.b);

      const Real per_distance = run(meam::per_distance);
      const Real compression = hn::NegMulAdd(r, per_distance, one);
      const Real amplitude = run(meam::amplitude);
      Real powers[4];
      for (int l = 0; l < 4; ++l) {
        const Real decay = run(meam::decay + l);
        powers[l] = decay * compression;
        bonds.decays[l] = decay * (per_distance * Lanes::set(M_LN2));
      }
      raise_two_to<Scalar>(powers);
      for (int l = 0; l < 4; ++l) bonds.densities[l] = amplitude * powers[l];
      if (carries_weights)
        for (int l = 0; l < 3; ++l) bonds.densities[l + 1] *= run(meam::angular_factor + l);
    });
  }
}

template <class Real> struct WeightTerms {
  Real numerator, denominator;
};

/// A neighbour's terms in the numerator and the denominator of mean weight l, per unit of density.
template <class Scalar, class Real = typename VectorLanes<Scalar>::Real>
HWY_INLINE WeightTerms<Real> weight_terms(const meam::Runs<Scalar> &runs,
                                          const Lookup<Scalar> &of_j, int l)
{
  const Real factor = of_j(runs.of_neighbor(meam::angular_factor + l));
  return {of_j(runs.of_neighbor(meam::weight + l)), factor * factor};
}

/// S_j without the step at the cutoff, for the bonds from this place on.
template <class Scalar> HWY_INLINE auto screening_at(const CentreBatch<Scalar> &batch, int place)
{
  const auto root = hn::Load(typename VectorLanes<Scalar>::Tag(), &batch.screening[place]);
  return root * root;
}

template <class Scalar>
HWY_INLINE void sum_weights(const meam::Runs<Scalar> &runs, const CentreBatch<Scalar> &batch,
                            Centre<Scalar> &centre)
{
  using Real = typename VectorLanes<Scalar>::Real;
  const Real zero = VectorLanes<Scalar>::set(0.0);
  Real above[3] = {zero, zero, zero}, below[3] = {zero, zero, zero};
  for (int v = 0; v * batch.lanes < centre.bond_count; ++v) {
    const Bonds<Real> &bonds = batch.bonds[centre.first_bonds + v];
    const int place = centre.first_place + v * batch.lanes;
    const Lookup<Scalar> of_j(batch.bond_places[centre.first_bonds + v].j->species, runs.species);
    const Real density = screening_at(batch, place) * bonds.step * bonds.densities[0];
    for (int l = 0; l < 3; ++l) {
      auto terms = weight_terms(runs, of_j, l);
      above[l] += density * terms.numerator;
      below[l] += density * terms.denominator;
    }
  }
  add_sums(&centre.moments[first_numerator], above[0], above[1], above[2], zero);
  add_sums(&centre.moments[first_denominator], below[0], below[1], below[2], zero);
}

template <class Scalar, int... m>
HWY_INLINE void sum_moments(const CentreBatch<Scalar> &batch, Centre<Scalar> &centre,
                            std::integer_sequence<int, m...> /*from 0 to 14*/)
{
  using Real = typename VectorLanes<Scalar>::Real;
  Real sums[16];
  for (Real &sum : sums) sum = VectorLanes<Scalar>::set(0.0);
  for (int v = 0; v * batch.lanes < centre.bond_count; ++v) {
    const Bonds<Real> &bonds = batch.bonds[centre.first_bonds + v];
    const int place = centre.first_place + v * batch.lanes;
    const Real left = screening_at(batch, place) * bonds.step;
    const Real first = left * bonds.densities[1], second = left * bonds.densities[2],
               third = left * bonds.densities[3];
    Harmonics<Scalar> harmonics(
        scaled(bonds.per_length, batch.bond_places[centre.first_bonds + v].j->d));
    sums[0] += left * bonds.densities[0];
    ((sums[m + 1] += harmonics.template value<m + 1>() * (m + 1 < first_of_order[2]   ? first
                                                          : m + 1 < first_of_order[3] ? second
                                                                                      : third)),
     ...);
  }
  std::fill_n(centre.moments, moment_count, Scalar{0});
  HWY_UNROLL(4)
  for (int n = 0; n < 16; n += 4)
    add_sums(&centre.moments[n], sums[n], sums[n + 1], sums[n + 2], sums[n + 3]);
}

template <class Scalar>
HWY_NOINLINE void sum_densities(const meam::Potential &potential, const CentreBatch<Scalar> &batch,
                                Centre<Scalar> &centre)
{
  sum_moments(batch, centre, std::make_integer_sequence<int, 15>());
  if (potential.averaging != meam::Averaging::none)
    sum_weights(potential.runs<Scalar>(), batch, centre);
}

/// Replaces the centres' moments by the slopes of their embedding energies. Each loop is one chain
/// of slow steps, which the processor overlaps between centres.
template <class Scalar>
HWY_NOINLINE void embed(const meam::Potential &potential, CentreBatch<Scalar> &batch)
{
  struct Terms {
    double density, per_density, gamma;
    meam::Angular weights, per_denominator, squares;
    meam::EmbeddingEnergy f;
  } terms[centres_at_once];
  const bool averages = potential.averaging != meam::Averaging::none;
  // Below this, single precision has no slopes, and no precision has an energy.
  const auto inverse = [](double x) { return std::abs(x) < 1e-20 ? 0.0 : 1.0 / x; };

  for (int n = 0; n < batch.centre_count; ++n) {
    Scalar *const moments = batch.centres[n].moments;
    Terms &own = terms[n];
    own.density = moments[0];
    own.per_density = inverse(own.density);
    own.weights = potential.embeddings[batch.centres[n].species].weights;
    Scalar squares[16];
    for (int m = 0; m < 16; ++m) {
      const Scalar relative = moments[m] * static_cast<Scalar>(own.per_density);
      moments[m] = static_cast<Scalar>(harmonic_weights[m]) * relative;
      squares[m] = moments[m] * relative;
    }
    HWY_UNROLL(3)
    for (int l = 0; l < 3; ++l) {
      const Scalar *const first = squares + first_of_order[l + 1];
      own.squares[l] = std::accumulate(first + 1, first + 2 * l + 3, *first);
      if (!averages) continue;
      own.per_denominator[l] = inverse(moments[first_denominator + l]);
      own.weights[l] = moments[first_numerator + l] * own.per_denominator[l];
    }
    own.gamma = meam::Embedding::dot(own.weights, own.squares);
  }
  for (int n = 0; n < batch.centre_count; ++n) {
    const meam::Embedding &embedding = potential.embeddings[batch.centres[n].species];
    Terms &own = terms[n];
    own.f = own.per_density == 0.0 ? meam::EmbeddingEnergy{}
                                   : embedding(own.density, own.gamma, own.weights);
  }
  for (int n = 0; n < batch.centre_count; ++n) {
    Centre<Scalar> &centre = batch.centres[n];
    Scalar *const moments = centre.moments;
    const auto &[density, per_density, gamma, weights, per_denominator, squares, f] = terms[n];
    const double scale = potential.embedding_scales[centre.species];
    centre.energy = scale * f.energy;
    moments[0] = static_cast<Scalar>(scale * f.by_density);
    HWY_UNROLL(3)
    for (int l = 0; l < 3; ++l) {
      const auto by_square =
          static_cast<Scalar>(2.0 * scale * f.by_gamma * per_density * weights[l]);
      for (int m = first_of_order[l + 1]; m < first_of_order[l + 2]; ++m) moments[m] *= by_square;
      if (!averages) continue;
      const double by_numerator =
          scale * (f.by_gamma * squares[l] + f.by_weight[l]) * per_denominator[l];
      moments[first_numerator + l] = static_cast<Scalar>(by_numerator);
      moments[first_denominator + l] = static_cast<Scalar>(-by_numerator * weights[l]);
    }
    centre.angular.set(moments);
  }
}
