// SPDX-License-Identifier: GPL-2.0-or-later
// Each mistake stops all ranks with a message that names the cause and the remedy.

#include "support/systems.h"

namespace martensite {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

namespace {

struct Mistake {
  std::string script;
  const char *cause, *remedy;
};

void expect_errors(const std::vector<Mistake> &mistakes, bool with_crystal = true)
{
  for (const Mistake &mistake : mistakes) {
    Instance lammps;
    if (with_crystal) make_lj_crystal(lammps, 2);
    EXPECT_THAT(lammps.error_of(mistake.script),
                AllOf(HasSubstr(mistake.cause), HasSubstr(mistake.remedy)))
        << mistake.script;
  }
}

const std::string overdamped = "fix 1 all langevin/overdamped ";
const std::string good = overdamped + "0.1 0.1 0.6 7 ";
const std::string piola = "fix 1 all npt/piola 0.1 0.1 0.6 7 ";
const std::string empty_box = "region box block 0 9 0 9 0 9\ncreate_box 2 box\n";

}  // namespace

TEST(BadInput, Arguments)
{
  expect_errors({
      {overdamped, "missing argument", "give Tstart"},
      {overdamped + "0.1 0.1 0.6", "missing argument", "give seed"},
      {overdamped + "-0.1 0.1 0.6 7", "Tstart", "0 or more"},
      {overdamped + "0.1 nan 0.6 7", "Tstop", "finite number"},
      {overdamped + "0.1 0.1 1e999 7", "damp", "finite number"},
      {overdamped + "0.1 0.1 0 7", "damp", "greater than 0"},
      {overdamped + "0.1 0.1 0.6 0", "seed", "integer from 1"},
      {overdamped + "0.1 0.1 0.6 99999999999", "seed", "integer from 1"},
      {good + "scheme rk4", "rk4", "heun, lm, euler"},
      {good + "scale 2 1.5", "type to scale", "from 1 to 1"},
      {good + "scale 1 -1.5", "scale ratio", "greater than 0"},
      {good + "stress xx 0 0", "unknown keyword stress", "scheme and scale"},
      {piola + "stress xw 0 0", "xw", "xx, xy"},
      {piola + "stress xx 0", "missing argument", "give Pstop"},
      {piola + "pressure inf 0", "Pstart", "finite number"},
      {piola + "strain xx 0 0.1", "F itself", "must be positive"},
      {piola + "shape round", "round", "full, symmetric, diagonal"},
      {piola + "viscosity -2", "viscosity", "greater than 0"},
      {piola + "flip perhaps", "perhaps", "yes"},
      {piola + "iso 0 0 1", "unknown keyword iso", "pressure"},
  });
}

TEST(BadInput, Variables)
{
  expect_errors({
      {overdamped + "v_T 0 0.6 7\nrun 1", "Variable T", "define it"},
      {"variable T atom x\n" + overdamped + "v_T 0 0.6 7\nrun 1", "Variable T", "equal-style"},
      {"variable T equal 0.25-0.1*step\n" + overdamped + "v_T 0 0.6 7\nrun 9", "on step 3",
       "not negative"},
      {"variable P equal exp(1000)\n" + piola + "pressure v_P 0\nrun 1", "Variable P", "finite"},
  });
}

TEST(BadInput, BoxControls)
{
  const std::string open_z = "change_box all boundary p p f\n";
  expect_errors({
      {"change_box all ortho\n" + piola, "triclinic", "shape diagonal"},
      {"change_box all ortho\n" + piola + "shape diagonal strain xy 0 0.1", "shear", "triclinic"},
      {piola + "stress xy 0 0 strain xy 0 0", "xy has two controls", "one stress or one strain"},
      {piola + "shape symmetric strain xy 0 0.1 stress yx 0 0", "two controls", "Give it one"},
      {piola + "shape diagonal stress xy 1 1", "does nothing", "shape symmetric"},
      {open_z + piola + "stress xz 1 1", "non-periodic", "Remove its control"},
      {"change_box all boundary f f f\n" + piola, "no periodic direction", "langevin/overdamped"},
      {"group none empty\nfix 1 none npt/piola 0.1 0.1 0.6 7\nrun 1", "is empty", "viscosity"},
  });
}

TEST(BadInput, BoxThatInvertsOrCollapses)
{
  const std::string soft = "pair_style soft 1.5\npair_coeff * * 0.1\n";
  expect_errors({
      {piola + "viscosity 1e-3 pressure 50 50\nrun 10", "inverted", "raise the viscosity"},
      {piola + "viscosity 1e-3 pressure -50 -50\nrun 10", "blew up", "raise the viscosity"},
      {piola + "shape diagonal viscosity 0.1 stress xx 40 40 stress yy 40 40\nrun 1", "inverted",
       "load"},
      {soft + piola + "shape diagonal viscosity 300 pressure 2000 2000\nrun 5000", "collapsed",
       "load"},
  });
}

TEST(BadInput, OtherCommands)
{
  expect_errors({
      {good + "\nfix 2 all nve\nrun 1", "fix 2 (nve", "Unfix it"},
      {"fix 2 all deform 1 x scale 1.1\n" + piola, "also changes the box", "strain keyword"},
      {piola + "\nfix 2 all deform 1 x scale 1.1\nrun 1", "box", "change"},
      {good + "\nneigh_modify delay 10\nrun 1", "delay 10", "every 1 delay 0"},
      {good + "\nneigh_modify every 2 check no\nrun 1", "every 2", "every 1 delay 0"},
      {good + "\nneigh_modify once yes\nrun 1", "once yes", "once no"},
      {good + "\nfix 2 all langevin 1 1 1 1\nrun 1", "called twice", "scheme lm"},
      {good + "\nunfix 1_MARTENSITE_STEP\nrun 1", "was deleted", "define"},
      {piola + "\nuncompute 1_virial\nrun 1", "was deleted", "define the fix again"},
      {"create_atoms 1 single 0.45 0.44 0.43 units box\n" + good + "\nrun 1", "unstable",
       "minimize"},
  });
  if (!Instance().uses_kokkos())
    expect_errors({{good + "\nrun_style respa 2 2\nrun 1", "respa", "run_style verlet"}});
}

TEST(BadInput, NewStyleInARunThatSkipsItsSetup)
{
  const std::string first = "\nrun 1\n", second = "\nrun 1 pre no";
  expect_errors({{good + first + good + second, "newer than the last run", "pre yes"},
                 {piola + first + piola + second, "newer than the last run", "variables"},
                 {good + "\nminimize 0 0 1 1" + second, "newer than the last run", "pre yes"}});

  // LAMMPS keeps a pair style that is merely named again.
  const std::string new_style = std::string("pair_style none\n") + titanium_forces;
  for (const char *change : {new_style.c_str(), "pair_coeff * * Si_1.meam.spline Si"}) {
    Instance lammps;
    make_titanium(lammps, 3);
    lammps.run(first + change);
    EXPECT_THAT(lammps.error_of(second),
                AllOf(HasSubstr("newer than the last run"), HasSubstr("pre yes")));
  }
}

// A freed compute crashes "run pre no" only if its memory has found another use.
TEST(BadInput, ARemovedFixLeavesItsComputeToTheNext)
{
  Instance lammps;
  make_lj_crystal(lammps, 2);
  const auto has = [&](const std::string &id) {
    return lammps.value("is_defined(compute," + id + ")") != 0.0;
  };
  lammps.run(piola, "\nrun 1\nunfix 1");
  EXPECT_FALSE(has("1_virial"));
  EXPECT_TRUE(has("npt_piola_spare"));
  lammps.run("fix 2 all npt/piola 0.1 0.1 0.6 7\nrun 1");
  EXPECT_TRUE(has("2_virial"));
  EXPECT_FALSE(has("npt_piola_spare"));
}

TEST(BadInput, AtomsAtTheSamePlace)
{
  const std::string twin = "create_atoms 1 single 1.5 1.5 1.5 units box\n";
  expect_errors({{twin + twin + good + "\nrun 1", "unstable", "delete_atoms overlap"},
                 {twin + twin + piola + "\nrun 1", "not finite", "delete_atoms overlap"}});

  Instance lammps;
  make_titanium(lammps, 3);
  lammps.run(twin + twin);
  ASSERT_THAT(lammps.error_of("run 0"), AllOf(HasSubstr("same place"), HasSubstr("overlap")));
  EXPECT_THAT(lammps.error_of("minimize 0 0 2 4"), HasSubstr("same place"));
  EXPECT_EQ(lammps.error_of("delete_atoms overlap 0.1 all all\nminimize 0 0 2 4"), "no error");
}

TEST(BadInput, Atoms)
{
  expect_errors({{"atom_modify id no\n" + empty_box + good, "atom IDs", "remove atom_modify id no"},
                 {empty_box + "mass 1 2\n" + good + "\nrun 1", "mass", "ype 2"}},
                false);
}

TEST(BadInput, OnlyHeunMindsBeingCalledTwice)
{
  Instance lammps;
  make_lj_crystal(lammps, 2);
  EXPECT_EQ(lammps.error_of(good + "scheme lm\nfix 2 all langevin 0.1 0.1 9 1\nrun 2"), "no error");
}

TEST(BadInput, CompressiveDeadLoadWithFreeRotationsGetsAWarning)
{
  const auto log_of = [](const char *keywords) {
    Instance lammps;
    make_lj_crystal(lammps, 2);
    lammps.run(piola, keywords, "\nrun 3");
    return lammps.log();
  };
  const auto warns = AllOf(HasSubstr("WARNING: The load"), HasSubstr("Use shape symmetric"),
                           HasSubstr("pressure keyword"));
  EXPECT_THAT(log_of("stress xx 0.5 0.5"), warns);
  EXPECT_THAT(log_of("stress zz 0 0.5"), warns);
  for (const char *safe :
       {"stress xx -0.5 -0.5", "pressure 0.5 0.5", "shape symmetric stress xx 0.5 0.5"})
    EXPECT_THAT(log_of(safe), Not(HasSubstr("WARNING: The load"))) << safe;
  EXPECT_THAT(log_of("shape symmetric stress xy 0.5 0.5"), HasSubstr("Give stress yx as well"));
}

TEST(BadInput, VariantCompute)
{
  const auto crystal = [](const char *lattice, const char *cells = "0 6 0 6 0 6") {
    return text("lattice", lattice, "\nregion box block", cells,
                "\ncreate_box 1 box\ncreate_atoms 1 box\nmass 1 2\n", variant_compute);
  };
  const std::string bcc = crystal("bcc 0.7");
  expect_errors(
      {
          {crystal("fcc 0.7"), "not BCC", "orient"},
          {crystal("hcp 0.7"), "not BCC", "orient"},
          {crystal("sc 0.7"), "not BCC", "orient"},
          {crystal("diamond 0.7"), "not BCC", "orient"},
          {crystal("bcc 0.7 orient x 1 1 0 orient y -1 1 0"), "not BCC", "orient"},
          {bcc + "orient x 7 1 0 orient y -1 7 0", "not BCC", "orient"},
          {empty_box + "create_atoms 1 random 900 5 NULL\n" + variant_compute, "not BCC", "orient"},
          {empty_box + "create_atoms 1 single 1 1 1\n" + variant_compute, "not BCC", "orient"},
          {empty_box + variant_compute, "no atoms", "after creating"},
          {bcc + "renew -1", "renewals", "an integer from 0"},
          {"dimension 2\n" + crystal("sq 0.7", "0 6 0 6 -0.5 0.5"), "Define", "3d"},
          {bcc + "orient x 1 1 0", "orient", "orthogonal"},
          {bcc + "orient z 0 0 -1", "orient", "right-handed"},
          {bcc + "orient x 0 0 0", "orient", "other than 0 0 0"},
          {bcc + "lattice 2.8", "not 2.8", "remove the lattice keyword"},
          {bcc + "d2max -1", "d2max", "greater than 0"},
          {bcc + "shuffle", "missing argument", "give shuffle"},
          {bcc + "cutoff 3", "unknown keyword cutoff", "d2max"},
          {bcc + "\ndelete_atoms group all\ncreate_atoms 1 box\nrun 0", "No atom is left", "purge"},
      },
      false);
}

}  // namespace martensite
