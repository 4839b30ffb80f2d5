// SPDX-License-Identifier: GPL-2.0-or-later
// The systems that the style tests share. Their atom IDs do not depend on the number of ranks.
#pragma once

#include "support/crystals.h"
#include "support/lammps_instance.h"
#include "support/polycrystal.h"

namespace martensite {

/// The sites of a BCC block, in half lattice constants from its corner.
ByAtom<Vec3> bcc_sites(int nx, int ny, int nz);
ByAtom<Vec3> mapped(const ByAtom<Vec3> &points, const std::function<Vec3(const Vec3 &)> &map);
ByAtom<Vec3> jittered(const ByAtom<Vec3> &points, double size, unsigned seed);

/// A perfect periodic cube in a triclinic box, with masses and no pair style. Returns its sites.
ByAtom<Vec3> make_bcc(Instance &lammps, int cells, double a0 = titanium_a0, int types = 1);
/// A free ball of this many lattice constants, with room around it. Returns its sites.
ByAtom<Vec3> make_ball(Instance &lammps, double radius, const Mat3 &to_box);
/// An alloy of three types. The ID of an atom is its place in the list, from 1.
void make_polycrystal(Instance &lammps, const Polycrystal &crystal, double jitter);
/// As make_bcc, with Ti.meam.spline.
ByAtom<Vec3> make_titanium(Instance &lammps, int cells);
extern const char *const titanium_forces;
/// The damp that gives titanium this reduced step with the default timestep.
double titanium_damp(double reduced_step);

/// An FCC cube of nearest-neighbour Lennard-Jones atoms at rest, in lj units, and no parameter 1.
void make_lj_crystal(Instance &lammps, int cells);
extern const char *const lj_forces;

/// Atoms that do not interact, at random in a periodic triclinic cube. `setup` precedes the box.
void make_gas(Instance &lammps, const std::string &setup, int atoms, double length, int types = 1);

/// Deforms a cube from make_bcc into the variant. Returns the rotation into LAMMPS's frame.
Mat3 transform(Instance &lammps, const ByAtom<Vec3> &sites, const IdealVariant &variant);
/// Sets the cell and leaves the atoms where they are.
void set_cell(Instance &lammps, const Mat3 &cell);

/// Ties each atom to where it is. On the host, since spring/self/kk of LAMMPS 4 Jul 2026 aborts
/// when atoms migrate on the device.
std::string host_spring(double stiffness);

/// The arguments that prescribe all of F.
std::string strain_to(const Mat3 &from, const Mat3 &to);
std::string stress_of(const Mat3 &stress);

/// The per-atom rows of compute v, as of now.
ByAtom<Row> variant_rows(Instance &lammps);
constexpr const char *variant_compute = "compute v all bcc/hcp/variant ";
Mat3 matrix_at(const Row &row, int first);

/// One value for each scheme.
inline auto each_scheme()
{
  return testing::Values("heun", "lm", "euler");
}

}  // namespace martensite
