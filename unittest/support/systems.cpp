// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/systems.h"

#include "core/algebra/decompose.h"

namespace martensite {

namespace {

constexpr const char *components[9] = {"xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"};

void make_cube(Instance &lammps, double length, int types)
{
  lammps.run("region box prism 0", length, 0, length, 0, length, "0 0 0 units box\ncreate_box",
             types, "box");
}

}  // namespace

const char *const titanium_forces = "pair_style meam/spline\npair_coeff * * Ti.meam.spline Ti\n"
                                    "neighbor 1.5 bin\n";
const char *const lj_forces = "pair_style lj/cut 1.5\npair_coeff * * 1.3 1.1\nneighbor 0.2 bin\n";

ByAtom<Vec3> bcc_sites(int nx, int ny, int nz)
{
  ByAtom<Vec3> sites;
  for (int n = 0; n < 2 * nx * ny * nz; ++n) {
    const int x = n / 2 % nx, y = n / 2 / nx % ny, z = n / 2 / nx / ny;
    sites[n + 1] = {{2.0 * x + n % 2, 2.0 * y + n % 2, 2.0 * z + n % 2}};
  }
  return sites;
}

ByAtom<Vec3> mapped(const ByAtom<Vec3> &points, const std::function<Vec3(const Vec3 &)> &map)
{
  ByAtom<Vec3> result;
  for (const auto &[id, point] : points) result[id] = map(point);
  return result;
}

ByAtom<Vec3> jittered(const ByAtom<Vec3> &points, double size, unsigned seed)
{
  Random random(seed);
  return mapped(points, [&](const Vec3 &point) { return point + random.vector(size); });
}

ByAtom<Vec3> make_bcc(Instance &lammps, int cells, double a0, int types)
{
  lammps.run("units metal");
  make_cube(lammps, cells * a0, types);
  ByAtom<Vec3> sites = bcc_sites(cells, cells, cells);
  lammps.create_atoms(mapped(sites, [&](const Vec3 &site) { return 0.5 * a0 * site; }),
                      [&](int id) { return 1 + id / 3 % types; });
  lammps.run("mass * 47.867");
  return sites;
}

ByAtom<Vec3> make_ball(Instance &lammps, double radius, const Mat3 &to_box)
{
  lammps.run("units metal\nboundary f f f\nregion box block -60 60 -60 60 -60 60\ncreate_box 1 "
             "box\nmass 1 47.867");
  const int half = static_cast<int>(radius) + 1;
  ByAtom<Vec3> sites;
  for (const auto &[id, corner] : bcc_sites(2 * half, 2 * half, 2 * half))
    if (const Vec3 site = corner - 2.0 * half * Vec3{{1, 1, 1}}; norm(site) < 2 * radius)
      sites[id] = site;
  lammps.create_atoms(
      mapped(sites, [&](const Vec3 &site) { return to_box * (0.5 * titanium_a0 * site); }));
  return sites;
}

void make_polycrystal(Instance &lammps, const Polycrystal &crystal, double jitter)
{
  lammps.run("units metal");
  make_cube(lammps, crystal.length, 3);
  ByAtom<Vec3> positions;
  for (const Polycrystal::Atom &atom : crystal.atoms)
    positions.emplace(positions.size() + 1,
                      crystal.place(atom.grain, 0.5 * titanium_a0 * atom.site));
  lammps.create_atoms(jittered(positions, jitter, 4), [](int id) { return 1 + id % 3; });
  lammps.run("mass * 47.867");
}

ByAtom<Vec3> make_titanium(Instance &lammps, int cells)
{
  ByAtom<Vec3> sites = make_bcc(lammps, cells);
  lammps.run(titanium_forces);
  return sites;
}

double titanium_damp(double reduced_step)
{
  return reduced_step * 47.867 / (0.001 * 9648.5332);
}

void make_lj_crystal(Instance &lammps, int cells)
{
  const double a = std::sqrt(2.0) * std::pow(2.0, 1.0 / 6) * 1.1;
  make_cube(lammps, cells * a, 1);
  ByAtom<Vec3> atoms;
  for (int n = 0, side = 2 * cells; n < side * side * side; ++n) {
    const int x = n % side, y = n / side % side, z = n / side / side;
    if ((x + y + z) % 2 == 0) atoms[n + 1] = 0.5 * a * Vec3{{x + 0.5, y + 0.5, z + 0.5}};
  }
  lammps.create_atoms(atoms);
  lammps.run("mass 1 2.3\ntimestep 0.004\nthermo_modify norm no\n", lj_forces);
}

void make_gas(Instance &lammps, const std::string &setup, int atoms, double length, int types)
{
  lammps.run(setup, "\natom_modify sort 0 0");
  make_cube(lammps, length, types);
  Random random(3);
  ByAtom<Vec3> positions;
  for (int id = 1; id <= atoms; ++id)
    positions[id] = 0.5 * length * (Vec3{{1, 1, 1}} + random.vector(0.99));
  lammps.create_atoms(positions, [&](int id) { return 1 + id % types; });
  lammps.run("comm_modify cutoff", 0.05 * length, "\nneighbor", 0.05 * length, "nsq");
}

void set_cell(Instance &lammps, const Mat3 &cell)
{
  lammps.run("change_box all x final 0", cell[0][0], "y final 0", cell[1][1], "z final 0",
             cell[2][2], "xy final", cell[0][1], "xz final", cell[0][2], "yz final", cell[1][2],
             "units box");
}

Mat3 transform(Instance &lammps, const ByAtom<Vec3> &sites, const IdealVariant &variant)
{
  const double length = variant.a0 * std::cbrt(static_cast<double>(sites.size()) / 2);
  const QR factors = qr_decompose(length * variant.stretch);
  const Mat3 rotation = transpose(factors.rotation);
  set_cell(lammps, factors.upper);
  lammps.move_to(
      mapped(sites, [&](const Vec3 &site) { return rotation * variant.position(site); }));
  return rotation;
}

std::string host_spring(double stiffness)
{
  return text("suffix off\nfix well all spring/self", stiffness, "\nsuffix on");
}

std::string strain_to(const Mat3 &from, const Mat3 &to)
{
  std::string words;
  for (int k = 0; k < 9; ++k)
    words += text("strain", components[k], from[k / 3][k % 3], to[k / 3][k % 3]);
  return words;
}

std::string stress_of(const Mat3 &stress)
{
  std::string words;
  for (int k = 0; k < 9; ++k)
    words += text("stress", components[k], stress[k / 3][k % 3], stress[k / 3][k % 3]);
  return words;
}

ByAtom<Row> variant_rows(Instance &lammps)
{
  lammps.run("run 0 post no");
  return lammps.per_atom("v");
}

Mat3 matrix_at(const Row &row, int first)
{
  Mat3 result;
  for (int k = 0; k < 9; ++k) result[k / 3][k % 3] = row[first + k];
  return result;
}

}  // namespace martensite
