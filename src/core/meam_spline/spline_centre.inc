// SPDX-License-Identifier: GPL-2.0-or-later
// The meam/spline energy of one centre, and its forces:
//
//   E = U(n) + sum_j phi(r_j) / 2,   n = sum_j rho(r_j) + sum_{k<j} f(r_j) f(r_k) g(u_j . u_k)
//
// Included in a namespace, after core/algebra/triple.inc and core/meam_spline/spline_tables.h.
//
// Lanes gives Real and its few operations beyond arithmetic (see ScalarLanes). Centre gives the
// neighbours and takes their forces (see ScalarCentre).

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

template <class Real> struct Virial {
  Real xx, yy, zz, xy, xz, yz;

  MARTENSITE_INLINE void add(const Triple<Real> &separation, const Triple<Real> &force)
  {
    xx = xx + separation.x * force.x;
    yy = yy + separation.y * force.y;
    zz = zz + separation.z * force.z;
    xy = xy + separation.x * force.y;
    xz = xz + separation.x * force.z;
    yz = yz + separation.y * force.z;
  }
};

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

 private:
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
                                  const Bond &bond, CentreResult<Real> &result) const
  {
    auto pair = phi(pair_of(own_element, other.element), bond.r);
    const Real minus_half = Lanes::set(-0.5) * bond.weight;
    result.energy = result.energy - minus_half * pair.value;
    Triple<Real> half_push = scaled(minus_half * bond.inverse_r * pair.slope, other.separation);
    result.force = plus_scaled(result.force, Lanes::set(-2.0), half_push);
    result.pair_virial.add(other.separation, half_push);
  }

  /// Adds phi for all neighbours, and keeps the geometry of the near ones.
  template <class Centre>
  MARTENSITE_INLINE void add_pairs(Centre &centre, CentreResult<Real> &result) const
  {
    Spline phi = function(Tables::phi());
    for (int j = 0; j < centre.far_count(); ++j) {
      Neighbor<Real> other = centre.far_neighbor(j);
      add_pair(phi, centre.element(), other, measure(other.separation), result);
    }
    for (int j = 0; j < centre.near_count(); ++j) {
      Neighbor<Real> other = centre.near_neighbor(j);
      Bond bond = measure(other.separation);
      add_pair(phi, centre.element(), other, bond, result);
      set_triple(centre, j, direction, scaled(bond.inverse_r, other.separation));
      centre.at(j, element) = other.element;
      centre.at(j, distance) = bond.r;
      centre.at(j, f_per_distance) = bond.inverse_r;
      centre.at(j, f_value) = bond.weight;
    }
  }

  /// Multiplies f into the fields that add_pairs began, and returns the sum of rho.
  template <class Centre> MARTENSITE_INLINE Real radial_density(Centre &centre) const
  {
    Spline rho = function(tables.rho()), f = function(tables.f());
    Real density = Lanes::set(0.0);
    for (int j = 0; j < centre.near_count(); ++j) {
      const Real r = centre.at(j, distance), weight = centre.at(j, f_value);
      auto radial = rho(centre.at(j, element), r), angular = f(centre.at(j, element), r);
      density = density + weight * radial.value;
      centre.at(j, rho_slope) = weight * radial.slope;
      centre.at(j, f_value) = weight * angular.value;
      centre.at(j, f_slope) = weight * angular.slope;
      centre.at(j, f_per_distance) = centre.at(j, f_per_distance) * centre.at(j, f_value);
    }
    return density;
  }

  /// Visits each triplet once, for the density and for the sums that the forces need.
  template <class Centre> MARTENSITE_INLINE Real angular_density(Centre &centre) const
  {
    Spline g = function(tables.g());
    Real density = Lanes::set(0.0);
    for (int j = 0; j < centre.near_count(); ++j) {
      Triple<Real> uj = triple_at(centre, j, direction);
      const Real fj = centre.at(j, f_value), element_j = centre.at(j, element);
      Real sum = Lanes::set(0.0);
      Triple<Real> pull{sum, sum, sum};
      for (int k = 0; k < j; ++k) {
        Triple<Real> uk = triple_at(centre, k, direction);
        const Real fk = centre.at(k, f_value);
        auto angle = g(pair_of(element_j, centre.at(k, element)), inner(uj, uk));
        sum = sum + fk * angle.value;
        pull = plus_scaled(pull, fk * angle.slope, uk);
        centre.at(k, angular_sum) = centre.at(k, angular_sum) + fj * angle.value;
        set_triple(centre, k, angular_pull,
                   plus_scaled(triple_at(centre, k, angular_pull), fj * angle.slope, uj));
      }
      centre.at(j, angular_sum) = sum;
      set_triple(centre, j, angular_pull, pull);
      density = density + fj * sum;
    }
    return density;
  }

  template <class Centre>
  MARTENSITE_INLINE void push_near_neighbors(Centre &centre, CentreResult<Real> &result) const
  {
    const Real minus_slope = Lanes::set(0.0) - result.embedding_slope;
    for (int j = 0; j < centre.near_count(); ++j) {
      Triple<Real> u = triple_at(centre, j, direction);
      Triple<Real> angular = angular_gradient(centre, j, centre.at(j, angular_sum),
                                              triple_at(centre, j, angular_pull));
      Triple<Real> push = scaled(minus_slope, plus_scaled(angular, centre.at(j, rho_slope), u));
      centre.push(j, push);
      result.force = plus_scaled(result.force, Lanes::set(-1.0), push);
      result.embedding_virial.add(scaled(centre.at(j, distance), u), push);
    }
  }

  Lanes lanes;
  Tables tables;
};

}  // namespace meam_spline
