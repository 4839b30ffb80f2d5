// SPDX-License-Identifier: GPL-2.0-or-later
// Whole periodic boxes, on any ranks, and beside LAMMPS's other commands.

#include "compute_bcc_hcp_microstructure/built_crystals.h"
#include "core/algebra/decompose.h"

namespace martensite {

using testing::HasSubstr;

namespace {

constexpr int cells = 12;

/// Two twins of equal thickness that fill a periodic cube.
void laminate(Instance &lammps, const ByAtom<Vec3> &sites, int first, int second, double jitter)
{
  const Vec3 plane = twin_planes(first, second)[0];
  const TurnedVariant a(first, plane), b(second, plane);
  const Mat3 mean = 0.5 * (a.gradient() + b.gradient());
  const QR box = qr_decompose(cells * titanium_a0 * mean);
  set_cell(lammps, box.upper);
  lammps.move_to(jittered(
      mapped(sites,
             [&](const Vec3 &site) {
               const double periods = std::round(dot(site, plane) / (2 * cells) + 1e-9),
                            height = dot(site, plane) - 2 * cells * periods;
               const Vec3 skipped = (cells * titanium_a0 * periods / dot(plane, plane)) * plane;
               const TurnedVariant &own = height < 0 ? a : b;
               return transpose(box.rotation) *
                      (own.position(site) + (mean - own.gradient()) * skipped);
             }),
      jitter, 150));
}

ByAtom<Row> hot_laminate(Instance &lammps)
{
  const ByAtom<Vec3> sites = make_bcc(lammps, cells);
  lammps.run(variant_compute, micro_compute);
  laminate(lammps, sites, 2, 5, 0.3);
  return lammps.per_atom("m");
}

}  // namespace

TEST(Microstructure, PeriodicLaminatesOfAllPairs)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, cells);
  lammps.run(variant_compute, micro_compute, "\nrun 0");
  for (int first = 1; first <= 6; ++first) {
    for (int second = first + 1; second <= 6; ++second) {
      for (const double jitter : {0.0, thermal_jitter}) {
        SCOPED_TRACE(text(first, second, jitter));
        laminate(lammps, sites, first, second, jitter);
        const double exact =
            2 * norm(twin_planes(first, second)[0]) * std::pow(cells * titanium_a0, 2);
        EXPECT_NEAR(total(lammps, 5) / exact, 1.0, 0.03);
        EXPECT_NEAR(all_areas(lammps) / exact, 1.0, 0.03);
        EXPECT_EQ(total(lammps, 2), 1.0);
        EXPECT_EQ(total(lammps, 4), 2);
      }
    }
  }
}

TEST(Microstructure, ADomainHasItsSmallestIdAndABoundaryNamesTheOtherSide)
{
  Instance lammps;
  std::map<double, int> first_of_variant;
  for (const auto &[id, row] : hot_laminate(lammps)) {
    ASSERT_EQ(row[micro::domain],
              first_of_variant.try_emplace(row[micro::variant], id).first->second);
    ASSERT_EQ(row[micro::other], row[micro::kind] == 0 ? 0 : 7 - row[micro::variant]);
    ASSERT_EQ(row[micro::grain], 1);
  }
}

TEST(Microstructure, TheTurnAboutCIsThatOfTheBurgersRelation)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_ball(lammps, 4.0, identity());
  lammps.run(variant_compute, micro_compute);
  for (int state = 0; state < 12; ++state) {
    // e + t or e - t keeps its direction, and so does c.
    const int number = state / 2 + 1, side = state % 2 == 0 ? 1 : -1;
    const Vec3 n = IdealVariant(number, 1).normal, e = identity()[state / 4];
    const TurnedVariant burgers(number, e + side * cross(n, e), n);
    lammps.move_to(mapped(sites, [&](const Vec3 &site) { return burgers.position(site); }));
    for (const auto &[id, row] : lammps.per_atom("m"))
      if (norm(sites.at(id)) < 3) {
        ASSERT_NEAR(row[micro::turn], -side * (60.0 - std::atan(std::sqrt(2.0)) / degree), 1e-4);
      }
  }
}

TEST(Microstructure, BccThatIsOnlyStrainedIsBetaAndFccIsNot)
{
  for (const auto &[stretch, beta] : {std::pair{0.91, 1.0}, {1.15, 1.0}, {std::sqrt(2.0), 0.0}}) {
    Instance lammps;
    make_bcc(lammps, 6, 2.855);
    lammps.run(variant_compute, micro_compute, "\nchange_box all z scale", stretch, "remap\nrun 0");
    lammps.move_to(jittered(lammps.positions(), 0.12, 151));
    EXPECT_EQ(total(lammps, 1), beta) << stretch;
    EXPECT_EQ(total(lammps, 2), 0.0) << stretch;
  }
}

