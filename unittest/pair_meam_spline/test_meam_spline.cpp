// SPDX-License-Identifier: GPL-2.0-or-later
// The accelerated forms of meam/spline against the bundled style.

#include "support/meam_files.h"

#include <cstdlib>
#include <fstream>
#include <functional>

namespace martensite {

using testing::AllOf;
using testing::HasSubstr;

namespace {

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

class MeamSplineFiles : public testing::TestWithParam<Potential> {};
INSTANTIATE_TEST_SUITE_P(Shipped, MeamSplineFiles, testing::ValuesIn(shipped_potentials()),
                         testing::PrintToStringParamName());

const Potential titanium{"Ti.meam.spline", "Ti", 1};

/// Writes a changed copy of titanium's file.
void write_copy(const std::string &name,
                const std::function<std::string(int, const std::string &)> &change,
                const std::string &original = "Ti.meam.spline")
{
  std::ifstream in(place_of(POTENTIALS_FOLDER) + "/" + original);
  std::string content;
  int number = 0;
  for (std::string line; std::getline(in, line);) content += change(++number, line);
  write_file(name, content);
}

/// Rough splines for some of the elements A, B and C. They are the same whichever others are in the
/// file. All but phi have a range of their own, and half of them do not end at zero.
Potential write_random_potential(const std::string &elements, int knots)
{
  Potential potential{elements + std::to_string(knots) + ".meam.spline", "",
                      static_cast<int>(elements.size())};
  std::vector<unsigned> singles, pairs;
  for (const char first : elements) {
    potential.elements += text(first);
    singles.push_back(first);
    for (const char second : elements)
      if (second >= first) pairs.push_back(256 * first + second);
  }

  std::string content = text("random\nmeam/spline", potential.types, potential.elements, "\n");
  unsigned function = 0;
  const auto add = [&](const std::vector<unsigned> &keys, double from, double to, double spread) {
    ++function;
    for (const unsigned key : keys) {
      Random random((100 * key + knots) * 10 + function);
      const double first = from + random.number(0.3), last = to + random.number(spread);
      const double end = random.number(1.0) < 0.0 ? 0.0 : 0.3;
      const Vec3 ends = elementwise({{2.0, end, end}}, random.vector(1.0));
      content += text("spline3eq\n", knots, "\n", ends[0], ends[1], "\n");
      for (int k = 0; k < knots; ++k)
        content += text(first + (last - first) * k / (knots - 1),
                        k + 1 < knots ? random.number(0.7) : ends[2], "0\n");
    }
  };
  add(pairs, 2.2, 5.2, 0.0);     // phi
  add(singles, 2.2, 4.2, 0.3);   // rho
  add(singles, -3.0, 3.0, 0.3);  // U
  add(singles, 2.2, 3.8, 0.3);   // f
  add(pairs, -0.9, 0.7, 0.3);    // g
  write_file(potential.file, content);
  return potential;
}

const Scene small_hot_scene{"hot", 3, 3.1, 0.5};

}  // namespace

TEST_P(MeamSplineFiles, EqualTheBundledStyleWithEachInstructionSet)
{
  for (const Scene &scene : scenes) expect_same_with_each_instruction_set(GetParam(), scene);
}

TEST(MeamSpline, RandomPotentialsEqualTheBundledStyle)
{
  // Two vector registers hold a spline of up to 3, 7 or 15 knots. A longer one takes another path.
  for (const int knots : {2, 3, 4, 7, 8, 15, 16, 61})
    for (const char *elements : {"A", "BC"})
      expect_same_with_each_instruction_set(write_random_potential(elements, knots),
                                            small_hot_scene);
}

TEST(MeamSpline, AnyTwoOfThreeElementsEqualTheBundledStyleOnAFileOfThoseTwo)
{
  // With all three, the bundled style is no reference: it takes other splines for B-A than for A-B.
  const std::string all = write_random_potential("ABC", 9).file;
  for (const char *elements : {"AB", "AC", "BC"}) {
    SCOPED_TRACE(elements);
    const Potential two = write_random_potential(elements, 9);
    Instance lammps, plain = Instance::serial({});
    expect_same(evaluate(lammps, {all, two.elements, 2}, small_hot_scene),
                evaluate(plain, two, small_hot_scene));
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

TEST(MeamSpline, WhateverLayoutTheBundledStyleReadsIsReadTheSame)
{
  using Edit = std::function<std::string(const std::string &)>;
  const auto in_place_of_name = [](const char *text) {
    return [text](const std::string &line) {
      return line.rfind("spline3eq", 0) == 0 || line == "1 0 1 0" ? text : line;
    };
  };
  const auto on_knots = [](const Edit &edit) {
    return [edit](const std::string &line) {
      std::istringstream words(line);
      double x = 0.0;
      return words >> x >> x >> x && !(words >> x) ? edit(line) : line;
    };
  };
  const Edit edits[] = {
      in_place_of_name("1 1"),
      in_place_of_name(""),
      in_place_of_name("# a spline"),
      [](const std::string &line) { return line.size() < 3 ? line + " knots" : line; },
      on_knots([](const std::string &line) { return line.substr(0, line.rfind(' ')) + " nan"; }),
      on_knots([](std::string line) { return line.replace(line.find(' '), 1, "\n"); })};
  int number = 0;
  for (Potential potential : {titanium, Potential{"TiO.meam.spline", "Ti O", 2}}) {
    const std::string original = potential.file;
    for (const Edit &edit : edits) {
      potential.file = "layout" + std::to_string(++number) + ".meam.spline";
      write_copy(
          potential.file, [&](int, const std::string &line) { return edit(line) + "\n"; },
          original);
      Instance ours, bundled = Instance::serial({});
      expect_same(evaluate(ours, potential, scenes[0]), evaluate(bundled, potential, scenes[0]));
    }
  }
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
