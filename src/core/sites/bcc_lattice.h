// SPDX-License-Identifier: GPL-2.0-or-later
// Finds a BCC lattice of known orientation in a set of positions, perfect or thermal.
#pragma once

#include "core/algebra/linear.h"

#include <optional>
#include <vector>

namespace martensite {

/// Sites are whole numbers, all even or all odd, in half lattice constants along the cubic axes.
Vec3 nearest_bcc_site(const Vec3 &place);

/// position = origin + basis site
class BccLattice {
 public:
  BccLattice() = default;
  BccLattice(const Vec3 &origin, const Mat3 &basis) :
      origin(origin), edges(basis), reciprocal(inverse(basis))
  {
  }

  /// Hot titanium has 99.6% of its atoms this close to a site. Random points have 13%.
  static constexpr double close_offset = 0.25;

  struct Match {
    Vec3 site;
    double offset;  ///< from the site, in lattice constants

    [[nodiscard]] bool is_close() const { return offset < close_offset; }
  };
  [[nodiscard]] Match match(const Vec3 &position) const;

  /// The nearest site, with a fixed choice between equally near ones.
  [[nodiscard]] Vec3 site_near(const Vec3 &position) const;
  [[nodiscard]] Vec3 position_of(const Vec3 &site) const { return origin + edges * site; }

  [[nodiscard]] const Mat3 &basis() const { return edges; }
  [[nodiscard]] Vec3 in_lattice_units(const Vec3 &vector) const { return reciprocal * vector; }
  [[nodiscard]] double lattice_constant() const { return 2.0 * std::cbrt(determinant(edges)); }

 private:
  Vec3 origin;
  Mat3 edges, reciprocal;
};

/// The cubic lattice that best explains a few hundred neighbouring atoms. Nothing if it is not
/// filled as BCC is. `to_cubic` turns box axes into cubic ones.
std::optional<BccLattice> lattice_of_patch(const std::vector<Vec3> &patch, const Mat3 &to_cubic);

/// The sums of a least-squares fit of origin and basis. It is all doubles, so ranks can add theirs.
struct LatticeFit {
  double count = 0.0;
  Vec3 sites, positions;
  Mat3 site_moment, mixed_moment;

  void add(const Vec3 &site, const Vec3 &position);
  /// Nothing if the sites are too few or too flat to fix the basis.
  [[nodiscard]] std::optional<BccLattice> solve(double fewest = 30.0) const;
};

}  // namespace martensite
