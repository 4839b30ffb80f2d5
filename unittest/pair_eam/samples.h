// SPDX-License-Identifier: GPL-2.0-or-later
// Shaken alloys under an EAM style, for comparing the /mixed form with the bundled one.
#pragma once

#include "support/meam_files.h"

#include <cstdlib>

namespace martensite {

struct EamSample {
  const char *forces;
  int types;
  double lattice_constant;  ///< of BCC
};

constexpr EamSample eam_iron{"pair_style eam/fs\npair_coeff * * Fe_mm.eam.fs Fe\n", 1, 2.87};
/// Its density depends on both atoms, and the types are not in the file's order.
constexpr EamSample eam_by_pair{"pair_style eam/fs\npair_coeff * * NiAlH_jea.eam.fs H Ni Al Ni\n",
                                4, 2.75};
constexpr EamSample eam_alloy{"pair_style eam/alloy\npair_coeff * * CuNi.eam.alloy Cu Ni\n", 2,
                              2.85};
/// The files have different grids and cutoffs.
constexpr EamSample eam_singles{
    "pair_style eam\npair_coeff * * Au_u3.eam\npair_coeff 2 2 Cu_u3.eam\n"
    "pair_coeff 3* 3* Al_jnp.eam\n",
    3, 3.1};

/// These choose their own suffix, so a Kokkos host runs them once, without Kokkos.
class EamTest : public testing::Test {
 protected:
  void SetUp() override
  {
    if (Instance().uses_kokkos()) GTEST_SKIP() << "it does not use Kokkos";
  }
  void TearDown() override
  {
    unsetenv("MARTENSITE_SIMD");
    unsetenv("MARTENSITE_THREADS");
  }
};

inline Instance with_mixed()
{
  return {{"-sf", "mixed"}, MPI_COMM_WORLD};
}

/// In a tilted box, far from the origin. `before` precedes the box. There is no pair style yet.
inline void make_shaken(Instance &lammps, const EamSample &sample, int cells, double squeeze = 1.0,
                        const std::string &before = "")
{
  const double a = squeeze * sample.lattice_constant, low = 3000.0, high = low + cells * a;
  lammps.run("units metal\n", before, "\nregion box prism", low, high, low, high, low, high,
             0.07 * a, -0.04 * a, "0\ncreate_box", sample.types, "box\nmass * 55");
  const auto place = [&](const Vec3 &site) { return 0.5 * a * site + Vec3{{low, low, low}}; };
  lammps.create_atoms(jittered(mapped(bcc_sites(cells, cells, cells), place), 0.07 * a, 5),
                      [&](int id) { return 1 + id * id / 3 % sample.types; });
}

/// The rms difference, over the rms of the second.
inline double relative_error(const ByAtom<Vec3> &found, const ByAtom<Vec3> &wanted)
{
  double error = 0.0, size = 0.0;
  for (const auto &[id, force] : wanted) {
    error += std::pow(distance(found.at(id), force), 2);
    size += dot(force, force);
  }
  return std::sqrt(error / size);
}

}  // namespace martensite
