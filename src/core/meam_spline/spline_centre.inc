// SPDX-License-Identifier: GPL-2.0-or-later
// The meam/spline energy of one centre, and its forces:
//
//   E = U(n) + sum_j phi(r_j) / 2,   n = sum_j rho(r_j) + sum_{k<j} f(r_j) f(r_k) g(u_j . u_k)
//
// Included in a namespace, after core/algebra/virial.inc and core/meam_spline/spline_tables.h.
//
// Lanes gives Real and its few operations beyond arithmetic (see ScalarLanes). Centre gives the
// neighbours and takes their forces (see VectorCentre).

namespace meam_spline {

template <class Real> struct ValueAndSlope {
  Real value, slope;
};

/// One of phi, rho, U, f and g. With one element its header is read once, not in each call.
template <class Lanes, bool OneElement> class Function {
 public:
  using Real = typename Lanes::Real;
  using Scalar = typename Lanes::Scalar;

  MARTENSITE_INLINE Function(const Lanes &lanes, const SplineTables<Scalar> &tables,
                             int first_header) :
      lanes(lanes),
      rows(tables.rows), first_header(first_header), headers(rows + std::size_t{4} * first_header),
      pieces(rows + 4 * static_cast<std::size_t>(headers[3])),
      last_piece(static_cast<int>(headers[2])), scale(Lanes::set(headers[0])),
      offset(Lanes::set(headers[1])), last(Lanes::set(headers[2]))
  {
  }

  /// `which` is the element, or the pair of elements.
  MARTENSITE_INLINE ValueAndSlope<Real> operator()([[maybe_unused]] Real which, Real x) const
  {
    if constexpr (OneElement) {
      const Real u = x * scale + offset, piece = Lanes::floor_within(u, last);
      return cubic(lanes.piece(pieces, first_header, last_piece, piece), u - piece, scale);
    } else {
      auto header = Lanes::row(headers, which);
      const Real u = x * header.a + header.b, piece = Lanes::floor_within(u, header.c);
      return cubic(Lanes::row(rows, header.d + piece), u - piece, header.a);
    }
  }

 private:
  template <class Row>
  MARTENSITE_INLINE static ValueAndSlope<Real> cubic(const Row &c, Real t, Real t_per_x)
  {
    const Real second = c.d * t + c.c, first = second * t + c.b;
    return {first * t + c.a, ((c.d * t + second) * t + first) * t_per_x};
  }

  Lanes lanes;
  const Scalar *rows;
  int first_header;
  const Scalar *headers, *pieces;
  int last_piece;
  Real scale, offset, last;
};

/// A neighbour as a Centre gives it. One at or beyond the cutoff counts for nothing.
template <class Real> struct Neighbor {
  Triple<Real> separation;
  Real element;
};

/// What a Centre keeps for each near neighbour between the passes.
enum Field : int {
  direction = 0,  ///< u, in three fields
  f_value = 3,
  angular_sum = 4,   ///< A_j = sum_k f_k g
  angular_pull = 5,  ///< B_j = sum_k f_k g' u_k, in three fields
  element = 8,
  f_slope,
  f_per_distance,
  rho_slope,
  distance,
  fields
};

template <class Centre> MARTENSITE_INLINE auto triple_at(Centre &centre, int j, int field)
{
  using Real = typename Centre::Real;
  return Triple<Real>{centre.at(j, field), centre.at(j, field + 1), centre.at(j, field + 2)};
}

template <class Centre, class Real>
MARTENSITE_INLINE void set_triple(Centre &centre, int j, int field, const Triple<Real> &value)
{
  centre.at(j, field) = value.x;
  centre.at(j, field + 1) = value.y;
  centre.at(j, field + 2) = value.z;
}

/// The gradient of f_j A_j with respect to neighbour j's position.
template <class Centre, class Real>
MARTENSITE_INLINE Triple<Real> angular_gradient(Centre &centre, int j, Real sum,
                                                const Triple<Real> &pull)
{
  Triple<Real> u = triple_at(centre, j, direction);
  const Real lever = centre.at(j, f_per_distance);
  return plus_scaled(scaled(lever, pull), centre.at(j, f_slope) * sum - lever * inner(pull, u), u);
}

template <class Real> struct CentreResult {
  Real energy, embedding_slope;
  Triple<Real> force;  ///< on the centre's own atom
  Virial<Real> pair_virial, embedding_virial;
};

template <class Lanes, bool OneElement> class Evaluator {
 public:
  using Real = typename Lanes::Real;
  using Spline = Function<Lanes, OneElement>;
  using Tables = SplineTables<typename Lanes::Scalar>;

  MARTENSITE_INLINE Evaluator(const Lanes &lanes, const Tables &tables) :
      lanes(lanes), tables(tables)
  {
  }

  template <class Centre> MARTENSITE_INLINE CentreResult<Real> operator()(Centre &centre) const
  {
    CentreResult<Real> result{};
    add_pairs(centre, result);
    const Real radial = radial_density(centre);
    auto embedding =
        function(tables.embedding())(centre.element(), radial + angular_density(centre));
    result.energy = result.energy + embedding.value;
    result.embedding_slope = embedding.slope;
    push_near_neighbors(centre, result);
    return result;
  }

  MARTENSITE_INLINE Spline function(int first_header) const
  {
    return {lanes, tables, first_header};
  }
  MARTENSITE_INLINE Real pair_of(Real a, Real b) const
  {
    return a * Lanes::set(tables.elements) + b;
  }

  // The steps for one neighbour. A GPU's threads each take their own.

  struct Bond {
    Real r, inverse_r;
    Real weight;  ///< 1, or 0 beyond the cutoff
  };

  MARTENSITE_INLINE Bond measure(const Triple<Real> &separation) const
  {
    const Real r_squared = inner(separation, separation), r = Lanes::root(r_squared);
    return {r, Lanes::set(1.0) / r, Lanes::one_if_below(r_squared, tables.cutoff_squared)};
  }

  /// Each end of a pair finds its own force from phi, so a far neighbour is never written to.
  MARTENSITE_INLINE void add_pair(const Spline &phi, Real own_element, const Neighbor<Real> &other,
                                  const Bond &bond, Real &energy, Triple<Real> &force,
                                  Virial<Real> &virial) const
  {
    auto pair = phi(pair_of(own_element, other.element), bond.r);
    const Real minus_half = Lanes::set(-0.5) * bond.weight;
    energy = energy - minus_half * pair.value;
    Triple<Real> half_push = scaled(minus_half * bond.inverse_r * pair.slope, other.separation);
    force = plus_scaled(force, Lanes::set(-2.0), half_push);
    virial.add(other.separation, half_push);
  }

  /// Keeps the geometry of near neighbour j.
  template <class Centre>
  MARTENSITE_INLINE void keep_near(Centre &centre, int j, const Neighbor<Real> &other,
                                   const Bond &bond) const
  {
    set_triple(centre, j, direction, scaled(bond.inverse_r, other.separation));
    centre.at(j, element) = other.element;
    centre.at(j, distance) = bond.r;
    centre.at(j, f_per_distance) = bond.inverse_r;
    centre.at(j, f_value) = bond.weight;
  }

  /// Multiplies f into the fields that keep_near began, and returns rho.
  template <class Centre>
  MARTENSITE_INLINE Real radial_terms(const Spline &rho, const Spline &f, Centre &centre,
                                      int j) const
  {
    const Real r = centre.at(j, distance), weight = centre.at(j, f_value);
    auto radial = rho(centre.at(j, element), r), angular = f(centre.at(j, element), r);
    centre.at(j, rho_slope) = weight * radial.slope;
    centre.at(j, f_value) = weight * angular.value;
    centre.at(j, f_slope) = weight * angular.slope;
    centre.at(j, f_per_distance) = centre.at(j, f_per_distance) * centre.at(j, f_value);
    return weight * radial.value;
  }

  /// Sets A_j and B_j from all of j's triplets, and returns j's half of their density. That is
  /// twice the work of angular_density, and writes to no other neighbour.
  template <class Centre>
  MARTENSITE_INLINE Real angular_terms(const Spline &g, Centre &centre, int j) const
  {
    Triple<Real> uj = triple_at(centre, j, direction);
    const Real element_j = centre.at(j, element);
    AngularSums sums{};
    for (int k = 0; k < centre.near_count(); ++k) {
      Triple<Real> uk = triple_at(centre, k, direction);
      const Real fk = centre.at(k, f_value);
      sums.add(g(pair_of(element_j, centre.at(k, element)), inner(uj, uk)),
               k == j ? Lanes::set(0.0) : fk, uk);
    }
    sums.store(centre, j);
    return Lanes::set(0.5) * centre.at(j, f_value) * sums.sum;
  }

  /// By the position of near neighbour j.
  template <class Centre>
  MARTENSITE_INLINE Triple<Real> density_gradient(Centre &centre, int j) const
  {
    Triple<Real> angular =
        angular_gradient(centre, j, centre.at(j, angular_sum), triple_at(centre, j, angular_pull));
    return plus_scaled(angular, centre.at(j, rho_slope), triple_at(centre, j, direction));
  }

 private:
  /// A_j and B_j.
  struct AngularSums {
    /// The triplet with a partner that has this f and this direction.
    MARTENSITE_INLINE void add(const ValueAndSlope<Real> &angle, Real f, const Triple<Real> &u)
    {
      sum = sum + f * angle.value;
      pull = plus_scaled(pull, f * angle.slope, u);
    }
    template <class Centre> MARTENSITE_INLINE void store(Centre &centre, int j) const
    {
      centre.at(j, angular_sum) = sum;
      set_triple(centre, j, angular_pull, pull);
    }

    Real sum;
    Triple<Real> pull;
  };

  /// Adds phi for all neighbours, and keeps the geometry of the near ones.
  template <class Centre>
  MARTENSITE_INLINE void add_pairs(Centre &centre, CentreResult<Real> &result) const
  {
    Spline phi = function(Tables::phi());
    for (int j = 0; j < centre.far_count(); ++j) {
      Neighbor<Real> other = centre.far_neighbor(j);
      add_pair(phi, centre.element(), other, measure(other.separation), result.energy, result.force,
               result.pair_virial);
    }
    for (int j = 0; j < centre.near_count(); ++j) {
      Neighbor<Real> other = centre.near_neighbor(j);
      Bond bond = measure(other.separation);
      add_pair(phi, centre.element(), other, bond, result.energy, result.force, result.pair_virial);
      keep_near(centre, j, other, bond);
    }
  }

  template <class Centre> MARTENSITE_INLINE Real radial_density(Centre &centre) const
  {
    Spline rho = function(tables.rho()), f = function(tables.f());
    Real density = Lanes::set(0.0);
    for (int j = 0; j < centre.near_count(); ++j)
      density = density + radial_terms(rho, f, centre, j);
    return density;
  }

  /// Visits each triplet once, for the density and for the sums that the forces need.
  template <class Centre> MARTENSITE_INLINE Real angular_density(Centre &centre) const
  {
    Spline g = function(tables.g());
    const Real zero = Lanes::set(0.0);
    Real density = zero;
    for (int j = 0; j < centre.near_count(); ++j) {
      Triple<Real> uj = triple_at(centre, j, direction);
      const Real fj = centre.at(j, f_value), element_j = centre.at(j, element);
      AngularSums own{zero, {zero, zero, zero}};
      for (int k = 0; k < j; ++k) {
        Triple<Real> uk = triple_at(centre, k, direction);
        auto angle = g(pair_of(element_j, centre.at(k, element)), inner(uj, uk));
        own.add(angle, centre.at(k, f_value), uk);
        AngularSums other{centre.at(k, angular_sum), triple_at(centre, k, angular_pull)};
        other.add(angle, fj, uj);
        other.store(centre, k);
      }
      own.store(centre, j);
      density = density + fj * own.sum;
    }
    return density;
  }

  template <class Centre>
  MARTENSITE_INLINE void push_near_neighbors(Centre &centre, CentreResult<Real> &result) const
  {
    const Real minus_slope = Lanes::set(0.0) - result.embedding_slope;
    for (int j = 0; j < centre.near_count(); ++j) {
      Triple<Real> separation = scaled(centre.at(j, distance), triple_at(centre, j, direction));
      Triple<Real> push = scaled(minus_slope, density_gradient(centre, j));
      centre.push(j, push);
      result.force = plus_scaled(result.force, Lanes::set(-1.0), push);
      result.embedding_virial.add(separation, push);
    }
  }

  Lanes lanes;
  Tables tables;
};

}  // namespace meam_spline
