// SPDX-License-Identifier: GPL-2.0-or-later
// The accelerated forms of meam/spline against the bundled style.

#include "support/systems.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace martensite {

using testing::AllOf;
using testing::HasSubstr;

namespace {

struct Potential {
  std::string file, elements;
  int types;
};

std::ostream &operator<<(std::ostream &out, const Potential &potential)
{
  return out << potential.file.substr(0, potential.file.find('.'));
}

std::vector<Potential> shipped_potentials()
{
  std::vector<Potential> all;
  for (const auto &entry : std::filesystem::directory_iterator(POTENTIALS_FOLDER)) {
    const std::string name = entry.path().filename();
    if (name.find(".meam.spline") == std::string::npos) continue;
    std::ifstream file(entry.path());
    std::string line, word;
    std::getline(file, line);
    Potential potential{name, "X", 1};
    if (file >> word; word == "meam/spline")
      std::getline(file >> potential.types, potential.elements);
    all.push_back(potential);
  }
  std::sort(all.begin(), all.end(), [](const auto &a, const auto &b) { return a.file < b.file; });
  return all;
}

struct Scene {
  const char *name;
  int cells;
  double lattice_constant, jitter;
  const char *before = "", *style = "meam/spline", *after = "";
};

const Scene scenes[] = {
    {"hot", 4, 3.324, 0.35},
    {"perfect, with neighbours on a knot", 3, 4.41, 0.0},
    {"compressed: past the splines' starts, 250 neighbours", 3, 1.75, 0.2},
    {"dilute", 4, 5.9, 1.0},
    {"isolated", 2, 30.0, 1.0},
    {"smaller than the cutoff", 1, 3.3, 0.3},
    {"open", 3, 3.3, 0.3, "change_box all x delta -900 4000 boundary f p s units box"},
    {"excluded pairs", 3, 3.3, 0.3, "group some id < 20\nneigh_modify exclude group some some"},
    {"hybrid", 3, 3.3, 0.3, "", "hybrid/overlay meam/spline lj/cut 6",
     "pair_coeff * * lj/cut 0.02 2.5"}};

struct Results {
  ByAtom<Vec3> forces;
  ByAtom<Row> energies, virials, totals;
};

Results evaluate(Instance &lammps, const Potential &potential, const Scene &scene)
{
  const double length = scene.cells * scene.lattice_constant;
  lammps.run("units metal\nregion box prism 0", length, 0, length, 0, length,
             scene.jitter > 0 ? 0.1 * length / scene.cells : 0, "0 0\ncreate_box", potential.types,
             "box");
  const auto place = [&](const Vec3 &site) { return 0.5 * scene.lattice_constant * site; };
  lammps.create_atoms(
      jittered(mapped(bcc_sites(scene.cells, scene.cells, scene.cells), place), scene.jitter, 101),
      [&](int id) { return 1 + id / 2 % potential.types; });
  const bool hybrid = scene.after[0] != '\0';
  lammps.run("mass * 40\nneighbor 0.7 bin\n", scene.before, "\npair_style", scene.style,
             "\npair_coeff * *", hybrid ? "meam/spline" : "", potential.file, potential.elements,
             "\n", scene.after,
             "\ncompute e all pe/atom\ncompute s all stress/atom NULL virial\n"
             "compute p all pressure NULL virial\ncompute sum all reduce sum c_e c_s[1]\n"
             "thermo_style custom step pe c_p[*] c_sum[*]\nrun 0 post no");

  Results results{lammps.vectors("f"), lammps.per_atom("e"), lammps.per_atom("s"), {}};
  constexpr double per_bar = 1 / 1.6021765e6;
  for (auto &[id, row] : results.virials)
    for (double &value : row) value *= per_bar;
  results.totals[0] = {lammps.value("pe/atoms")};
  for (int k = 1; k <= 6; ++k)
    results.totals[0].push_back(per_bar * lammps.value("vol/atoms*c_p[" + std::to_string(k) + "]"));
  return results;
}

void expect_same(const Results &ours, const Results &bundled)
{
  // Forces in the compressed scene reach 10^5 eV/A, so there rounding alone is more than 10^-9.
  double scale = 1.0;
  for (const auto &[id, force] : bundled.forces) scale = std::max(scale, norm(force) / 100);
  EXPECT_LT(largest_distance(ours.forces, bundled.forces), 1e-9 * scale);
  EXPECT_LT(largest_distance(ours.energies, bundled.energies), 1e-10 * scale);
  EXPECT_LT(largest_distance(ours.virials, bundled.virials), 1e-9 * scale);
  EXPECT_LT(largest_distance(ours.totals, bundled.totals), 1e-9 * scale);
}

/// Those that the error for an unknown one lists. Kokkos has no such choice.
std::vector<std::string> instruction_sets()
{
  if (Instance().uses_kokkos()) return {""};
  setenv("MARTENSITE_SIMD", "abacus", 1);
  const std::string message = Instance::serial().error_of("pair_style meam/spline");
  unsetenv("MARTENSITE_SIMD");
  const std::size_t start = message.find("from:") + 5;
  std::istringstream words(message.substr(start, message.find('(', start) - start));
  return {std::istream_iterator<std::string>(words), {}};
}

class MeamSplineFiles : public testing::TestWithParam<Potential> {};
INSTANTIATE_TEST_SUITE_P(Shipped, MeamSplineFiles, testing::ValuesIn(shipped_potentials()),
                         testing::PrintToStringParamName());

const Potential titanium{"Ti.meam.spline", "Ti", 1};

/// Writes a changed copy of titanium's file.
void write_copy(const char *name,
                const std::function<std::string(int, const std::string &)> &change)
{
  if (world_rank() == 0) {
    std::ifstream in(POTENTIALS_FOLDER "/Ti.meam.spline");
    std::ofstream out(name);
    int number = 0;
    for (std::string line; std::getline(in, line);) out << change(++number, line);
  }
  MPI_Barrier(MPI_COMM_WORLD);
}

}  // namespace

