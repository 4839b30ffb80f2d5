// SPDX-License-Identifier: GPL-2.0-or-later
// compute martensite/variant. The atoms of a ball are moved onto another lattice in any order, as
// if they had all diffused.

#include "compute_crystal_atom/samples.h"
#include "core/algebra/rotation.h"
#include "support/meam_files.h"

namespace martensite {

using testing::HasSubstr;

namespace {

enum Column : std::uint8_t { variant, angle, packet, bain_group, grain };

/// It is nearer to the box's axes than any of its equivalents.
const Mat3 parent_axes = rotation_of(std::array{0.97, 0.16, -0.11, std::sqrt(0.0214)}.data());

/// The nearest so many points to the origin.
std::vector<Vec3> ball_of(int lattice, const Mat3 &axes, std::size_t count = 700)
{
  std::vector<Vec3> points = lattice_ball(lattice, 8.0);
  std::stable_sort(points.begin(), points.end(),
                   [](const Vec3 &a, const Vec3 &b) { return norm(a) < norm(b) - 1e-9; });
  points.resize(count);
  for (Vec3 &point : points) point = axes * point;
  return points;
}

void move_onto(Instance &lammps, const std::vector<Vec3> &points, unsigned seed = 5)
{
  ByAtom<Vec3> positions;
  for (const Vec3 &point : points) positions[static_cast<int>(positions.size()) + 1] = 2.6 * point;
  lammps.move_to(jittered(positions, 0.08, seed));
  lammps.run("run 0 post no");
}

/// The product's axes in the parent's, if these planes and directions are parallel.
Mat3 relationship(const Vec3 &plane, const Vec3 &row, const Vec3 &own_plane, const Vec3 &own_row)
{
  const auto frame = [](const Vec3 &n, const Vec3 &d) {
    return Mat3{{unit(d), cross(unit(n), unit(d)), unit(n)}};
  };
  return transpose(frame(plane, row)) * frame(own_plane, own_row);
}

Mat3 kurdjumov_sachs(int number)
{
  const Vec3 planes[] = {{{1, 1, 1}}, {{1, -1, 1}}, {{-1, 1, 1}}, {{1, 1, -1}}};
  const Vec3 rows[] = {{{-1, 0, 1}},  {{0, 1, -1}}, {{1, -1, 0}},  {{1, 0, -1}},
                       {{-1, -1, 0}}, {{0, 1, 1}},  {{0, -1, 1}},  {{-1, 0, -1}},
                       {{1, 1, 0}},   {{-1, 1, 0}}, {{0, -1, -1}}, {{1, 0, 1}}};
  return relationship(planes[(number - 1) / 6], rows[(number - 1) / 2], {{0, 1, 1}},
                      number % 2 == 1 ? Vec3{{-1, -1, 1}} : Vec3{{-1, 1, -1}});
}

/// The rows of the 100 innermost atoms, which must agree. Their mean angle is in the result.
Row inner_row(Instance &lammps)
{
  const ByAtom<Row> rows = lammps.per_atom("v");
  Row first = rows.at(1);
  double angles = 0.0;
  for (int id = 1; id <= 100; ++id) {
    angles += rows.at(id)[angle];
    for (const Column column : {variant, packet, bain_group, grain})
      EXPECT_EQ(rows.at(id)[column], first[column]) << id;
  }
  first[angle] = angles / 100;
  return first;
}

void define(Instance &lammps, int lattice, const std::string &words)
{
  make_cluster(lammps, ball_of(lattice, parent_axes), 0.08);
  lammps.run("compute v all martensite/variant", words, "\nrun 0 post no");
}

}  // namespace

TEST(MartensiteVariant, EachKurdjumovSachsVariantGetsItsNumberPacketAndBainGroup)
{
  Instance lammps;
  define(lammps, fcc_lattice, "ks");
  EXPECT_EQ(inner_row(lammps)[variant], 0);
  for (int number = 1; number <= 24; ++number) {
    const Mat3 axes = kurdjumov_sachs(number);
    move_onto(lammps, ball_of(bcc_lattice, parent_axes * axes), number);
    const Row row = inner_row(lammps);
    EXPECT_EQ(row[variant], number);
    EXPECT_LT(row[angle], 1.0);
    EXPECT_EQ(row[packet], (number + 5) / 6);
    const Vec3 kept = axes[static_cast<int>(row[bain_group]) - 1];
    EXPECT_GT(std::max({std::abs(kept[0]), std::abs(kept[1]), std::abs(kept[2])}), 0.98);
    // The rest is the surface.
    EXPECT_NEAR(lammps.value("c_v[26]+c_v[" + std::to_string(number) + "]"), 1.0, 1e-12);
  }
}

TEST(MartensiteVariant, TheAngleIsGivenBeyondTheToleranceToo)
{
  for (const auto &[words, label] : {std::pair{"nw", 1}, {"nw tolerance 4", -1}}) {
    Instance lammps;
    define(lammps, fcc_lattice, words);
    move_onto(lammps, ball_of(bcc_lattice, parent_axes * kurdjumov_sachs(1)));
    const Row row = inner_row(lammps);
    EXPECT_EQ(row[variant] > 0 ? 1 : row[variant], label);
    EXPECT_NEAR(row[angle], 5.26, 0.3);
  }
}

TEST(MartensiteVariant, NoiseDoesNotSplitACrystalThatLiesBetweenVariants)
{
  const Mat3 bain = relationship({{0, 0, 1}}, {{1, 0, 0}}, {{0, 0, 1}}, {{1, 1, 0}});
  const Mat3 nw = relationship({{1, 1, 1}}, {{1, 1, -2}}, {{0, 1, 1}}, {{0, -1, 1}});
  for (const Mat3 &axes : {bain, nw}) {
    Instance lammps;
    define(lammps, fcc_lattice, "ks");
    move_onto(lammps, ball_of(bcc_lattice, parent_axes * axes));
    EXPECT_GT(inner_row(lammps)[variant], 0);
  }
}

TEST(MartensiteVariant, AParticleThatOnlyTurnsIsStillParent)
{
  const auto half_turn = [](const Vec3 &axis) {
    return 2.0 * outer(unit(axis), unit(axis)) - identity();
  };
  // Each but the first is the turn of a twin.
  const std::tuple<int, const char *, Mat3> cases[] = {
      {fcc_lattice, "ks", rotation_of(std::array{0.9, -0.3, 0.1, 0.3}.data())},
      {fcc_lattice, "twins", half_turn({{1, 1, 1}})},
      {bcc_lattice, "twins", half_turn({{1, 1, 2}})},
      {hcp_lattice, "twins", half_turn({{0, 1.1547, 1.2247}})}};
  for (const auto &[lattice, words, turn] : cases) {
    Instance lammps, restarted;
    define(lammps, lattice, words);
    move_onto(lammps, ball_of(lattice, parent_axes * turn));
    EXPECT_EQ(inner_row(lammps)[variant], 0) << words << lattice;
    lammps.run("write_restart turned.restart");
    restarted.run("read_restart turned.restart\ncompute v all martensite/variant", words);
    EXPECT_EQ(inner_row(restarted)[variant], 0) << words << lattice;
  }
}

TEST(MartensiteVariant, BurgersPacketsAreTheSixVariantsOfThePaper)
{
  const Vec3 normals[] = {{{0, 1, 1}},  {{0, 1, -1}}, {{1, 0, 1}},
                          {{1, 0, -1}}, {{1, 1, 0}},  {{1, -1, 0}}};
  Instance lammps;
  define(lammps, bcc_lattice, "burgers");
  for (int k = 0; k < 6; ++k) {
    const Vec3 axis = identity()[k / 2], row = axis + cross(normals[k], axis);
    move_onto(lammps, ball_of(hcp_lattice, parent_axes * relationship(normals[k], row, {{0, 0, 1}},
                                                                      {{1, 0, 0}})));
    const Row found = inner_row(lammps);
    EXPECT_EQ(found[packet], k + 1);
    EXPECT_EQ(found[bain_group], k / 2 + 1);
    EXPECT_LT(found[angle], 1.0);
  }
}

TEST(MartensiteVariant, AStackingFaultIsNotEpsilonAndABandIs)
{
  Instance lammps;
  const std::vector<Vec3> parent = stacked_ball("ccccccccccccccc");
  make_cluster(lammps, parent, 0.05);
  lammps.run("compute v all martensite/variant epsilon\nrun 0 post no");
  const auto martensite_in = [&](const char *letters) {
    std::vector<Vec3> points = stacked_ball(letters);
    // The balls differ by a few atoms at their surfaces.
    for (double far = 8.0; points.size() < parent.size(); far += 0.1)
      points.push_back({{12.0 * std::cos(9.0 * far), 12.0 * std::sin(9.0 * far), far - 10.0}});
    points.resize(parent.size());
    move_onto(lammps, points);
    return lammps.value("c_v[1]+c_v[2]+c_v[3]+c_v[4]");
  };
  EXPECT_EQ(martensite_in("cccccchhccccccc"), 0.0);
  EXPECT_GT(lammps.value("c_v[5]"), 0.55);
  EXPECT_GT(martensite_in("ccccchhhhcccccc"), 0.25);
}

TEST(MartensiteVariant, TwinsGetTheirMode)
{
  Instance lammps;
  define(lammps, hcp_lattice, "twins");
  const double per_c = std::sqrt(3.0 / 8.0), prism = 2.0 / std::sqrt(3.0);
  int mode = 0;
  for (const Vec3 &plane :
       {Vec3{{0, prism, 2 * per_c}}, {{0, prism, per_c}}, {{2, 0, per_c}}, {{2, 0, 2 * per_c}}}) {
    std::vector<Vec3> twin =
        ball_of(hcp_lattice, parent_axes * (2.0 * outer(unit(plane), unit(plane)) - identity()));
    // In their own order, the atoms would only have turned.
    std::reverse(twin.begin(), twin.begin() + 100);
    move_onto(lammps, twin);
    const Row row = inner_row(lammps);
    EXPECT_EQ(row[packet], ++mode);
    EXPECT_LT(row[angle], 1.0);
  }
}

TEST(MartensiteVariant, AtomsOfABoundaryOrOfAnotherGrainTakeTheParentOfTheirCrystal)
{
  // Two grains, of which the lower is larger. Its variant then takes all the atoms.
  const Mat3 other = rotation_of(std::array{0.9, -0.3, 0.1, 0.3}.data());
  std::vector<Vec3> points;
  for (const Vec3 &x : ball_of(fcc_lattice, parent_axes, 2000))
    if (x[2] < 1.0) points.push_back(x);
  for (const Vec3 &x : ball_of(fcc_lattice, other, 2000))
    if (x[2] > 1.7) points.push_back(x);
  Instance lammps;
  make_cluster(lammps, points, 0.05);
  lammps.run("compute v all martensite/variant ks");
  std::vector<Vec3> product = ball_of(bcc_lattice, parent_axes * kurdjumov_sachs(9), points.size());
  const auto is_lower = [](const Vec3 &a, const Vec3 &b) { return a[2] < b[2]; };
  const auto first_upper =
      std::find_if(points.begin(), points.end(), [](const Vec3 &x) { return x[2] > 1.0; });
  std::nth_element(product.begin(), product.begin() + (first_upper - points.begin()), product.end(),
                   is_lower);
  move_onto(lammps, product);
  int inner = 0;
  for (const auto &[id, row] : lammps.per_atom("v")) {
    if (norm(product[id - 1]) > 5.0) continue;
    ++inner;
    ASSERT_EQ(row[variant], 9) << id << ' ' << row[angle] << ' ' << row[grain];
    ASSERT_EQ(row[grain], 1) << id;
  }
  EXPECT_GT(inner, 600);
}

TEST(MartensiteVariant, IsReproducibleOnAnyRanksAndThroughARestart)
{
  Instance whole(Instance::switches_under_test(), MPI_COMM_SELF), first, second;
  for (Instance *lammps : {&whole, &first}) {
    define(*lammps, fcc_lattice, "ks");
    move_onto(*lammps, ball_of(bcc_lattice, parent_axes * kurdjumov_sachs(17)));
  }
  first.run("write_restart variants.restart");
  second.run("read_restart variants.restart\ncompute v all martensite/variant ks");
  EXPECT_EQ(inner_row(second)[variant], 17);
  EXPECT_EQ(largest_distance(second.per_atom("v"), whole.per_atom("v")), 0.0);

  Instance third;
  EXPECT_THAT(third.error_of("read_restart variants.restart\ncompute v all martensite/variant l10"),
              HasSubstr("a parent of FCC, and this transformation needs BCC"));
}

TEST(MartensiteVariant, OpensARestartOfFormat1)
{
  Instance lammps;
  lammps.run("read_restart", fixture("orientation1.restart"),
             "\ncompute v all martensite/variant bain\nrun 0");
  EXPECT_EQ(lammps.value("c_v[2]"), 1.0);
}

TEST(MartensiteVariant, AUsersFileWorksAsAShippedOne)
{
  write_file("own.txt", "parent fcc\nproduct bcc\nplane 1 1 1  0 1 1\ndirection -1 0 1  -1 -1 1\n");
  Instance lammps;
  define(lammps, fcc_lattice, "own.txt");
  move_onto(lammps, ball_of(bcc_lattice, parent_axes * kurdjumov_sachs(20)));
  EXPECT_EQ(inner_row(lammps)[variant], 20);
}

TEST(MartensiteVariant, BadInputIsAnErrorThatNamesIt)
{
  write_file("wrong.txt", "parent fcc\nproduct bcc\nplain 1 1 1  0 1 1\n");
  write_file("other.txt", "twin bcc 1 1 2\n");
  for (const auto &[words, message] :
       {std::pair{"wrong.txt", "wrong.txt, line 3: there is no keyword"},
        {"kz", "nor one of bain burgers epsilon ks l10 nw pitsch twins"},
        {"burgers", "the group is FCC, and is no BCC parent"},
        {"other.txt", "has no twin of that"},
        {"ks tolerance -1", "tolerance"},
        {"ks parents d2_none", "fix property/atom with 5 columns"}}) {
    Instance lammps;
    make_cluster(lammps, ball_of(fcc_lattice, identity()), 0.05);
    EXPECT_THAT(lammps.error_of(text("compute v all martensite/variant", words)),
                HasSubstr(message));
  }
}

}  // namespace martensite
