// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/dynamics/box_dynamics.h"

#include "core/algebra/decompose.h"
#include "core/dynamics/noise.h"

namespace martensite {

double BoxEnsemble::enthalpy(const Mat3 &gradient) const
{
  const double current_volume = volume * determinant(gradient);
  return volume * contract(stress, gradient) + pressure * current_volume -
         ideal_gas * std::log(current_volume);
}

Mat3 BoxEnsemble::piola_stress(const Mat3 &gradient, const Mat3 &virial) const
{
  const Mat3 kinetic = ideal_gas * diagonal(1.0, 1.0, dimension == 3 ? 1.0 : 0.0);
  return (1.0 / volume) * ((kinetic + virial) * transpose(inverse(gradient)));
}

Mat3 BoxEnsemble::driving_stress(const Mat3 &gradient, const Mat3 &virial) const
{
  return piola_stress(gradient, virial) - stress - pressure * cofactor(gradient);
}

bool BoxEnsemble::unstable_to_rotation(const Mat3 &gradient,
                                       const std::array<bool, 3> &turns_about) const
{
  // A turn by a small vector w changes P:F by w.(S - tr S) w / 2, where S = sym(P F^T).
  const Mat3 s = symmetric_part(stress * transpose(gradient));
  const double size = std::sqrt(contract(s, s));
  if (size == 0.0) return false;
  // The margin lets a neutral axis pass, such as that of a uniaxial tension.
  Mat3 stiffness = s + (1e-3 * size - contract(s, identity())) * identity();
  for (int axis = 0; axis < 3; ++axis) {
    if (turns_about[axis]) continue;
    stiffness[axis] = size * identity()[axis];
    set_column(stiffness, axis, stiffness[axis]);
  }
  return !is_positive_definite(stiffness);
}

Mat3 cauchy_stress(const Mat3 &piola, const Mat3 &gradient)
{
  return (1.0 / determinant(gradient)) * (piola * transpose(gradient));
}

Mat3 BoxFreedom::project(const Mat3 &change) const
{
  Mat3 result = shape == Shape::symmetric ? symmetric_part(change) : change;
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      if (!is_free(i, j)) result[i][j] = 0.0;
  return result;
}

Mat3 box_noise(Scheme scheme, std::uint32_t seed, std::int64_t step)
{
  const auto draw = [seed](std::int64_t when) {
    Mat3 noise;
    for (int i = 0; i < 3; ++i) noise[i] = normal_vector(seed, Stream::box_row, when, i);
    return noise;
  };
  return scheme == Scheme::lm ? averaged_noise(draw(step - 1), draw(step)) : draw(step);
}

double default_viscosity(double mean_friction, double number_density, int dimension)
{
  // In 2d a pressure times a time is already a friction.
  return dimension == 3 ? mean_friction * std::cbrt(number_density) : mean_friction;
}

}  // namespace martensite