TEST(Microstructure, NoDomainCrossesAGrainBoundary)
{
  const Polycrystal crystal(2, 66.0, 152);
  Instance lammps;
  make_polycrystal(lammps, crystal, 0.2);
  lammps.run(variant_compute, "orient auto", micro_compute, "\nrun 0");
  EXPECT_EQ(total(lammps, 10), 8);
  EXPECT_GT(total(lammps, 1) + share_of_disorder(lammps), 0.95);
  EXPECT_GT(total(lammps, 1), 0.86);
  for (const auto &[id, row] : lammps.per_atom("m"))
    if (crystal.atoms[id - 1].depth > 5.0) {
      ASSERT_EQ(row[micro::phase], 1.0);
    }
  const IdealVariant ideal(6, 1);
  ByAtom<Vec3> positions;
  for (const auto &atom : crystal.atoms)
    positions.emplace(positions.size() + 1, crystal.place(atom.grain, ideal.position(atom.site)));
  lammps.move_to(positions);
  EXPECT_EQ(total(lammps, 4), 8);
  EXPECT_EQ(all_areas(lammps), 0.0);
  std::map<int, double> number_of_grain;
  for (const auto &[id, row] : lammps.per_atom("m"))
    if (const auto &atom = crystal.atoms[id - 1]; atom.depth > 5.0) {
      ASSERT_EQ(row[micro::grain],
                number_of_grain.try_emplace(atom.grain, row[micro::grain]).first->second);
    }
}

TEST(Microstructure, AGroupLeavesTheOtherAtomsOut)
{
  Instance lammps;
  hot_laminate(lammps);
  lammps.run("group half id <= 1728\ncompute part half bcc/hcp/microstructure v\nrun 0");
  EXPECT_EQ(lammps.value("c_part[2]"), 1.0);
  for (const auto &[id, row] : lammps.per_atom("part")) ASSERT_EQ(row == Row(17, 0.0), id > 1728);
}

TEST(Microstructure, WithoutBoundariesItHasThePhasesAlone)
{
  Instance lammps;
  hot_laminate(lammps);
  lammps.run("group most id <= 3000\ncompute full most bcc/hcp/microstructure v\n"
             "compute brief most bcc/hcp/microstructure v boundaries no\nrun 0");
  const ByAtom<Row> full = lammps.per_atom("full");
  for (const auto &[id, row] : lammps.per_atom("brief"))
    ASSERT_EQ(row, Row(full.at(id).begin(), full.at(id).begin() + 3));
  EXPECT_GT(lammps.value("c_brief[2]"), 0.9);
  EXPECT_EQ(lammps.value("c_brief[2]"), lammps.value("c_full[2]"));
}

TEST(Microstructure, AngleDecidesWhatIsATwin)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_ball(lammps, 8.0, identity());
  lammps.run(variant_compute, micro_compute,
             "\ncompute wide all bcc/hcp/microstructure v angle 44\nrun 0");
  const Vec3 plane{{1, 0, 2}};  // 27 degrees from a twin plane of 1 and 2
  const TurnedVariant a(1, plane), b(2, plane);
  lammps.move_to(mapped(
      sites, [&](const Vec3 &site) { return (dot(site, plane) < 0 ? a : b).position(site); }));
  EXPECT_LT(total(lammps, 5), 0.25 * all_areas(lammps));
  EXPECT_GT(lammps.value("c_wide[5]"), 0.9 * all_areas(lammps));
}

TEST(Microstructure, BadInputNamesTheRemedy)
{
  const std::pair<const char *, const char *> mistakes[] = {
      {"compute m all bcc/hcp/microstructure", "the ID of a compute bcc/hcp/variant"},
      {"compute m all bcc/hcp/microstructure absent", "define that first"},
      {"compute m all bcc/hcp/microstructure thermo_pe", "define that first"},
      {"compute m all bcc/hcp/microstructure v angle 91", "at most 90"},
      {"compute m all bcc/hcp/microstructure v angel 9", "angle"},
      {"compute m all bcc/hcp/microstructure v\nuncompute v\nrun 0", "define that first"}};
  for (const auto &[script, message] : mistakes) {
    Instance lammps;
    make_bcc(lammps, 4);
    EXPECT_THAT(lammps.error_of(text(variant_compute, "\n", script)), HasSubstr(message));
  }
}

TEST(VariantPersistence, TheMicrostructureIsTheSameOnAnyRanksAndUnderRerun)
{
  Instance one = Instance::serial(), all, again;
  const ByAtom<Row> expected = hot_laminate(one);
  // The gradients are kept as floats, so a last bit can reach the seventh digit of an angle.
  EXPECT_LT(largest_distance(hot_laminate(all), expected), 1e-5);
  all.run("write_dump all custom laminate.dump id x y z modify format float %.17g");
  make_bcc(again, cells);
  again.run(variant_compute, micro_compute,
            "\ncomm_modify cutoff 1\nthermo_style custom step c_m[*]\nrun 0\nrerun laminate.dump "
            "dump x y z");
  EXPECT_LT(largest_distance(again.per_atom("m"), expected), 1e-5);
}

TEST(Titanium, HotBetaAndAHotVariantHaveNoBoundary)
{
  for (const int phase : {1, 2}) {
    Instance lammps;
    const ByAtom<Vec3> sites = make_titanium(lammps, 8);
    lammps.run(variant_compute, micro_compute);
    if (phase == 2) transform(lammps, sites, IdealVariant(3, 1));
    lammps.run("fix 1 all langevin/overdamped", phase == 2 ? "700 700" : "1400 1400",
               titanium_damp(0.07), "153 scheme lm\nrun 150");
    EXPECT_EQ(total(lammps, phase), 1.0);
    EXPECT_EQ(all_areas(lammps), 0.0);
  }
}

}  // namespace martensite
