// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/meam/pair_energy.h"

// A compound's energy calls for that of its elements, which calls for nothing more.
// NOLINTBEGIN(misc-no-recursion)

namespace martensite::meam {

namespace {

/// A smaller density counts as none.
constexpr double no_density = 1e-14;

double square(double x)
{
  return x * x;
}

/// The screened Coulomb repulsion of Ziegler, Biersack and Littmark, in eV and Angstrom.
double zbl(int first, int second, double r)
{
  const double x = r * (std::pow(first, 0.23) + std::pow(second, 0.23)) / 0.4685;
  const double screening = 0.18175 * std::exp(-3.1998 * x) + 0.50986 * std::exp(-0.94229 * x) +
                           0.28022 * std::exp(-0.40290 * x) + 0.028171 * std::exp(-0.20162 * x);
  return r > 0.0 ? 14.3997 * first * second / r * screening : screening;
}

}  // namespace

PairEnergy::PairEnergy(const Parameters &parameters) : parameters(parameters)
{
  for (int e = 0; e < parameters.count(); ++e) embeddings.emplace_back(parameters, e);
}

PairEnergy::Densities PairEnergy::densities(int e, double r) const
{
  const Element &element = parameters.elements[e];
  const double strain = r / parameters.reference(e, e).distance - 1.0;
  Densities each{};
  for (int l = 0; l < 4; ++l) each[l] = element.density * std::exp(-element.decay[l] * strain);
  return each;
}

/// The energy per atom of Rose and others, with a cubic term in one of three forms.
double PairEnergy::binding(const Reference &reference, double r) const
{
  const double x = reference.stiffness * (r / reference.distance - 1.0);
  double cubic = x < 0.0 ? reference.repulsion : reference.attraction;
  if (parameters.form_of_binding == 0) cubic *= reference.distance / r;
  if (parameters.form_of_binding == 1) cubic = reference.repulsion / r - reference.attraction;
  return -reference.energy * (1.0 + x + cubic * x * x * x) * std::exp(-x);
}

double PairEnergy::second_share(int own, int other) const
{
  const Reference &reference = parameters.reference(own, other);
  const Shells shells = reference.shells();
  const auto by = [&](int e, int screeners) {
    return left_by(parameters.screening(own, own, e), shells.ellipse, screeners);
  };
  if (reference.lattice == Lattice::l12 && own < other) return by(own, 2) * by(other, 2);
  return shells.second == 0 ? 0.0 : by(other, shells.screeners);
}

PairEnergy::Surroundings PairEnergy::among(int own, int other, const Shells &shells, double r) const
{
  const Densities each = densities(other, r);
  const bool averages = parameters.averaging != Averaging::none;
  Surroundings around{shells.nearest * each[0], {}, embeddings[averages ? other : own].weights};
  for (int l = 0; l < 3; ++l) around.squares[l] = shells.shape[l] * square(each[l + 1]);
  return around;
}

/// In A3B, an A has eight nearest neighbours of its own kind and four of the other.
PairEnergy::Surroundings PairEnergy::majority_of_l12(int a, int b, double r) const
{
  const Densities own = densities(a, r), other = densities(b, r);
  const Angular &t = embeddings[a].weights, &u = embeddings[b].weights;
  Surroundings around{
      8.0 * own[0] + 4.0 * other[0], {0.0, 8.0 / 3.0 * square(own[2] - other[2]), 0.0}, t};
  if (parameters.averaging == Averaging::none) return around;

  for (int l = 0; l < 3; ++l)
    around.weights[l] = (8.0 * own[0] * t[l] + 4.0 * other[0] * u[l]) / around.density;
  if (parameters.averaging == Averaging::by_weighted_density) {
    const double norm = 8.0 * own[0] * square(t[1]) + 4.0 * other[0] * square(u[1]);
    around.squares[1] = 8.0 / 3.0 * square(own[2] * t[1] - other[2] * u[1]);
    if (norm > 0.0) around.squares[1] *= around.density / norm;
  }
  return around;
}

std::array<PairEnergy::Surroundings, 2> PairEnergy::surroundings(int a, int b, double r) const
{
  const Reference &reference = parameters.reference(a, b);
  const Lattice lattice = reference.lattice;
  const Shells shells = reference.shells(), end = shells_of(Lattice::dim);
  // The ends of the molecules have one bond: a in the trimer, and b in CH4.
  std::array<Surroundings, 2> both{lattice == Lattice::l12
                                       ? majority_of_l12(a, b, r)
                                       : among(a, b, lattice == Lattice::tri ? end : shells, r),
                                   among(b, a, lattice == Lattice::ch4 ? end : shells, r)};
  if (reference.second_neighbors) {
    both[0].density += shells.second * second_share(a, b) * densities(a, shells.ratio * r)[0];
    both[1].density += shells.second * second_share(b, a) * densities(b, shells.ratio * r)[0];
  }
  return both;
}

/// MoSi2, after Baskes (Mater. Sci. Eng. A 261, 165). Silicon is the element that is diamond, or
/// else the second. As in LAMMPS, these densities are not divided by a background.
double PairEnergy::of_c11(int a, int b, double r) const
{
  const bool first_is_major = parameters.reference(a, a).lattice == Lattice::dia;
  const int major = first_is_major ? a : b, minor = first_is_major ? b : a;
  const Densities many = densities(major, r), few = densities(minor, r);
  if (many[0] <= no_density && few[0] <= no_density) return 0.0;

  Angular t = embeddings[major].weights;
  if (parameters.averaging != Averaging::none)
    for (int l = 0; l < 3; ++l)
      t[l] = (t[l] * many[0] + embeddings[minor].weights[l] * few[0]) / (many[0] + few[0]);
  const double at_major = std::sqrt(
      square(5.0 * (many[0] + few[0])) + t[0] * square(many[1] - few[1]) +
      t[1] / 6.0 * square(many[2] + few[2]) + 121.0 / 40.0 * t[2] * square(many[3] - few[3]));
  const double at_minor = std::sqrt(square(10.0 * many[0]) + 2.0 / 3.0 * t[1] * square(many[2]));
  const double embedded = 2.0 * embeddings[major].of_relative_density(at_major).value +
                          embeddings[minor].of_relative_density(at_minor).value;
  return (3.0 * binding(parameters.reference(a, b), r) - embedded -
          5.0 * as_if_nearest(major, major, r)) /
         10.0;
}

/// The pair energy if the nearest bonds between a and b had to give all that embedding does not.
double PairEnergy::as_if_nearest(int a, int b, double r) const
{
  if (r <= 0.0) return 0.0;
  const Reference &reference = parameters.reference(a, b);
  if (reference.lattice == Lattice::c11) return of_c11(a, b, r);

  const std::array<Surroundings, 2> both = surroundings(a, b, r);
  if (both[0].density <= no_density && both[1].density <= no_density) return 0.0;
  const auto embedded = [&](int e, const Surroundings &around) {
    const double gamma = around.density < no_density
                             ? 0.0
                             : dot(around.weights, around.squares) / square(around.density);
    return embeddings[e](around.density, gamma, around.weights).energy;
  };
  const double per_atom = binding(reference, r);
  const double left_a = per_atom - embedded(a, both[0]), left_b = per_atom - embedded(b, both[1]);

  const Shells shells = reference.shells();
  // In a bent chain of two elements, like atoms also bind across the bend.
  const auto across = [&](int own, int other) {
    if (own == other) return 0.0;
    return left_by(parameters.screening(own, own, other), 1.0, 1) *
           as_if_nearest(own, own, shells.ratio * r);
  };
  switch (reference.lattice) {
    case Lattice::l12: return (3.0 * left_a + left_b) / 12.0 - with_further_shells(a, a, r);
    case Lattice::ch4: return (left_a + 4.0 * left_b) / 4.0;
    case Lattice::zig: return (left_a + left_b - across(a, b) - across(b, a)) / 2.0;
    case Lattice::tri: return (2.0 * left_a + left_b - across(a, b)) / 2.0;
    default: return (left_a + left_b) / shells.nearest;
  }
}

/// Where second neighbours are pairs of the same kind, psi(r) = phi(r) + (Z2 S / Z1) phi(ratio r).
/// This is the series that solves it for phi, to the tenth power.
double PairEnergy::with_further_shells(int a, int b, double r) const
{
  const Shells shells = parameters.reference(a, b).shells();
  const double factor = -shells.second * second_share(a, b) / shells.nearest;
  double sum = as_if_nearest(a, b, r), power = 1.0;
  for (int n = 1; n <= 10 && factor != 0.0; ++n) {
    power *= factor;
    r *= shells.ratio;
    const double term = power * as_if_nearest(a, b, r);
    if (std::abs(term) < 1e-20) break;
    sum += term;
  }
  return sum;
}

double PairEnergy::operator()(int a, int b, double r) const
{
  const Reference &reference = parameters.reference(a, b);
  // ZBL has all below x = -3, and nothing above -1.
  const double x = reference.stiffness * (r / reference.distance - 1.0);
  const double share = reference.zbl ? smooth_step((x + 3.0) / 2.0) : 1.0;
  const double core =
      zbl(parameters.elements[a].atomic_number, parameters.elements[b].atomic_number, r);
  if (share == 0.0) return core;

  const Lattice lattice = reference.lattice;
  const bool like_seconds = lattice == Lattice::b1 || lattice == Lattice::b2 ||
                            lattice == Lattice::l12 || lattice == Lattice::dia;
  double energy = reference.second_neighbors && !like_seconds ? with_further_shells(a, b, r)
                                                              : as_if_nearest(a, b, r);
  if (reference.second_neighbors && like_seconds) {
    const Shells shells = reference.shells();
    // The bonds between second neighbours, for each bond between a and b.
    const double each = 0.5 * shells.second / shells.nearest;
    const double of_a = lattice == Lattice::l12 ? 3.0 * each : each;
    energy -= of_a * second_share(a, b) * with_further_shells(a, a, shells.ratio * r) +
              each * second_share(b, a) * with_further_shells(b, b, shells.ratio * r);
  }
  return share == 1.0 ? energy : share * energy + (1.0 - share) * core;
}

}  // namespace martensite::meam

// NOLINTEND(misc-no-recursion)
