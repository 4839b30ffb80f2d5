// SPDX-License-Identifier: GPL-2.0-or-later
// The passes over densities and over forces, in floats. The first keeps the slopes of each pair's
// functions, so the second reads no table.

/// A loop takes this many vectors through a stage before the next stage starts. A whole pair is one
/// long chain of dependent steps, and the processor overlaps short chains better.
constexpr std::size_t vectors_at_once = 32;

template <bool IsAlloy> constexpr std::size_t kept_slopes = IsAlloy ? 3 : 2;

template <bool IsAlloy>
void sum_float_densities(const FixedAtoms &atoms, const PairRows<float> &tables, Share &share)
{
  const Floats tag;
  PairTerms<float, IsAlloy> terms_at(tables);
  const auto unit_squared = hn::Set(tag, static_cast<float>(atoms.unit * atoms.unit));
  constexpr std::size_t per_vector = kept_slopes<IsAlloy> * float_lanes;
  if (share.slopes.size() < share.vectors * per_vector)
    share.slopes.resize(share.centres.size() * per_vector);
  const float *const rows = atoms.rows.data();
  float *const densities = share.densities.data();

  typename PairTerms<float, IsAlloy>::Places places[vectors_at_once];
  FloatVector at_centre[vectors_at_once], at_other[vectors_at_once];
  for (std::size_t first = 0; first < share.vectors; first += vectors_at_once) {
    const std::size_t count = std::min(vectors_at_once, share.vectors - first);
    const int *const centres = &share.centres[first];
    const int *const others = &share.others[first * float_lanes];
    float *const slopes = &share.slopes[first * per_vector];
    for (std::size_t v = 0; v < count; ++v) {
      const float *centre = rows + std::size_t{4} * centres[v];
      auto d = fixed_view(rows, centre, others + v * float_lanes);
      terms_at.locate(unit_squared * squared_length(d), centre[3], d.d, places[v]);
    }
    for (std::size_t v = 0; v < count; ++v) {
      auto terms = terms_at(places[v]);
      float *const kept = slopes + v * per_vector;
      hn::Store(terms.pair.slope, tag, kept);
      hn::Store(terms.at_centre.slope, tag, kept + float_lanes);
      at_centre[v] = terms.at_centre.value;
      if constexpr (IsAlloy) {
        hn::Store(terms.at_other.slope, tag, kept + std::ptrdiff_t{2} * float_lanes);
        at_other[v] = terms.at_other.value;
      }
    }
    for (std::size_t v = 0; v < count; ++v)
      add_densities(densities, centres[v], others + v * float_lanes, at_centre[v],
                    IsAlloy ? at_other[v] : at_centre[v]);
  }
}

void float_densities(const FixedAtoms &atoms, const PairRows<float> &tables, Share &share)
{
  if (tables.species > 1)
    sum_float_densities<true>(atoms, tables, share);
  else
    sum_float_densities<false>(atoms, tables, share);
}

/// Adds lane l of x, y and z to row others[l], and takes their sums from the centre's row.
HWY_INLINE void push_apart(float *forces, int centre, const int *others, FloatVector x,
                           FloatVector y, FloatVector z)
{
  const Floats tag;
  add_rows(forces, in_registers<float_lanes>(others).data(), {x, y, z, y});
  auto four = transposed(tag, x, y, z, y);
  add_folded(tag, hn::Neg(four.a + four.b) - (four.c + four.d), forces + std::size_t{4} * centre);
}

template <bool IsAlloy, bool WantsVirial>
void sum_float_forces(const FixedAtoms &atoms, Share &share)
{
  const Floats tag;
  const auto minus_unit = hn::Set(tag, static_cast<float>(-atoms.unit));
  const float *const rows = atoms.rows.data(), *kept = share.slopes.data();
  const int *const centres = share.centres.data(), *others = share.others.data();
  float *const forces = share.forces.data();

  share.totals.virial = {};
  for (std::size_t first = 0; first < share.vectors; first += vectors_at_once) {
    VirialTerms<FloatVector> virial;
    for (auto &component : virial.components) component = hn::Zero(tag);
    for (std::size_t v = first, end = std::min(first + vectors_at_once, share.vectors); v < end;
         ++v, others += float_lanes, kept += kept_slopes<IsAlloy> * float_lanes) {
      const float *centre = rows + std::size_t{4} * centres[v];
      auto d = fixed_view(rows, centre, others);
      const auto push =
          minus_unit * tension(hn::Load(tag, kept), hn::Load(tag, kept + float_lanes),
                               hn::Load(tag, kept + (kept_slopes<IsAlloy> - 1) * float_lanes),
                               hn::Set(tag, centre[3]), d.d);
      const auto x = push * d.a, y = push * d.b, z = push * d.c;
      push_apart(forces, centres[v], others, x, y, z);
      if constexpr (WantsVirial) {
        auto terms = virial_terms(d, x, y, z);
        HWY_UNROLL(6)
        for (int k = 0; k < 6; ++k) virial.components[k] += terms.components[k];
      }
    }
    if constexpr (WantsVirial) {
      HWY_UNROLL(6)
      for (int k = 0; k < 6; ++k)
        share.totals.virial[k] += atoms.unit * hn::ReduceSum(tag, virial.components[k]);
    }
  }
}

void float_forces(const FixedAtoms &atoms, bool is_alloy, bool wants_virial, Share &share)
{
  const auto sum =
      is_alloy ? (wants_virial ? sum_float_forces<true, true> : sum_float_forces<true, false>)
               : (wants_virial ? sum_float_forces<false, true> : sum_float_forces<false, false>);
  sum(atoms, share);
}
