// SPDX-License-Identifier: GPL-2.0-or-later
// The equation of motion of the deformation gradient F. Stresses are energies per volume, and
// compression is positive.
#pragma once

#include "core/algebra/linear.h"
#include "core/dynamics/scheme.h"

#include <array>
#include <cstdint>

namespace martensite {

enum class Shape : std::uint8_t { full, symmetric, diagonal };

/// The terms of H - Phi = V0 P:F + p V0 det F - N kT ln(V0 det F).
struct BoxEnsemble {
  Mat3 stress;             ///< P
  double pressure = 0.0;   ///< p
  double ideal_gas = 0.0;  ///< N kT
  double volume = 0.0;     ///< V0
  int dimension = 3;

  [[nodiscard]] double enthalpy(const Mat3 &gradient) const;
  /// Pinst = (N kT + W) F^-T / V0, with the virial W in the frame of F.
  [[nodiscard]] Mat3 piola_stress(const Mat3 &gradient, const Mat3 &virial) const;
  /// -(dH/dF) / V0, at fixed reference positions.
  [[nodiscard]] Mat3 driving_stress(const Mat3 &gradient, const Mat3 &virial) const;
  /// Whether the work of P falls when the box turns about some axis that `turns_about` allows.
  [[nodiscard]] bool unstable_to_rotation(const Mat3 &gradient,
                                          const std::array<bool, 3> &turns_about) const;
};

Mat3 cauchy_stress(const Mat3 &piola, const Mat3 &gradient);

/// The components of F that move by themselves.
struct BoxFreedom {
  Shape shape = Shape::full;
  std::array<std::array<bool, 3>, 3> held{};

  [[nodiscard]] bool is_free(int i, int j) const
  {
    return !held[i][j] && (i == j || shape != Shape::diagonal);
  }
  /// The orthogonal projection on them. Applied to drift and noise alike, it keeps the Gibbs law.
  [[nodiscard]] Mat3 project(const Mat3 &change) const;
};

/// The noise on the nine components in the given step.
Mat3 box_noise(Scheme scheme, std::uint32_t seed, std::int64_t step);

/// The viscosity at which the box relaxes about as fast as a typical atomic mode.
double default_viscosity(double mean_friction, double number_density, int dimension);

}  // namespace martensite
