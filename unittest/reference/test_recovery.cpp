// SPDX-License-Identifier: GPL-2.0-or-later
// A reference that has transformed already.

#include "compute_bcc_hcp_microstructure/built_crystals.h"
#include "core/crystallography/cubic_symmetry.h"

namespace martensite {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

namespace {

constexpr const char *recover =
    "\ncompute w all bcc/hcp/variant orient auto\ncompute n all bcc/hcp/microstructure w\n";

/// Of the atoms that have a variant in `truth`, the share that has the same in `found`, up to a
/// symmetry of the cube.
double agreement(const ByAtom<Row> &truth, const ByAtom<Row> &found)
{
  std::map<std::pair<double, double>, double> counts;
  double labelled = 0.0;
  for (const auto &[id, row] : truth) {
    labelled += row[0] > 0 ? 1.0 : 0.0;
    ++counts[{row[0], found.at(id)[0]}];
  }
  double most = 0.0;
  for (const Mat3 &turn : cube_rotations()) {
    double same = 0.0;
    for (int from = 1; from <= 6; ++from)
      for (int to = 1; to <= 6; ++to)
        if (std::abs(dot(turn * IdealVariant(from, 1).c_axis(), IdealVariant(to, 1).c_axis())) >
            0.99)
          same += counts[{from, to}];
    most = std::max(most, same);
  }
  return most / labelled;
}

/// A ball of two twins in a turned parent, after compute v has seen that parent.
void make_twins(Instance &lammps, int first, int second)
{
  const Mat3 to_box = rotation_about({{1, 4, -2}}, 0.4 * first + second);
  const ByAtom<Vec3> sites = make_ball(lammps, 7.5, to_box);
  lammps.run(variant_compute, "orient auto", micro_compute);
  const Vec3 plane = twin_planes(first, second)[0];
  const TurnedVariant a(first, plane), b(second, plane);
  lammps.move_to(jittered(mapped(sites,
                                 [&](const Vec3 &site) {
                                   return to_box * (dot(site, plane) < 0 ? a : b).position(site);
                                 }),
                          thermal_jitter, 221));
}

}  // namespace

TEST(VariantRecovery, TwinsOfBothKindsGetTheirVariantsAndAreas)
{
  for (const auto &[first, second] : {std::pair{1, 2}, {1, 3}, {4, 5}}) {
    Instance lammps;
    make_twins(lammps, first, second);
    lammps.run(recover);
    EXPECT_GT(agreement(lammps.per_atom("v"), lammps.per_atom("w")), 0.99);
    EXPECT_NEAR(total(lammps, 5) / lammps.value("c_n[5]"), 1.0, 0.05);
    EXPECT_THAT(lammps.log(), Not(HasSubstr("undetermined")));
  }
}

TEST(VariantRecovery, OneVariantIsUndeterminedAndStillHasItsAxisAndFaults)
{
  Instance lammps;
  const Mat3 to_box = rotation_about({{3, 1, -2}}, 0.8);
  const ByAtom<Vec3> sites = make_ball(lammps, 7.5, to_box);
  lammps.run(variant_compute, "orient auto", micro_compute);
  lammps.move_to(jittered(
      mapped(sites,
             [&](const Vec3 &site) {
               return to_box *
                      IdealVariant(3, IdealVariant(3, 1).plane(site) < 1 ? 1 : -1).position(site);
             }),
      0.1, 222));
  lammps.run(recover);
  EXPECT_THAT(lammps.log(), HasSubstr("undetermined"));
  EXPECT_GT(total(lammps, 7), 1000.0);
  EXPECT_NEAR(lammps.value("(c_n[7]+c_n[8])/(c_m[7]+c_m[8])"), 1.0, 0.05);
  EXPECT_GT(lammps.value("c_n[2]"), 0.99);
  for (const auto &[id, row] : lammps.per_atom("w"))
    ASSERT_TRUE(row[0] < 1 ||
                std::abs(dot(vector_at(row, 18), to_box * IdealVariant(3, 1).c_axis())) > 0.995);
}

TEST(VariantRecovery, AxesKeepTheNumbersOfGivenDirectionsOrOfAnotherCompute)
{
  const Mat3 to_box = rotation_about({{3, 1, -2}}, 1.9);
  const Vec3 x = column(to_box, 0), y = column(to_box, 1);
  for (int variant = 1; variant <= 6; ++variant) {
    Instance lammps;
    const ByAtom<Vec3> sites = make_ball(lammps, 5.5, to_box);
    const std::string given = text("orient auto axes", x[0], x[1], x[2], y[0], y[1], y[2]);
    lammps.run(variant_compute, given);
    lammps.move_to(mapped(
        sites, [&](const Vec3 &site) { return to_box * IdealVariant(variant, 1).position(site); }));
    lammps.run("compute a all bcc/hcp/variant", given,
               "\ncompute b all bcc/hcp/variant orient auto axes c_v\nrun 0");
    for (const std::string id : {"v", "a", "b"}) {
      EXPECT_GT(lammps.value("c_" + id + "[" + std::to_string(variant) + "]"), 0.3) << id;
      EXPECT_NEAR(lammps.value("f_" + id + "_MARTENSITE_SITES[1][4]"), x[1], 0.01) << id;
    }
  }

  Instance lammps;
  make_bcc(lammps, 4);
  EXPECT_THAT(lammps.error_of(text(variant_compute, "axes 1 0 0 0 1 0")), HasSubstr("orient auto"));
  EXPECT_THAT(lammps.error_of(text(variant_compute, "orient auto axes 1 0 0 1 1 0")),
              HasSubstr("orthogonal"));
  EXPECT_THAT(lammps.error_of(text(variant_compute, "orient auto axes c_v")),
              HasSubstr("define that first"));
}

TEST(VariantRecovery, HcpGrainsWithoutACommonParentAreSeparate)
{
  Instance lammps;
  lammps.run("units metal\nboundary f f f\nregion box block -30 30 -20 20 -20 20\ncreate_box 1 "
             "box\nmass 1 48\n"
             "region left block INF -1 INF INF INF INF\nregion right block 1 INF INF INF INF INF\n"
             "lattice hcp 2.95\ncreate_atoms 1 region left\n"
             "lattice hcp 2.95 orient x 2 1 1 orient y -1 2 0 orient z -2 -1 5\ncreate_atoms 1 "
             "region right",
             recover, "run 0");
  EXPECT_EQ(lammps.value("c_n[10]"), 2);
  EXPECT_EQ(lammps.value("c_n[4]"), 2);
  EXPECT_GT(lammps.value("c_n[2]"), 0.95);
}

TEST(VariantRecovery, AThinPeriodicBoxBuiltAsHcp)
{
  Instance lammps;
  lammps.run("units metal\nlattice hcp 3.23\nregion box block 0 12 0 8 0 1\ncreate_box 1 "
             "box\ncreate_atoms 1 box\nmass 1 91",
             recover, "run 0");
  EXPECT_EQ(lammps.value("c_w[7]+c_w[8]"), 0.0);
  EXPECT_EQ(lammps.value("c_n[4]"), 1);
}

TEST(VariantRecovery, RefusalsGiveTheReason)
{
  Instance metal, gas;
  metal.run("units metal\nlattice fcc 3.6\nregion box block 0 8 0 8 0 8\ncreate_box 1 "
            "box\ncreate_atoms 1 box");
  EXPECT_THAT(metal.error_of(recover), AllOf(HasSubstr("not BCC or HCP"), HasSubstr("it is FCC")));
  make_gas(gas, "units metal", 2000, 33.0);
  EXPECT_THAT(gas.error_of(recover), HasSubstr("liquid"));
}

TEST(VariantPersistence, ARecoveredParentIsTheSameOnAnyRanks)
{
  // Long enough for several blocks.
  const auto rows = [](Instance &lammps) {
    lammps.run("units metal\nboundary f f f\nregion box block -30 140 -30 60 -30 60\ncreate_box 1 "
               "box\nmass 1 48");
    const TurnedVariant a(5, {{1, 0, 0}}), b(6, {{1, 0, 0}});
    lammps.create_atoms(
        jittered(mapped(bcc_sites(30, 8, 8),
                        [&](const Vec3 &site) {
                          return (site[0] < 10 ? a : b).position(site - Vec3{{10, 0, 0}});
                        }),
                 thermal_jitter, 223));
    lammps.run(recover, "run 0");
    EXPECT_EQ(lammps.value("c_n[10]"), 1);
    EXPECT_EQ(lammps.value("c_n[4]"), 2);
    return lammps.per_atom("w");
  };
  Instance one = Instance::serial(), all;
  EXPECT_LT(largest_distance(rows(all), rows(one)), 1e-9);
}

}  // namespace martensite
