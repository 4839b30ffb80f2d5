// SPDX-License-Identifier: GPL-2.0-or-later
// meam/opt, meam/mixed and their /kk forms against the bundled style, and against what MEAM is
// built to give.

#include "support/meam_files.h"

#include <cstdlib>

namespace martensite {

namespace {

/// With -sf kk alone, LAMMPS's own meam/kk would take the name.
class Meam : public testing::Test {
  void SetUp() override
  {
    if (!Instance().has_style("pair", "meam")) GTEST_SKIP() << "no meam to compare with";
    Instance::switches_under_test() = switches_for("opt");
  }
  void TearDown() override { Instance::switches_under_test() = usual_switches; }

  const std::vector<std::string> usual_switches = Instance::switches_under_test();
};

/// The bundled style for "meam", and otherwise ours.
Instance instance_for(const std::string &style)
{
  if (style == "meam") return {{}, MPI_COMM_WORLD};
  return {};
}

Scene scene(const char *name, int cells, double lattice_constant, double jitter,
            const char *before = "")
{
  return {name, cells, lattice_constant, jitter, before, "meam"};
}

const Scene hot = scene("hot", 3, 3.1, 0.4), dilute = scene("dilute", 3, 4.6, 1.0),
            squeezed = scene("atoms that nearly touch", 2, 2.4, 0.7);

void expect_same_as_bundled(const Potential &potential, const Scene &scene)
{
  SCOPED_TRACE(scene.name);
  Instance plain = Instance::serial({}), lammps;
  expect_same(evaluate(lammps, potential, scene), evaluate(plain, potential, scene));
}

std::string with_second_neighbors(int elements)
{
  std::string lines;
  for (int a = 1; a <= elements; ++a)
    for (int b = a; b <= elements; ++b) lines += text("nn2(", a, ",", b, ") = 1\n");
  return lines;
}

/// The force on atom 1 along x, less the slope of the energy.
double error_of_force(Instance &lammps)
{
  constexpr double step = 1e-5;
  lammps.run("run 0 post no\ngroup one id 1");
  const double force = lammps.vectors("f").at(1)[0];
  lammps.run("displace_atoms one move", step, "0 0 units box\nrun 0 post no");
  const double ahead = lammps.value("pe");
  lammps.run("displace_atoms one move", -2 * step, "0 0 units box\nrun 0 post no");
  return std::abs(force + (ahead - lammps.value("pe")) / (2 * step));
}

}  // namespace

TEST_F(Meam, EqualsTheBundledStyleInEachSceneWithEachInstructionSet)
{
  const Potential seven{"library_2nn.meam Mo Co Ni V Fe Al Cr MoCoNiVFeAlCr_2nn.meam",
                        "Mo Co Ni V Fe Al Cr", 7};
  for (const Scene &each :
       {hot, dilute, squeezed, scene("perfect", 3, 3.0, 0.0), scene("isolated", 2, 30.0, 1.0),
        scene("smaller than the cutoff", 1, 3.0, 0.3),
        scene("open", 3, 3.0, 0.3, "change_box all x delta -900 4000 boundary f p s units box"),
        scene("an excluded group", 3, 3.0, 0.3,
              "group some id < 20\nneigh_modify exclude group some all"),
        Scene{"hybrid", 3, 3.0, 0.3, "", "hybrid/overlay meam lj/cut 6",
              "pair_coeff * * lj/cut 0.02 2.5", "meam"}})
    for (const Potential &potential : {niti, seven})
      expect_same_with_each_instruction_set(potential, each);
}

TEST_F(Meam, ShippedPotentialsEqualTheBundledStyle)
{
  for (const Potential &potential :
       {Potential{"library.meam Si C SiC.meam", "C Si C", 3},
        Potential{"library.meam Ni4 Ni.meam", "Ni4", 1}, Potential{"library.meam Fe NULL", "Fe", 1},
        Potential{"library.meam Bi Bi.meam", "Bi", 1},
        Potential{"library.meam AlS SiS MgS CuS FeS AlSiMgCuFe.meam", "AlS SiS MgS CuS FeS", 5}})
    for (const Scene &each : {hot, dilute, squeezed}) expect_same_as_bundled(potential, each);
}

TEST_F(Meam, EachReferenceLatticeEqualsTheBundledStyle)
{
  unsigned seed = 0;
  for (const bool second : {false, true}) {
    for (const char *lattice :
         {"fcc", "bcc", "hcp", "sc", "dia", "dia3", "dim", "lin", "zig", "tri"}) {
      SCOPED_TRACE(text(lattice, second));
      expect_same_as_bundled(write_random_meam(++seed, {lattice, "bcc"}, lattice,
                                               with_second_neighbors(second ? 2 : 0)),
                             hot);
    }
    for (const std::string compound : {"b1", "b2", "l12", "ch4", "c11"}) {
      // With c11 and second neighbours, the bundled style reads a distance that it has not set.
      if (compound == "c11" && second) continue;
      for (int averaging = 0; averaging < 3; ++averaging) {
        SCOPED_TRACE(text(compound, second, averaging));
        const std::string settings =
            with_second_neighbors(second ? 2 : 0) + text("ialloy =", averaging);
        expect_same_as_bundled(
            write_random_meam(++seed, {averaging == 1 ? "dia" : "fcc", "hcp"}, compound, settings),
            hot);
      }
    }
  }
}

TEST_F(Meam, EachKeywordAndFormOfGEqualsTheBundledStyle)
{
  unsigned seed = 100;
  const int forms[] = {0, 1, 3, 4, -5};
  for (const char *settings :
       {"augt1 = 0", "erose_form = 1", "erose_form = 2", "zbl(1,2) = 0\nzbl(2,2) = 0",
        "bkgd_dyn = 1", "rho0(2) = 0.4\nEc(1,2) = 5\nre(1,2) = 2.4\nalpha(1,2) = 5.5",
        "re(1,1) = 2.5\nlattce(2,2) = fcc", "mixture_ref_t = 1", "mixture_ref_t = 1\nialloy = 1",
        "mixture_ref_t = 1\nialloy = 2", "rc = 3.2",
        "Cmin(1,2,1) = 2\nCmax(1,2,1) = 2\nCmin(1,1,2) = 2.5\nCmax(1,1,2) = 1.5",
        // These make Gamma fall below -1.
        "augt1 = -9\ngsmooth_factor = 0.5", "augt1 = -9\nemb_lin_neg = 1", "augt1 = -9"}) {
    for (const int ibar : forms) {
      SCOPED_TRACE(text(settings, "ibar", ibar));
      const Potential potential = write_random_meam(++seed, {"hcp", "dia"}, "b1", settings, ibar);
      for (const Scene &each : {dilute, squeezed}) expect_same_as_bundled(potential, each);
    }
  }
}

TEST_F(Meam, AnElementFollowsTheUniversalBindingCurve)
{
  // With a cutoff between the second and third neighbours, or with these screened, it is exact.
  Instance lammps;
  const double distance = 0.97 * 2.92, x = 4.71945663 * (0.97 - 1.0);
  lammps.run("units metal\nlattice hcp", distance,
             "\nregion box block 0 3 0 2 0 2\ncreate_box 1 box\ncreate_atoms 1 box\n"
             "pair_style meam\npair_coeff * * Ti_Kim2006.library Ti Ti_Kim2006.meam Ti\nrun 0");
  EXPECT_NEAR(lammps.value("pe/atoms"), -4.87 * (1 + x) * std::exp(-x), 1e-8);
  EXPECT_NEAR(lammps.value("mass(all)/atoms"), 47.88, 1e-10);
}

TEST_F(Meam, MoreElementsThanARegisterHoldsGiveTheSameEnergy)
{
  // Scaling makes each type a species, here with a factor of 1.
  Potential many = niti;
  for (; many.types < 36; many.types += 2) many.elements += " Ni Ti";
  Scene scaled = hot;
  scaled.before = "variable one equal 1\nfix scale all adapt 1 pair meam scale * * v_one";
  Instance plain = Instance::serial({}), lammps;
  expect_same(evaluate(lammps, many, scaled), evaluate(plain, niti, hot));
}

TEST_F(Meam, FixAdaptScalesItAndTheForcesStayTheGradient)
{
  Scene scaled = hot;
  scaled.before = "variable s equal 0.7\nfix scale all adapt 1 pair meam scale * * v_s";
  expect_same_as_bundled(niti, scaled);

  scaled.before = "variable s equal 0.7\nfix scale all adapt 1 pair meam scale 1 * v_s";
  Instance plain = Instance::serial({}), lammps;
  EXPECT_LT(largest_distance(evaluate(lammps, niti, scaled).energies,
                             evaluate(plain, niti, scaled).energies),
            1e-10);
  EXPECT_LT(error_of_force(lammps), 1e-6);
}

TEST_F(Meam, AnAtomBeyondTheCutoffScreensWhateverTheSkin)
{
  // Atom 3 is 4.05 from atom 1, across a face, and inside the ellipse of its bond of 3.95 to
  // atom 2.
  const auto energy = [](Instance &lammps, double skin) {
    lammps.run("units metal\nregion box block 0 30 0 30 0 30\ncreate_box 1 box\nneighbor", skin,
               "bin");
    lammps.create_atoms({{1, {{29.99, 5, 5}}}, {2, {{3.94, 5, 5}}}, {3, {{2.78, 7.93, 5}}}});
    lammps.run("pair_style meam\npair_coeff * * library.meam Cu NULL Cu\nrun 0");
    return lammps.value("pe");
  };
  Instance plain = Instance::serial({}), lammps;
  EXPECT_NEAR(energy(lammps, 0.0), energy(plain, 2.0), 1e-12);
  EXPECT_LT(error_of_force(lammps), 1e-6);
}

TEST_F(Meam, MixedPrecisionIsCloseInAHotCrystalFarFromTheOrigin)
{
  Scene far = scene("hot", 5, 3.0, 0.25, "change_box all x delta 9000 9000 remap units box");
  Instance plain = Instance::serial({});
  const Results bundled = evaluate(plain, niti, far);
  // Floats err in proportion to the closest collision: by 1.4e-5 of it here, on any instruction
  // set.
  double largest_force = 0.0, largest_virial = 0.0;
  for (const auto &[id, force] : bundled.forces)
    largest_force = std::max(largest_force, norm(force));
  for (const auto &[id, virial] : bundled.virials)
    for (const double part : virial) largest_virial = std::max(largest_virial, std::abs(part));
  far.style = "meam/mixed";
  for (const std::string &set : instruction_sets()) {
    setenv("MARTENSITE_SIMD", set.c_str(), 1);
    Instance lammps;
    const Results ours = evaluate(lammps, niti, far);
    EXPECT_LT(largest_distance(ours.forces, bundled.forces), 3e-5 * largest_force) << set;
    EXPECT_GT(largest_distance(ours.forces, bundled.forces), 1e-8) << set;
    EXPECT_LT(largest_distance(ours.energies, bundled.energies), 2e-5) << set;
    EXPECT_LT(largest_distance(ours.virials, bundled.virials), 3e-5 * largest_virial) << set;
    EXPECT_LT(largest_distance(ours.totals, bundled.totals), 2e-5) << set;
  }
  unsetenv("MARTENSITE_SIMD");
}

TEST_F(Meam, FollowsTheBundledStyleThroughEachKindOfRun)
{
  const auto outcome = [](const char *style, const char *script) {
    Instance lammps = instance_for(style);
    Scene start = scene("warm", 4, 3.0, 0.15);
    start.style = style;
    evaluate(lammps, niti, start);
    lammps.run("atom_modify sort 0 0\n", script);
    return std::pair(lammps.positions(), lammps.value("pe"));
  };
  for (const char *script :
       {"velocity all create 900 7\nfix 1 all nve\nrun 30", "minimize 0 0 10 100",
        "fix 1 all langevin/overdamped 400 400 0.03 7\nrun 10",
        "fix 1 all npt/piola 400 400 0.03 7 scheme lm\nrun 20",
        "fix 1 all atom/swap 1 6 29494 9000 ke no types 1 2\nrun 3",
        "fix 1 all gcmc 1 8 4 1 29494 1400 -7.5 0.1 full_energy\nrun 2"}) {
    if (std::string(script).find("29494") != std::string::npos &&
        !Instance().has_style("fix", "gcmc"))
      continue;
    const auto ours = outcome("meam/opt", script), bundled = outcome("meam", script);
    ASSERT_EQ(ours.first.size(), bundled.first.size()) << script;
    EXPECT_LT(largest_distance(ours.first, bundled.first), 1e-8) << script;
    EXPECT_NEAR(ours.second, bundled.second, 1e-7) << script;
  }
}

TEST_F(Meam, ConservesEnergyInMixedPrecisionAsTheBundledStyleDoes)
{
  const auto wander = [](const char *style) {
    Instance lammps = instance_for(style);
    lammps.run("units metal\nlattice bcc 3.0\nregion box block 0 4 0 4 0 4\ncreate_box 2 box\n"
               "create_atoms 1 box basis 2 2\npair_style",
               style, "\npair_coeff * *", niti.file, niti.elements,
               "\nvelocity all create 900 7 loop geom\nfix 1 all nve\nvariable e equal etotal\n"
               "fix e all vector 10 v_e\nthermo_style custom step etotal\nthermo 10\nrun 300");
    return lammps.value("max(f_e)-min(f_e)");
  };
  const double bundled = wander("meam");
  EXPECT_NEAR(wander("meam/mixed"), bundled, 0.1 * bundled);
}

TEST_F(Meam, BadInputIsAnErrorThatNamesIt)
{
  using testing::HasSubstr;
  const auto error_of = [](const std::string &coefficients, const char *more = "") {
    Instance lammps;
    make_bcc(lammps, 2, 3.0, 2);
    return lammps.error_of(text("pair_style meam\npair_coeff * *", coefficients, "\n", more));
  };
  write_file("bad.meam", "# a comment\n\nCmin(1,3,1) = 0.5\n");
  EXPECT_THAT(error_of("library.meam Si C bad.meam Si C"),
              HasSubstr("bad.meam, line 3: index 3 of Cmin"));
  EXPECT_THAT(error_of("library.meam Si C none.meam Si C"),
              HasSubstr("Cannot read the meam potential file none.meam"));
  EXPECT_THAT(error_of("library.meam Si C . Si C"), HasSubstr("Cannot read"));
  EXPECT_THAT(error_of("library.meam Si Si NULL Si Si"), HasSubstr("only once"));
  EXPECT_THAT(error_of("library.meam Si Xx NULL Si Si"), HasSubstr("without an entry for Xx"));
  EXPECT_THAT(error_of("library.meam Si C NULL Si Ge"), HasSubstr("no element Ge. It has: Si C"));
  EXPECT_THAT(error_of("library.meam Si C SiC.meam Si"), HasSubstr("one for each atom type"));
  EXPECT_THAT(error_of("library.meam Si C SiC.meam Si C C"), HasSubstr("one for each atom type"));
  EXPECT_THAT(error_of("library.meam Si C NULL Si C", "create_atoms 1 single 0 0 0\nrun 0"),
              HasSubstr("same place"));
  if (world_size() == 1) {
    const Potential unknown = write_random_meam(1, {"fcc", "fcc"}, "b1", "", 2);
    EXPECT_THAT(error_of(unknown.file + " A B", "run 0"), HasSubstr("ibar of 2"));
  }
}

TEST_F(Meam, ReadsTypographicSignsAndWarnsOfLinesWithoutEffect)
{
  write_file("odd.meam", "\xEF\xBB\xBF"
                         "delta(1,2) = \xE2\x88\x92"
                         "0.3\r\nre(2,1) = 2.2\r\n");
  const Potential odd{"library.meam Ni Cu odd.meam", "Ni Cu", 2};
  expect_same_as_bundled(odd, hot);
  Instance lammps;
  evaluate(lammps, odd, hot);
  EXPECT_THAT(lammps.log(), testing::HasSubstr("line 2: re is ignored here"));
}

}  // namespace martensite
