// SPDX-License-Identifier: GPL-2.0-or-later
// Atoms that leave their reference, and renew.

#include "compute_bcc_hcp_microstructure/built_crystals.h"
#include "core/algebra/decompose.h"

namespace martensite {

using testing::HasSubstr;
using testing::Not;

namespace {

int count_of(const std::string &log, const std::string &part)
{
  int count = 0;
  for (auto place = log.find(part); place != std::string::npos; place = log.find(part, place + 1))
    ++count;
  return count;
}

/// Variant 5 becomes BCC again, by way of another a axis. `progress` is 0 in HCP and 1 in that BCC.
void return_to_beta(Instance &lammps, const ByAtom<Vec3> &sites, int cells, double progress)
{
  const IdealVariant ideal(5, 1);
  const Mat3 turn = rotation_about(ideal.normal, 120 * degree);
  const Mat3 back =
      identity() + progress * (turn * inverse(ideal.stretch) * transpose(turn) - identity());
  const QR box = qr_decompose(cells * titanium_a0 * back * ideal.stretch);
  set_cell(lammps, box.upper);
  lammps.move_to(
      jittered(mapped(sites,
                      [&](const Vec3 &site) {
                        const Vec3 shuffle =
                            (ideal.plane(site) % 2 == 0 ? 0.0 : progress) * (turn * ideal.shuffle);
                        return transpose(box.rotation) * (back * (ideal.position(site) - shuffle));
                      }),
               0.1, 201));
}

/// Swaps every `stride`th atom with one far away, as diffusion would. Returns where each now sits.
ByAtom<Vec3> diffused(ByAtom<Vec3> sites, int stride)
{
  const int half = static_cast<int>(sites.size()) / 2;
  for (int id = 1; id <= half; id += stride) std::swap(sites.at(id), sites.at(id + half));
  return sites;
}

Vec3 in_parent(const Vec3 &site)
{
  return 0.5 * titanium_a0 * site;
}

}  // namespace

TEST(VariantAstray, BetaThatCameBackOverAnotherBridgeIsNotAlpha)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, 8);
  lammps.run(variant_compute, micro_compute);
  return_to_beta(lammps, sites, 8, 0.2);
  EXPECT_EQ(total(lammps, 2), 1.0);
  EXPECT_EQ(lammps.value("c_v"), 0.0);
  return_to_beta(lammps, sites, 8, 1.0);
  EXPECT_EQ(total(lammps, 2), 0.0);
  EXPECT_EQ(lammps.value("c_v"), 1.0);
  EXPECT_EQ(lammps.value("c_v[8]"), 1.0);
}

TEST(VariantAstray, ASwapTearsTwoAtomsAndTheirNearestNeighbors)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, 8, 2.9);
  lammps.run(variant_compute, "lattice 3.2", micro_compute);
  lammps.move_to(mapped(diffused(sites, 9999), [](const Vec3 &site) { return 1.45 * site; }));
  EXPECT_EQ(total(lammps, 1), 1.0) << "a few are voted into their surroundings";
  EXPECT_DOUBLE_EQ(lammps.value("c_v"), 18.0 / 1024);
}

TEST(VariantAstray, ManyAreNotVotedIntoTheStateOfTheRest)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, 12);
  lammps.run(variant_compute, micro_compute);
  // The atoms of the lower half change places along x.
  Random random(202);
  ByAtom<Vec3> moved = sites;
  for (int id = 1; id <= 1728; ++id)
    std::swap(moved.at(id), moved.at(1 + static_cast<int>(864 + random.number(864))));
  lammps.move_to(mapped(moved, in_parent));
  for (const auto &[id, row] : lammps.per_atom("m"))
    if (const double z = sites.at(id)[2]; z < 12 || (z > 14 && z < 21)) {
      ASSERT_EQ(row[micro::phase], z < 12 ? 0 : 1) << z;
    }
}

TEST(VariantAstray, WarnsOnceInARunAndNamesTheRemedy)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, 8);
  lammps.run(variant_compute, "\nthermo_style custom step c_v\nthermo 1");
  lammps.move_to(mapped(diffused(sites, 61), in_parent));
  lammps.run("run 3");
  EXPECT_GT(lammps.value("c_v"), 0.1);
  EXPECT_THAT(lammps.log(), Not(HasSubstr("astray")));
  lammps.move_to(mapped(diffused(sites, 7), in_parent));
  lammps.run("run 3\nrun 3");
  EXPECT_EQ(count_of(lammps.log(), "Add renew N"), 2);
}

TEST(VariantRenewal, HappensOnItsStepsWithoutAnyOutput)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, 8);
  lammps.run(variant_compute, "renew 5", micro_compute, "\nrun 2");
  return_to_beta(lammps, sites, 8, 1.0);
  lammps.run("run 14");
  EXPECT_EQ(count_of(lammps.log(), "renewed its reference"), 1);
  EXPECT_THAT(lammps.log(),
              HasSubstr("renewed its reference at step 5: 100.0% was astray, and 0.0% is"));
  EXPECT_EQ(total(lammps, 1), 1.0);
  EXPECT_EQ(lammps.value("c_v[7]"), 1.0);
}

