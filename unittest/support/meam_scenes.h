// SPDX-License-Identifier: GPL-2.0-or-later
// Evaluates a MEAM style on a crystal, for comparing one form of it with another.
#pragma once

#include "support/systems.h"

namespace martensite {

struct Potential {
  std::string file, elements;
  int types;
};

std::ostream &operator<<(std::ostream &out, const Potential &potential);

/// All of LAMMPS's.
std::vector<Potential> shipped_potentials();

struct Scene {
  const char *name;
  int cells;
  double lattice_constant, jitter;
  const char *before = "", *style = "meam/spline", *after = "";
  const char *hybrid_name = "meam/spline";
};

struct Results {
  ByAtom<Vec3> forces;
  ByAtom<Row> energies, virials, totals;
};

Results evaluate(Instance &lammps, const Potential &potential, const Scene &scene);
/// Of any pair style, after a run of this many steps.
Results measure(Instance &lammps, int steps);

/// The switches under test, made to choose the pair styles /opt or /mixed, or their /kk forms.
std::vector<std::string> switches_for(const std::string &suffix);

/// The values of MARTENSITE_SIMD that this processor takes. Under Kokkos, only its default.
std::vector<std::string> instruction_sets();

/// To the rounding of doubles.
void expect_same(const Results &ours, const Results &bundled);
void expect_same_with_each_instruction_set(const Potential &potential, const Scene &scene);

}  // namespace martensite
