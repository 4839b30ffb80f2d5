// SPDX-License-Identifier: GPL-2.0-or-later
// The energy of one site i of MEAM, with its neighbours in the lanes:
//
//   E = F(densities) + sum_j S_j phi(r_j) / 2,   S_j = step((rc - r_j) / delr) prod_k s(C_jk)
//
// Each neighbour's density is also weighted by its S_j. All of that depends on the neighbours of i
// alone, so ranks exchange no densities. This file has what the stages of a site hand on. Like
// theirs, it is included once for each instruction set.
//
// Local structs of vectors are not const: GCC keeps a const one in memory.

/// Separations from the site, which can be read by vectors or one by one. This is only their
/// address: a loop works on a copy, which no store can change, and which therefore stays in
/// registers.
template <class Scalar> struct Separations {
  using Tag = typename VectorLanes<Scalar>::Tag;
  using Real = typename VectorLanes<Scalar>::Real;

  struct Some {
    Triple<Real> d;
    Real squared, species;
  };

  HWY_INLINE Some store(int first, VectorRow<Real> row, int species_count) const
  {
    const Tag tag;
    Triple<Real> d{row.a, row.b, row.c};
    const Real squared = inner(d, d), columns[] = {d.x, d.y, d.z, squared, row.d};
    HWY_UNROLL(5)
    for (int n = 0; n < 5; ++n) hn::StoreU(columns[n], tag, column[n] + first);
    VectorLanes<Scalar>::store_indices(row.d * VectorLanes<Scalar>::set(species_count),
                                       runs + first);
    return {d, squared, row.d};
  }

  /// A vector of them, from this one on.
  [[nodiscard]] HWY_INLINE Some from(std::ptrdiff_t first) const
  {
    return read([&](int n) HWY_ATTR { return hn::LoadU(Tag(), column[n] + first); });
  }
  /// This one in every lane.
  [[nodiscard]] HWY_INLINE Some only(std::ptrdiff_t k) const
  {
    return read([&](int n) HWY_ATTR { return hn::Set(Tag(), column[n][k]); });
  }
  [[nodiscard]] HWY_INLINE Scalar squared(int k) const { return column[3][k]; }

  template <class Load> static HWY_INLINE Some read(const Load &load)
  {
    return {{load(0), load(1), load(2)}, load(3), load(4)};
  }

  Scalar *column[5];
  int *runs;  ///< where each one's parameters as a screening atom start, in Runs::of_screen
};

template <class Scalar> class SeparationStore {
 public:
  Separations<Scalar> reserve(std::size_t count)
  {
    const auto room = static_cast<std::ptrdiff_t>(hwy::RoundUpTo(count, widest_vector));
    columns.reserve(5 * room);
    runs.reserve(room);
    return {{columns.data(), &columns[room], &columns[2 * room], &columns[3 * room],
             &columns[4 * room]},
            runs.data()};
  }

 private:
  Scratch<Scalar> columns;
  Scratch<int> runs;
};

/// One vector of bonds j.
template <class Real> struct Bonds {
  Real screening;       ///< the product of s(C)
  Real log_by_squared;  ///< the slope of its logarithm by r_j^2
  Triple<Real> direction;
  Real per_length;
  Real step, step_slope;  ///< of the cutoff, by r_j
  Real pair, pair_slope;  ///< phi / 2
  Real densities[4];      ///< unscreened
  Real decays[4];         ///< minus the slopes of their logarithms
  Triple<Real> gradient;  ///< of E, by the separation
  int first_screen, end_screen;
};

/// One atom k that screens some of a vector of bonds, with the slopes of ln s.
template <class Real> struct Screen {
  Real by_product;  ///< by d_j . d_k
  Real by_squared;  ///< by r_k^2
};

/// Order 0, the 3 + 5 + 7 harmonics of orders 1 to 3, and then the numerators and denominators of
/// the mean weights, each three with a spare.
constexpr int moment_count = 24, first_numerator = 16, first_denominator = 20;

template <class Scalar> struct Site {
  using Real = typename VectorLanes<Scalar>::Real;
  static constexpr int lanes = VectorLanes<Scalar>::count;

  [[nodiscard]] HWY_INLINE int bond_vectors() const { return (bond_count + lanes - 1) / lanes; }

  int slot = 0, species = 0;
  /// The members are the neighbours that may have a bond, and then others that may screen one.
  int bond_count = 0, member_count = 0;
  /// The first of them are the inner neighbours, and only so many members can screen those.
  int inner_count = 0, inner_screeners = 0;
  Scratch<int> members, far;
  int far_count = 0;
  SeparationStore<Scalar> store;
  Separations<Scalar> separations{};  ///< of the members
  Scratch<Bonds<Real>> bonds;
  Scratch<Screen<Real>> screens;
  Scratch<int> screeners;  ///< the member k of each screen
  /// Sums over the bonds, and then the slopes of F by them.
  Scalar moments[moment_count] = {};
  double energy = 0.0;
};