TEST(VariantRenewal, ATwinBecomesAGrain)
{
  Instance lammps;
  const ByAtom<Vec3> sites = make_ball(lammps, 8.0, identity());
  lammps.run(variant_compute, "renew 1\ncompute old all bcc/hcp/variant", micro_compute);
  lammps.move_to(mapped(sites, [](const Vec3 &site) {
    const double height = std::max(dot(site, unit({{1, 1, -2}})), 0.0);
    return in_parent(site - std::sqrt(0.5) * height * unit({{1, 1, 1}}));
  }));
  EXPECT_GT(total(lammps, 1) + share_of_disorder(lammps), 0.97);
  EXPECT_LT(share_of_disorder(lammps), 0.12);
  EXPECT_EQ(lammps.value("c_m[10]"), 2);
  EXPECT_EQ(lammps.value("c_m"), 0.0);
  EXPECT_GT(lammps.value("c_old"), 0.3);
}

TEST(VariantRenewal, AtomsWithoutASiteGetOneIfTheyAreCrystal)
{
  for (const bool is_crystal : {true, false}) {
    Instance lammps;
    lammps.run("units metal\nboundary p p f\nlattice bcc 3.324\nregion box block 0 6 0 6 -1 17\n"
               "region old block 0 6 0 6 0 9.9\nregion new block 0 6 0 6 9.95 15.9\n"
               "create_box 1 box\ncreate_atoms 1 region old\nmass 1 48\n",
               variant_compute, "orient auto renew 5", micro_compute, "\nrun 1\n",
               is_crystal ? "create_atoms 1 region new" : "create_atoms 1 random 430 7 new",
               "\nrun 10");
    EXPECT_EQ(count_of(lammps.log(), "renewed its reference"), is_crystal ? 1 : 0);
    EXPECT_NEAR(total(lammps, 1), is_crystal ? 1.0 : 0.62, 0.04);
  }
}

TEST(VariantRenewal, TheCountOfRenewalsIsInTheRestartFile)
{
  Instance lammps;
  lammps.run("read_restart", fixture("format4.restart"), "\n", variant_compute,
             "orient auto renew 4\nthermo_style custom step c_v[7] f_v_MARTENSITE_SITES\nrun 0");
  EXPECT_EQ(lammps.value("f_v_MARTENSITE_SITES"), 1.0);
  // All but the two outermost of 24 planes.
  EXPECT_NEAR(lammps.value("c_v[7]"), 22.0 / 24.0, 1e-12);
}

TEST(VariantRenewal, VariantsKeepTheirNumbers)
{
  // The axes that are nearest to the box's would number the variants otherwise.
  const Mat3 to_box = rotation_about({{2, -1, 3}}, 1.9);
  std::string orient;
  for (int k = 0; k < 3; ++k)
    orient += text("orient", "xyz"[k], to_box[k][0], to_box[k][1], to_box[k][2]);
  for (const bool as_alpha : {false, true}) {
    Instance lammps;
    ByAtom<Vec3> sites = make_ball(lammps, 7.0, to_box);
    lammps.run(variant_compute, orient, "renew 1");
    for (auto first = sites.begin(), last = std::prev(sites.end()); first->first < last->first;
         std::advance(first, 9), std::advance(last, -9))
      std::swap(first->second, last->second);
    const auto move_to_variant = [&](int number) {
      lammps.move_to(mapped(sites, [&](const Vec3 &site) {
        return to_box * (number == 0 ? in_parent(site) : IdealVariant(number, 1).position(site));
      }));
    };
    move_to_variant(as_alpha ? 3 : 0);
    lammps.run("run 1");
    ASSERT_THAT(lammps.log(), HasSubstr("renewed"));
    for (int number = 1; number <= 6; ++number) {
      move_to_variant(number);
      for (const auto &[id, row] : lammps.per_atom("v"))
        ASSERT_TRUE(norm(sites.at(id)) > 9 || row[0] == number) << number;
    }
  }
}

TEST(VariantRenewal, AMeltKeepsTheOldReference)
{
  Instance lammps;
  const ByAtom<Vec3> crystal = mapped(make_bcc(lammps, 8), in_parent);
  lammps.run(variant_compute, "renew 1\nthermo_style custom step c_v");
  lammps.move_to(jittered(crystal, 3.0, 203));
  lammps.run("run 1");
  EXPECT_THAT(lammps.log(), HasSubstr("No new reference did better"));
  lammps.move_to(crystal);
  lammps.run("run 0");
  EXPECT_EQ(lammps.value("c_v[7]"), 1.0);
  EXPECT_THAT(lammps.log(), Not(HasSubstr("renewed")));
}

TEST(VariantPersistence, RenewalIsTheSameOnAnyRanksAndThroughARestart)
{
  const std::string compute = text(variant_compute, "orient x 1 0 0 renew 4\n");
  const auto first_half = [&](Instance &lammps) {
    const ByAtom<Vec3> sites = make_bcc(lammps, 8);
    lammps.run(compute, "run 1");
    return_to_beta(lammps, sites, 8, 1.0);
    lammps.run("run 5");
  };
  const auto second_half = [](Instance &lammps) {
    lammps.move_to(diffused(lammps.positions(), 11));
    lammps.run("run 3");
    EXPECT_THAT(lammps.log(), HasSubstr("renewed its reference at step 8"));
    return lammps.per_atom("v");
  };
  Instance one = Instance::serial(), all, restarted;
  first_half(one);
  first_half(all);
  all.run("write_restart renewed.restart");
  restarted.run("read_restart renewed.restart\n", compute, "run 0");
  EXPECT_LT(largest_distance(restarted.per_atom("v"), one.per_atom("v")), 1e-9);
  const ByAtom<Row> expected = second_half(one);
  EXPECT_LT(largest_distance(second_half(all), expected), 1e-9);
  EXPECT_LT(largest_distance(second_half(restarted), expected), 1e-9);
}

}  // namespace martensite
