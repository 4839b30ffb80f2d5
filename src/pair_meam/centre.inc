// SPDX-License-Identifier: GPL-2.0-or-later
// What the stages of a centre hand on. Its neighbours are in the lanes, and core/meam/terms.h has
// the formulas. Like the stages, this is included once for each instruction set.
//
// Local structs of vectors are not const: GCC keeps a const one in memory.

/// One vector of the bonds j of one centre.
template <class Real> struct Bonds : Bond<Real> {
  int pieces[sizeof(Real) / sizeof(hn::TFromV<Real>)];  ///< their rows of Runs::pieces
};

/// One vector of triangles, in each of which an atom k may screen a bond j.
template <class Real> struct Screens : Screen<Real> {
  int kinds[sizeof(Real) / sizeof(hn::TFromV<Real>)];  ///< their places in Runs::highs
};

/// The `run` of core/meam/bond.inc. `of_j` looks up the species of a vector of neighbours.
template <class Scalar, class LookUp> struct NeighborRuns {
  HWY_INLINE auto operator()(int run) const { return of_j(runs.of_neighbor(run)); }

  const meam::Runs<Scalar> &runs;
  const LookUp &of_j;
};
template <class Scalar, class LookUp>
NeighborRuns(const meam::Runs<Scalar> &, const LookUp &) -> NeighborRuns<Scalar, LookUp>;

template <class Scalar> struct Centre : meam::CentreMoments<Scalar> {
  int slot = 0, species = 0;
  /// The members are the neighbours that may have or screen a bond, and then any that may screen
  /// one from beyond the cutoff.
  int bond_count = 0, member_count = 0;
  int screener_count = 0;  ///< only so many of the first members can screen a bond
  Scratch<int> members, far;
  int far_count = 0;
  /// Where its members and its vectors of bonds start in the batch.
  int first_place = 0, first_bonds = 0;
  double energy = 0.0;
};

/// A stage runs for this many centres before the next one does. A centre's own loops are short, and
/// each turn is a long chain of dependent steps. One loop over many centres lets the processor
/// overlap those chains, and has no ends to mispredict.
constexpr int centres_at_once = 8;

/// The members of all its centres have places in one row. Each centre's start a new vector.
template <class Scalar> struct CentreBatch {
  using Real = typename VectorLanes<Scalar>::Real;
  static constexpr int lanes = VectorLanes<Scalar>::count;

  /// `longest` is the most members of a centre, with their padding.
  CentreBatch(std::size_t longest, int species)
  {
    const std::size_t room = centres_at_once * hwy::RoundUpTo(longest, lanes) + lanes;
    for (Centre<Scalar> &centre : centres) {
      centre.members.reserve(longest);
      centre.far.reserve(longest);
    }
    separations.reserve(room / lanes);
    centre_slots.reserve(room / lanes);
    for (Scratch<Scalar> *four : {&rows, &gradients}) four->reserve(4 * room);
    screening.reserve(room);
    slots.reserve(room);
    bonds.reserve(room / lanes);
    bond_places.reserve(room / lanes);
    ellipses.reserve(species);
  }

  struct BondPlace {
    const Centre<Scalar> *centre;
    const Separations<Scalar> *j;
    int first;
  };

  std::array<Centre<Scalar>, centres_at_once> centres{};
  std::array<meam::CentreEmbedding<Scalar>, centres_at_once> embeddings;
  int centre_count = 0, place_count = 0, bond_vectors = 0, triangle_count = 0;

  // By place.
  Scratch<int> slots;
  /// The separation again, and the species plus that of the centre times their number.
  Scratch<Scalar> rows;
  /// The root of the product of s(C), or 0 where there is no bond. Then the slope of E by ln S.
  Scratch<Scalar> screening;
  /// The gradient of E by the separation, as rows of x, y, z and x again.
  Scratch<Scalar> gradients;

  // By vector of places.
  Scratch<Separations<Scalar>> separations;
  Scratch<int> centre_slots;

  // By vector of bonds.
  Scratch<BondPlace> bond_places;
  Scratch<Bonds<Real>> bonds;

  /// For each bond of a vector, a bit for each of some members: whether it may screen that bond.
  struct Inside {
    static constexpr int members = 8 * sizeof(Scalar);
    // GCC's alignof a vector is only that of the oldest instruction set.
    alignas(sizeof(Real)) hwy::MakeUnsigned<Scalar> bits[lanes];
    int first_bond, last_member;  ///< bit 0 is that of the last member
  };
  Scratch<Inside> insides;
  std::size_t inside_count = 0;
  /// Cmax of the bonds being tested, by the species of k.
  Scratch<VectorPair<Real>> ellipses;

  // By triangle: the places of j and k.
  std::vector<RowStart> screened, screeners;
  Scratch<Screens<Real>> screens;
};
