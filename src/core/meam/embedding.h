// SPDX-License-Identifier: GPL-2.0-or-later
// The energy of an atom in the density of its neighbours (Baskes, Phys. Rev. B 46, 2727):
//
//   F = A Ec x ln x,   x = rho_0 G(Gamma) / background,   Gamma = sum_l t_l (rho_l / rho_0)^2
//
// The kernels and the reference structures both use it.
#pragma once

#include "core/algebra/scalar_lanes.h"
#include "core/meam/parameters.h"

#include <cmath>

namespace martensite::meam {

#include "core/meam/smooth_step.inc"

struct Sloped {
  double value, slope;
};

/// The smooth step from 0 to 1 that screening, the cutoff and the blend with ZBL share.
inline double smooth_step(double x)
{
  const double root = step_before<ScalarLanes<double>>(1.0 - std::clamp(x, 0.0, 1.0)).root;
  return root * root;
}

/// What is left of a second neighbour's bond after `screeners` atoms on this ellipse.
inline double left_by(const Ellipses &ellipses, double ellipse, int screeners)
{
  return std::pow(smooth_step((ellipse - ellipses.low) / (ellipses.high - ellipses.low)),
                  screeners);
}

struct EmbeddingEnergy {
  double energy = 0.0;
  double by_density = 0.0;  ///< the slope by rho_0, at fixed rho_l
  double by_gamma = 0.0;
  Angular by_weight{};  ///< at fixed Gamma: only a mixed background has it
};

class Embedding {
 public:
  Embedding() = default;
  Embedding(const Parameters &parameters, int e) :
      weights(parameters.elements[e].weights), form(parameters.elements[e].form_of_g),
      scale(parameters.elements[e].embedding_scale * parameters.reference(e, e).energy),
      smoothing(parameters.smoothing), linear_below_zero(parameters.linear_below_zero),
      // The forms up to 0 take G as 1 in the reference structure.
      follows_weights(parameters.mixed_background && form > 0)
  {
    const Element &element = parameters.elements[e];
    const Reference &reference = parameters.reference(e, e);
    const Shells shells = reference.shells();
    for (int l = 0; l < 3; ++l) shape[l] = shells.shape[l] / (shells.nearest * shells.nearest);

    double background = shells.nearest;
    if (!parameters.mixed_background && !parameters.plain_background) {
      if (reference.second_neighbors)
        background += shells.second * std::exp(-element.decay[0] * (shells.ratio - 1.0)) *
                      left_by(parameters.screening(e, e, e), shells.ellipse, shells.screeners);
      if (form > 0) background *= g(dot(weights, shape)).value;
    }
    per_background = 1.0 / (element.density * background);
  }

  /// Whether its ibar is one of the forms of G.
  [[nodiscard]] MARTENSITE_INLINE bool is_defined() const
  {
    return form == 0 || form == 1 || form == 3 || form == 4 || form == -5;
  }

  /// F(x).
  [[nodiscard]] MARTENSITE_INLINE Sloped of_relative_density(double x) const
  {
    if (x <= 0.0) return linear_below_zero ? Sloped{-scale * x, -scale} : Sloped{0.0, 0.0};
    const double logarithm = std::log(x);
    return {scale * x * logarithm, scale * (1.0 + logarithm)};
  }

  /// `mean_weights` are those in `gamma`.
  [[nodiscard]] MARTENSITE_INLINE EmbeddingEnergy operator()(double density, double gamma,
                                                             const Angular &mean_weights) const
  {
    double unit = per_background, by_background = 0.0;
    if (follows_weights) {
      const Sloped reference = g(dot(mean_weights, shape));
      unit /= reference.value;
      by_background = reference.slope / reference.value;
    }
    const Sloped angular = g(gamma);
    const double x = density * angular.value * unit;
    const Sloped f = of_relative_density(x);
    const double by_shape = -f.slope * x * by_background;
    return {f.value,
            f.slope * unit * (angular.value - 2.0 * gamma * angular.slope),
            f.slope * unit * density * angular.slope,
            {by_shape * shape[0], by_shape * shape[1], by_shape * shape[2]}};
  }

  Angular weights;

 private:
  [[nodiscard]] MARTENSITE_INLINE Sloped g(double gamma) const
  {
    if (form == 3) {
      const double value = 2.0 / (1.0 + std::exp(-gamma));
      return {value, value * (1.0 - 0.5 * value)};
    }
    if (form == 1) {
      const double value = std::exp(0.5 * gamma);
      return {value, 0.5 * value};
    }
    if (!is_defined()) return {0.0, 0.0};
    // Below this knee a power of Gamma takes over, so that the root stays real.
    const double knee = -smoothing / (smoothing + 1.0);
    if (form != -5 && gamma < knee) {
      const double value = std::sqrt(std::pow(knee / gamma, smoothing) / (smoothing + 1.0));
      return {value, -0.5 * smoothing * value / gamma};
    }
    const double root = std::sqrt(std::abs(1.0 + gamma));
    return {std::copysign(root, 1.0 + gamma), 0.5 / root};
  }

  int form = 0;
  double scale = 0.0, smoothing = 0.0, per_background = 0.0;
  Angular shape{};  ///< Gamma of the reference structure, for each weight of 1
  bool linear_below_zero = false, follows_weights = false;
};

}  // namespace martensite::meam
