// SPDX-License-Identifier: GPL-2.0-or-later
// Samples for the computes that assume no parent.
#pragma once

#include "support/lattices.h"
#include "support/systems.h"

#include <cstdlib>

namespace martensite {

constexpr const char *crystal_computes =
    "\ncompute a all crystal/atom\ncompute m all crystal/map a\n";

/// Free atoms, with IDs in their order. Their nearest distance becomes 2.6.
inline void make_cluster(Instance &lammps, const std::vector<Vec3> &points, double jitter)
{
  ByAtom<Vec3> positions;
  for (const Vec3 &point : points) positions[static_cast<int>(positions.size()) + 1] = 2.6 * point;
  lammps.run("boundary f f f\nregion box block -40 40 -40 40 -40 40\ncreate_box 1 box\nmass 1 9");
  lammps.create_atoms(jittered(positions, jitter, 17));
}

/// A ball of close-packed layers along z, from the lowest. An h layer reverses the stacking.
inline std::vector<Vec3> stacked_ball(const std::string &letters)
{
  const double height = std::sqrt(2.0 / 3.0),
               radius = 0.5 * height * static_cast<double>(letters.size());
  std::vector<Vec3> points;
  double shift = 0.0, step = std::sqrt(1.0 / 3.0), z = 0.5 * height - radius;
  for (const char letter : letters) {
    for (int i = -30; i <= 30; ++i)
      for (int j = -30; j <= 30; ++j)
        if (const Vec3 x{{i + 0.5 * j, std::sqrt(0.75) * j + shift, z}}; norm(x) < radius)
          points.push_back(x);
    step = letter == 'h' ? -step : step;
    shift += step;
    z += height;
  }
  return points;
}

/// Sets a variable of the environment for as long as it lasts.
class WithVariable {
 public:
  WithVariable(const char *name, const std::string &value) : name(name)
  {
    setenv(name, value.c_str(), 1);
  }
  ~WithVariable() { unsetenv(name); }
  WithVariable(const WithVariable &) = delete;
  WithVariable &operator=(const WithVariable &) = delete;

 private:
  const char *name;
};

}  // namespace martensite
