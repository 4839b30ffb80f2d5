// SPDX-License-Identifier: GPL-2.0-or-later
// compute b2/b19prime/variant, and the microstructure on it.

#include "compute_bcc_hcp_microstructure/built_crystals.h"
#include "core/algebra/rotation.h"
#include "support/b19prime.h"
#include "support/meam_files.h"

namespace martensite {

namespace {

constexpr const char *b19prime_compute = "compute v all b2/b19prime/variant ";
constexpr double radius = 5.0;

/// A ball of B2 in a turned parent, whose sites then go to these places in the parent's axes. Gives
/// the rows of the atoms that are well inside it, by site.
class Ball {
 public:
  explicit Ball(const Mat3 &turn, const std::string &keywords = "") : turn(turn)
  {
    sites = make_ball(lammps, radius, (b2_a0 / titanium_a0) * turn);
    std::string orient;
    for (int k = 0; k < 3; ++k)
      orient += text("orient", "xyz"[k], turn[k][0], turn[k][1], turn[k][2]);
    lammps.run(b19prime_compute, orient, keywords, micro_compute);
  }

  void become(const std::function<Vec3(const Vec3 &)> &position, double jitter)
  {
    lammps.move_to(jittered(mapped(sites, [&](const Vec3 &site) { return turn * position(site); }),
                            jitter, 5));
  }

  std::vector<std::pair<Vec3, Row>> inner(const char *compute, double depth = 2.0)
  {
    lammps.run("run 0 post no");
    std::vector<std::pair<Vec3, Row>> rows;
    for (const auto &[id, row] : lammps.per_atom(compute))
      if (norm(sites.at(id)) < 2.0 * (radius - depth)) rows.emplace_back(sites.at(id), row);
    return rows;
  }