TEST_P(MeamSplineFiles, EqualTheBundledStyleWithEachInstructionSet)
{
  const std::vector<std::string> sets = instruction_sets();
  ASSERT_FALSE(sets.empty());
  for (const Scene &scene : scenes) {
    Instance plain = Instance::serial({});
    const Results bundled = evaluate(plain, GetParam(), scene);
    for (const std::string &set : sets) {
      SCOPED_TRACE(text(scene.name, set));
      setenv("MARTENSITE_SIMD", set.c_str(), 1);
      Instance lammps;
      expect_same(evaluate(lammps, GetParam(), scene), bundled);
      EXPECT_TRUE(lammps.uses_kokkos() || lammps.log().find("uses " + set) != std::string::npos);
    }
    unsetenv("MARTENSITE_SIMD");
  }
}

TEST(MeamSpline, FollowsTheBundledStyleThroughRebuildsAndMinimization)
{
  const auto trajectory = [](Instance &lammps) {
    make_titanium(lammps, 4);
    lammps.run("neighbor 0.6 bin\nfix 1 all npt/piola 1400 1400 0.3 5 scheme lm\nrun 40\nunfix 1\n"
               "minimize 0 0 3 100\ngroup gone id 7\ndelete_atoms group gone compress no\n"
               "fix 1 all nve\nrun 5");
    return lammps.positions();
  };
  Instance lammps, plain = Instance::serial({});
  EXPECT_LT(largest_distance(trajectory(lammps), trajectory(plain)), 1e-9);
}

TEST(MeamSpline, TypesMapToElementsByName)
{
  const auto energy = [](const char *file, const char *elements, const char *retype) {
    Instance lammps;
    make_bcc(lammps, 3, titanium_a0, 2);
    lammps.run(retype, "\npair_style meam/spline\npair_coeff * *", file, elements, "\nrun 0");
    return lammps.value("pe/atoms");
  };
  EXPECT_NEAR(energy("Ti.meam.spline", "Ti Ti", ""), -4.7076046722, 1e-10);
  EXPECT_NEAR(energy("TiO.meam.spline", "O Ti", "variable t atom 3-type\nset group all type v_t"),
              energy("TiO.meam.spline", "Ti O", ""), 1e-12);
}

TEST(MeamSpline, WindowsLineEndsReadTheSame)
{
  write_copy("windows.meam.spline", [](int, const std::string &line) { return line + "\r\n"; });
  Instance windows, original;
  expect_same(evaluate(windows, {"windows.meam.spline", "Ti", 1}, scenes[0]),
              evaluate(original, titanium, scenes[0]));
}

TEST(MeamSpline, BadFilesAndArgumentsStopAllRanks)
{
  write_copy("short.meam.spline",
             [](int n, const std::string &line) { return n <= 30 ? line + "\n" : ""; });
  write_copy("typo.meam.spline",
             [](int n, const std::string &line) { return (n == 23 ? "x" : "") + line + "\n"; });
  const std::pair<const char *, const char *> mistakes[] = {
      {"pair_coeff * * short.meam.spline Ti", "short.meam.spline, line 30: the file ends"},
      {"pair_coeff * * typo.meam.spline Ti", "typo.meam.spline, line 23: expected a number"},
      {"pair_coeff * * absent.meam.spline Ti", "set LAMMPS_POTENTIALS"},
      {"pair_coeff * * TiO.meam.spline Zr", "no element Zr. It has: Ti O"},
      {"pair_coeff * * Ti.meam.spline", "1 element names"},
      {"pair_coeff * * Ti.meam.spline NULL", "at least one type"},
      {"pair_style meam/spline 5.5", "takes no arguments"}};
  for (const auto &[script, message] : mistakes) {
    Instance lammps;
    make_bcc(lammps, 2);
    EXPECT_THAT(lammps.error_of(text("pair_style meam/spline\n", script)), HasSubstr(message));
  }
  Instance lammps;
  make_lj_crystal(lammps, 2);
  EXPECT_THAT(lammps.error_of(titanium_forces),
              AllOf(HasSubstr("metal units"), HasSubstr("of lj")));
}

}  // namespace martensite
