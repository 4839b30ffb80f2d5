// SPDX-License-Identifier: GPL-2.0-or-later
// The functions of distance for a vector of pairs, in floats or doubles. Like the other parts of
// the kernel, it is included once for each instruction set.

template <class Scalar, bool IsAlloy> class PairTerms {
 public:
  using Lanes = VectorLanes<Scalar>;
  using Real = typename Lanes::Real;
  using Rows = PairRows<Scalar>;

  /// Where the pairs are in the tables.
  struct Places {
    HWY_ALIGN int rows[Lanes::count];
    Real t;
    Real per_length;  ///< 0 in a lane that has no pair
    Real per_step;
  };

  /// Each slope is by the distance, and divided by it.
  struct Terms {
    ValueAndSlope<Real> pair, at_centre, at_other;
  };

  HWY_INLINE explicit PairTerms(const Rows &tables) :
      coefficients(tables.coefficients.data()),
      per_species(cubics * static_cast<Scalar>(tables.knots.count())),
      per_centre(per_species * static_cast<Scalar>(tables.species)),
      cutoff_squared(Lanes::set(tables.cutoff * tables.cutoff)), fine(Lanes::set(tables.per_step)),
      joint(Lanes::set(tables.knots.joint)), per_stride(Lanes::set(1.0 / tables.knots.stride)),
      last(Lanes::set(tables.knots.count() - 1 - tables.knots.joint))
  {
  }

  /// A lane whose species is negative has no pair.
  HWY_INLINE void locate(Real squared, Scalar centre, Real species, Places &places) const
  {
    const Real zero = Lanes::set(0.0);
    const auto is_pair = hn::And(squared < cutoff_squared, species >= zero);
    const Real r = hn::Sqrt(hn::IfThenElse(is_pair, squared, cutoff_squared));
    // Counted from the joint, so the short pieces before it have negative places.
    const Real steps = hn::MulSub(r, fine, joint);
    const Real place = hn::Min(hn::Min(steps, steps * per_stride), last), piece = hn::Floor(place);
    Real row = (piece + joint) * Lanes::set(cubics);
    if constexpr (IsAlloy)
      row += hn::MulAdd(hn::Max(species, zero), Lanes::set(per_species),
                        Lanes::set(centre * per_centre));
    Lanes::store_indices(row, places.rows);
    places.t = place - piece;
    places.per_length = hn::IfThenElseZero(is_pair, Lanes::set(1.0) / r);
    places.per_step = hn::IfThenElse(steps < zero, fine, fine * per_stride);
  }

  HWY_INLINE Terms operator()(const Places &places) const
  {
    const Real per_length = places.per_length, per_step = places.per_step;
    const auto cubic = [&](int which) HWY_ATTR {
      auto row = load_rows(coefficients + 4 * which, places.rows);
      return cubic_at(row.a, row.b, row.c, row.d, places.t);
    };
    const auto density = [&](int which) HWY_ATTR -> ValueAndSlope<Real> {
      auto point = cubic(which);
      return {hn::IfThenElseZero(per_length > Lanes::set(0.0), point.value),
              point.slope * (per_step * per_length)};
    };
    auto table = cubic(Rows::pair);
    auto pair = pair_energy(table.value, table.slope * per_step, per_length);
    auto at_centre = density(Rows::density_at_centre);
    return {{pair.value, pair.slope * per_length},
            at_centre,
            IsAlloy ? density(Rows::density_at_other) : at_centre};
  }

 private:
  static constexpr int cubics = Rows::cubics(IsAlloy);

  const Scalar *coefficients;
  Scalar per_species, per_centre;  ///< rows
  Real cutoff_squared, fine, joint, per_stride, last;
};

template <class Scalar, class Real>
HWY_INLINE void add_densities(Scalar *densities, int centre, const int *others, Real at_centre,
                              Real at_other)
{
  using Lanes = VectorLanes<Scalar>;
  const typename Lanes::Tag tag;
  HWY_ALIGN Scalar terms[Lanes::count];
  hn::Store(at_other, tag, terms);
  asm("" : "+m"(terms));
  const auto slots = in_registers<Lanes::count>(others);
  HWY_UNROLL(16)
  for (int lane = 0; lane < Lanes::count; ++lane) densities[slots[lane]] += terms[lane];
  densities[centre] += hn::ReduceSum(tag, at_centre);
}

/// The six components of the virial, in LAMMPS's order.
template <class Real> struct VirialTerms {
  Real components[6];
};

/// From the separation of the other atom, and the force on it.
template <class Real>
HWY_INLINE VirialTerms<Real> virial_terms(const VectorRow<Real> &d, Real x, Real y, Real z)
{
  return {{d.a * x, d.b * y, d.c * z, d.a * y, d.a * z, d.b * z}};
}