  Instance lammps;
  Mat3 turn;
  ByAtom<Vec3> sites;
};

Mat3 random_turn(Random &random)
{
  return rotation_about(random.vector(1.0), random.number(pi));
}

/// The normals, in the parent, of the planes on which two stretches can meet (Ball and James): with
/// C = U^-1 V^2 U^-1, the middle eigenvalue must be 1.
std::vector<Vec3> solutions_of_twinning(const Mat3 &u, const Mat3 &v)
{
  const PrincipalStretches c = principal_stretches(v * inverse(u));
  std::array<int, 3> order{0, 1, 2};
  std::sort(order.begin(), order.end(), [&](int a, int b) { return c.values[a] < c.values[b]; });
  if (std::abs(c.values[order[1]] - 1.0) > 1e-9) return {};
  const Vec3 low = std::sqrt(1.0 - std::pow(c.values[order[0]], 2)) * c.axes[order[0]];
  const Vec3 high = std::sqrt(std::pow(c.values[order[2]], 2) - 1.0) * c.axes[order[2]];
  return {unit(u * (high + low)), unit(u * (high - low))};
}

/// `second` turned so that it meets `first` on this plane.
Mat3 rotation_to_meet(const IdealB19Prime &first, const IdealB19Prime &second, const Vec3 &plane)
{
  const Vec3 a = cross(plane, {{1, 2, 7}}), b = cross(plane, a);
  const auto axes = [&](const Mat3 &u) {
    const Vec3 x = unit(u * a), z = unit(cross(u * a, u * b));
    return Mat3{{x, cross(z, x), z}};
  };
  return transpose(axes(first.stretch)) * axes(second.stretch);
}

}  // namespace

TEST(VariantB19Prime, EachOfTheTwelveGetsItsLabelAtAnyMonoclinicAngle)
{
  Random random(19);
  for (int number = 1; number <= 12; ++number) {
    Ball ball(random_turn(random));
    for (const double angle : {93.0, 97.8, 108.0}) {
      const IdealB19Prime ideal(number, angle);
      ball.become([&](const Vec3 &site) { return ideal.position(site); },
                  angle == 93.0 ? 0.04 : 0.07);
      for (const auto &[site, row] : ball.inner("v")) ASSERT_EQ(row[0], number) << angle;
    }
    EXPECT_GT(ball.lammps.value(text("c_v[" + std::to_string(number) + "]")), 0.2);
  }
}

TEST(VariantB19Prime, TheOrientationHasItsAxesAlongTheMonoclinicCell)
{
  Random random(3);
  for (const int number : {1, 6, 12}) {
    Ball ball(random_turn(random));
    const IdealB19Prime ideal(number);
    ball.become([&](const Vec3 &site) { return ideal.position(site); }, 0.0);
    const Row row = ball.inner("m").front().second;
    const Vec3 axis = vector_at(row, micro::w + 1);
    const Mat3 axes =
        transpose(ball.turn) * rotation_about(axis, 2.0 * std::atan2(norm(axis), row[micro::w]));
    EXPECT_NEAR(dot(column(axes, 0), unit(ideal.stretch * ideal.e)), 1.0, 1e-6);
    EXPECT_NEAR(std::abs(dot(column(axes, 1), ideal.n)), 1.0, 1e-6);
    // c is at the monoclinic angle from X, on the side of Z.
    const Vec3 c = transpose(axes) * unit(ideal.stretch * ideal.t);
    EXPECT_NEAR(std::acos(std::copysign(1.0, c[2]) * c[0]) / degree, 97.8, 0.01);
  }
}

TEST(VariantB19Prime, AShearWithoutAShuffleIsNeitherParentNorVariant)
{
  Ball ball(identity());
  const IdealB19Prime axes(3);
  for (const Mat3 &shear :
       {outer(axes.e, axes.t), outer(axes.e, identity()[1]), outer(axes.n, axes.t)}) {
    const Mat3 stretch = identity() + 2.0 * 0.045 * symmetric_part(shear);
    ball.become([&](const Vec3 &site) { return stretch * (0.5 * b2_a0 * site); }, 0.05);
    for (const auto &[site, row] : ball.inner("v")) ASSERT_EQ(row[0], -1);
    for (const auto &[site, row] : ball.inner("m")) ASSERT_EQ(row[micro::phase], 0);
  }
}

TEST(VariantB19Prime, TwinsThatAreOneCellThickSurviveWithTheirArea)
{
  // The shear is in every second gap between planes, and alternates.
  constexpr int cells = 8;
  Instance lammps;
  const ByAtom<Vec3> sites = make_bcc(lammps, cells, b2_a0);
  lammps.run(b19prime_compute, micro_compute);
  const IdealB19Prime ideal(1, 90.0);
  const auto plane_of = [&](const Vec3 &site) {
    return (std::lround(dot(site, ideal.t) / std::sqrt(2.0)) + 400) % 4;
  };
  lammps.move_to(
      jittered(mapped(sites,
                      [&](const Vec3 &site) {
                        const double slide = plane_of(site) == 1 || plane_of(site) == 2 ? 0.6 : 0.0;
                        return 0.5 * b2_a0 * site + ideal.shuffle_of(site) + slide * ideal.e;
                      }),
               0.12, 5));

  EXPECT_NEAR(total(lammps, 2), 1.0, 1e-12);
  for (const auto &[id, row] : lammps.per_atom("m")) {
    ASSERT_EQ(row[micro::variant], plane_of(sites.at(id)) < 2 ? 1 : 2);
    ASSERT_EQ(row[micro::kind], micro::twin);
  }
  // A boundary in every second gap of a0 / sqrt 2.
  EXPECT_NEAR(total(lammps, 5), std::pow(cells * b2_a0, 3) / (std::sqrt(2.0) * b2_a0), 1.0);
}

TEST(VariantB19Prime, ABoundaryIsATwinOnTheRationalSolutionsOfTheTwinningEquation)
{
  int compound = 0, type_one = 0;
  for (const int first : {1, 8}) {
    Ball ball(identity());
    for (int second = 1; second <= 12; ++second) {
      if (second == first) continue;
      const IdealB19Prime a(first), b(second);
      std::vector<Vec3> planes = solutions_of_twinning(a.stretch, b.stretch);
      const auto is_rational = [](const Vec3 &normal) {
        const double largest =
            std::max({std::abs(normal[0]), std::abs(normal[1]), std::abs(normal[2])});
        return std::all_of(normal.v, normal.v + 3, [&](double c) {
          return std::abs(std::remainder(c / largest, 1.0)) < 1e-6;
        });
      };
      const auto rational = std::count_if(planes.begin(), planes.end(), is_rational);
      compound += rational == 2 ? 1 : 0;
      type_one += rational == 1 ? 1 : 0;

      for (const Vec3 &plane : planes) {
        const Mat3 turn = rotation_to_meet(a, b, plane);
        const Vec3 gap = 0.5 * b2_a0 * 0.3 * plane,
                   shift = a.stretch * gap - turn * (b.stretch * gap);
        ball.become(
            [&](const Vec3 &site) {
              return dot(site, plane) < 0.3 ? a.position(site) : turn * b.position(site) + shift;
            },
            0.0);
        double twin = 0.0, all = 0.0;
        for (const auto &[site, row] : ball.inner("m", 2.7)) {
          all += row[micro::area];
          twin += row[micro::kind] == micro::twin ? row[micro::area] : 0.0;
        }
        SCOPED_TRACE(text(first, second, plane[0], plane[1], plane[2]));
        EXPECT_GT(all, 50.0);
        EXPECT_NEAR(twin / all, is_rational(plane) ? 1.0 : 0.0, 0.25);
      }
    }
  }
  // Hane and Shield: each variant has one compound twin, and six of type I with their type II.
  EXPECT_EQ(compound, 2 * 1);
  EXPECT_EQ(type_one, 2 * 6);
}

TEST(VariantB19Prime, NiTiIsParentWhenHotAndTwinnedWhenColdWithOrWithoutItsParent)
{
  Instance lammps;
  if (!lammps.has_style("pair", "meam")) GTEST_SKIP() << "not in this LAMMPS";
  if (lammps.uses_kokkos()) lammps.run("package kokkos newton on neigh half comm/reverse no");
  const ByAtom<Vec3> sites = make_bcc(lammps, 6, 3.0, 2);
  for (const auto &[id, site] : sites)
    lammps.run("set atom", id, "type", 1 + std::lround(site[0]) % 2);
  lammps.run("suffix off\npair_style meam/mixed\nsuffix on\npair_coeff * *", niti.file,
             niti.elements, "\n", b19prime_compute,
             "\nthermo_style custom step c_v[*]\ntimestep 0.004\nvelocity all create 900 7\n"
             "fix 1 all npt temp 450 450 0.4 tri 0 0 2\nrun 200");
  EXPECT_GT(lammps.value("c_v[13]"), 0.95);

  const std::string variants = "1-c_v[13]-c_v[14]";
  lammps.run("fix 1 all npt temp 60 60 0.2 tri 0 0 1\nrun 2000");
  EXPECT_GT(lammps.value(variants), 0.9);
  const ByAtom<Row> with_parent = variant_rows(lammps);
  lammps.run("uncompute v\n", b19prime_compute, "orient auto\nrun 0");
  int same = 0;
  for (const auto &[id, row] : variant_rows(lammps))
    same += row[0] == with_parent.at(id)[0] ? 1 : 0;
  EXPECT_GT(same, 0.97 * static_cast<double>(sites.size()));
}

TEST(VariantB19Prime, AnUntwinnedCrystalNeedsNoParent)
{
  for (const double angle : {93.0, 97.8}) {
    Ball ball(identity());
    const IdealB19Prime ideal(5, angle);
    ball.become([&](const Vec3 &site) { return ideal.position(site); }, 0.05);
    ball.lammps.run("uncompute v\n", b19prime_compute, "orient auto");
    for (const auto &[site, row] : ball.inner("v")) ASSERT_EQ(row[0], 5) << angle;
  }
}

}  // namespace martensite
