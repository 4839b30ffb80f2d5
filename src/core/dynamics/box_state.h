// SPDX-License-Identifier: GPL-2.0-or-later
// The geometry of a deforming box: x = F X, and LAMMPS's view of it.
#pragma once

#include "core/algebra/decompose.h"
#include "core/dynamics/atom_step.h"

#include <array>
#include <optional>
#include <vector>

namespace martensite {

/// Multiples of one box vector to add to another: b += xy a, c += xz a + yz b.
struct Flip {
  int xy = 0, xz = 0, yz = 0;

  [[nodiscard]] bool any() const { return xy != 0 || xz != 0 || yz != 0; }
  /// M in h' = h M.
  [[nodiscard]] Mat3 matrix() const;
};

/// The flip that brings every tilt beyond 0.6 of an edge back to within half of it.
Flip flip_for(const Mat3 &cell, const Periodicity &periodic);

/// The distances between opposite faces of a cell whose columns are its edges.
Vec3 cell_thickness(const Mat3 &cell);

/// LAMMPS's cell h must be upper triangular. With F = Q G, it gets h = G h0 and never sees Q.
class BoxState {
 public:
  /// Takes this cell as the reference. `volume` is an area in 2d.
  BoxState(const Mat3 &cell, const Vec3 &corner, double volume);

  [[nodiscard]] const Mat3 &deformation_gradient() const { return gradient; }
  [[nodiscard]] const Mat3 &rotation() const { return factors.rotation; }
  [[nodiscard]] Mat3 cell() const { return factors.upper * reference_cell; }
  [[nodiscard]] double reference_volume() const { return volume; }
  [[nodiscard]] const Vec3 &reference_lengths() const { return lengths; }

  /// Sets F, whose determinant must be positive, and returns what that does to positions.
  BoxMotion deform_to(const Mat3 &new_gradient);

  /// Follows a flip of the cell. F does not change.
  void flip(const Flip &flip) { reference_cell = reference_cell * flip.matrix(); }

  /// Follows a cell that someone else changed. A non-periodic edge is only a container, so its
  /// change goes into the reference. The change of a periodic edge goes into F.
  void follow(const Mat3 &actual, const Vec3 &corner, const Periodicity &periodic);

  /// The restart record. Its first number is the format version.
  [[nodiscard]] std::vector<double> record() const;
  /// Nothing if the record is of a later format.
  static std::optional<BoxState> from_record(const double *record);
  static constexpr int format_version = 1;

 private:
  BoxState() = default;
  template <class State, class Visit> static void each_saved(State &state, Visit visit);

  Mat3 gradient = identity();
  QR factors = {identity(), identity()};
  Mat3 reference_cell;
  Vec3 lengths, centre;
  double volume = 0.0;
};

}  // namespace martensite
