// SPDX-License-Identifier: GPL-2.0-or-later
// The shape of a pair style's launch, and its choice by timing. It changes no result.
#pragma once

#include "host/errors.h"

#include <functional>
#include <vector>

namespace martensite::device {

constexpr int most_threads = 256;

struct LaunchShape {
  int threads, centres;  ///< of a team
  double members_per_centre = 20.0;
};

class ShapeChoice {
 public:
  /// `cpu_threads` is 0 on a GPU. The variable MARTENSITE_GPU_SHAPE fixes the shape.
  ShapeChoice(LAMMPS *lmp, int cpu_threads);

  [[nodiscard]] const LaunchShape &shape() const { return chosen; }
  /// Whether a run that starts now with so many centres is worth a new choice.
  [[nodiscard]] bool is_due(int centres) const;
  /// `launch` runs the kernel and waits for it.
  void choose(const char *style, int centres, double members_per_centre,
              const std::function<void(const LaunchShape &)> &launch);
  /// For another potential.
  void forget() { centres_at_choice = 0; }

 private:
  LAMMPS *lmp;
  std::vector<LaunchShape> candidates;
  LaunchShape chosen;
  int centres_at_choice = 0;
};

}  // namespace martensite::device
