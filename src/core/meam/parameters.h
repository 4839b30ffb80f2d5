// SPDX-License-Identifier: GPL-2.0-or-later
// The parameters of a MEAM potential. Comments give their names in LAMMPS's files.
#pragma once

#include "core/meam/lattices.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace martensite::meam {

struct Element {
  std::string name;
  int atomic_number = 0;
  double mass = 0.0;
  double embedding_scale = 0.0;   ///< asub
  double density = 0.0;           ///< rozero, rho0
  std::array<double, 4> decay{};  ///< b0 to b3
  Angular weights{};              ///< t1 to t3, after augt1
  int form_of_g = 0;              ///< ibar
};

/// The reference structure of two elements, or of one.
struct Reference {
  Lattice lattice = Lattice::fcc;  ///< lattce
  double energy = 0.0;             ///< Ec
  double distance = 0.0;           ///< re
  double stiffness = 0.0;          ///< alpha
  double formation = 0.0;          ///< delta
  double attraction = 0.0, repulsion = 0.0;
  double angle = 180.0;           ///< theta
  bool second_neighbors = false;  ///< nn2
  bool zbl = true;

  [[nodiscard]] Shells shells() const { return shells_of(lattice, angle); }
};

/// An atom screens a bond wholly inside the ellipse `low`, and not at all outside `high`.
struct Ellipses {
  double low = 2.0, high = 2.8;  ///< Cmin, Cmax
};

/// How an atom's weights t follow from its neighbours' (ialloy).
enum class Averaging : std::uint8_t { by_density, by_weighted_density, none };

struct Parameters {
  Parameters() = default;
  explicit Parameters(std::size_t count) :
      elements(count), references(count * count), screenings(count * count * count)
  {
  }

  [[nodiscard]] int count() const { return static_cast<int>(elements.size()); }
  Reference &reference(int a, int b) { return references[pair(a, b)]; }
  [[nodiscard]] const Reference &reference(int a, int b) const { return references[pair(a, b)]; }
  /// Of the bond a-b, by an atom of element k.
  Ellipses &screening(int a, int b, int k) { return screenings[pair(a, b) * count() + k]; }
  [[nodiscard]] const Ellipses &screening(int a, int b, int k) const
  {
    return screenings[pair(a, b) * count() + k];
  }
  /// The same for both orders.
  [[nodiscard]] int pair(int a, int b) const { return std::min(a, b) * count() + std::max(a, b); }

  std::vector<Element> elements;
  double cutoff = 4.0;        ///< rc
  double cutoff_width = 0.1;  ///< delr
  double smoothing = 99.0;    ///< gsmooth_factor
  Averaging averaging = Averaging::by_density;
  int form_of_binding = 0;         ///< erose_form
  bool mixed_background = false;   ///< mixture_ref_t
  bool plain_background = false;   ///< bkgd_dyn
  bool linear_below_zero = false;  ///< emb_lin_neg

 private:
  std::vector<Reference> references;
  std::vector<Ellipses> screenings;
};

}  // namespace martensite::meam
