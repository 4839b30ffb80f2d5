// SPDX-License-Identifier: GPL-2.0-or-later
// Built crystals with exact answers: cold, with thermal noise, and in a turned parent.

#include "compute_bcc_hcp_microstructure/built_crystals.h"

#include <set>

namespace martensite {

namespace {

using Shape = std::function<Vec3(const Vec3 &site)>;

/// A free ball, with all lengths in half lattice constants.
class Boundaries : public testing::TestWithParam<const char *> {
 protected:
  static constexpr double radius = 18.0, window = 11.0, unit_area = titanium_a0 * titanium_a0 / 4;

  void SetUp() override
  {
    const bool is_turned = std::string(GetParam()) == "turned";
    if (is_turned) to_box = rotation_about({{3, -1, 2}}, 27 * degree);
    jitter = std::string(GetParam()) == "cold" ? 0.0 : thermal_jitter;
    sites = make_ball(lammps, radius / 2, to_box);
    lammps.run(variant_compute, is_turned ? "orient auto" : "", micro_compute, "\nrun 0");
  }

  void build(const Shape &shape)
  {
    lammps.move_to(jittered(mapped(sites, [&](const Vec3 &site) { return to_box * shape(site); }),
                            jitter, ++seed));
    rows = lammps.per_atom("m");
  }

  void build_pair(const TurnedVariant &below, const TurnedVariant &above, const Vec3 &plane)
  {
    build(
        [&](const Vec3 &site) { return (dot(site, plane) < 0.0 ? below : above).position(site); });
  }

  struct Patch {
    double all = 0.0, by_kind[6] = {};  ///< as multiples of the plane's area
    Vec3 normal;
  };

  /// A smooth weight keeps the rim of the ball out, and with it the steps of the lattice.
  [[nodiscard]] Patch patch_on(const Vec3 &plane) const
  {
    Patch patch;
    for (const auto &[id, row] : rows) {
      const double r = norm(cross(sites.at(id), unit(plane))) / window;
      if (r > 1.0 || std::abs(dot(sites.at(id), unit(plane))) > 8.0) continue;
      const double share =
          row[micro::area] * std::pow(1 - r * r, 2) / (pi * window * window * unit_area / 3);
      const Vec3 normal = vector_at(row, micro::normal);
      patch.all += share;
      patch.by_kind[static_cast<int>(row[micro::kind])] += share;
      patch.normal += std::copysign(share, dot(normal, plane)) * normal;
    }
    return patch;
  }

  /// Two crystals that do not fit each other are torn apart, which leaves their boundary rough.
  void expect_plane(const Vec3 &plane, int kind, int domains, bool is_torn = false)
  {
    const Patch patch = patch_on(plane);
    EXPECT_NEAR(patch.all, 1.0, is_torn ? 0.06 : 0.03);
    EXPECT_GT(patch.by_kind[kind] / patch.all, 0.9);
    EXPECT_LT(norm(cross(unit(patch.normal), unit(plane))), std::sin((is_torn ? 7 : 2) * degree));
    EXPECT_EQ(total(lammps, 4), domains);
  }

  Instance lammps;
  Mat3 to_box = identity();
  double jitter = 0.0;
  unsigned seed = 140;
  ByAtom<Vec3> sites;
  ByAtom<Row> rows;
};
INSTANTIATE_TEST_SUITE_P(Microstructure, Boundaries, testing::Values("cold", "hot", "turned"),
                         [](const auto &info) { return info.param; });

}  // namespace

TEST_P(Boundaries, EachPairIsATwinOnItsMirrorPlanes)
{
  int planes = 0;
  for (int first = 1; first <= 6; ++first) {
    for (int second = first + 1; second <= 6; ++second) {
      for (const Vec3 &plane : twin_planes(first, second)) {
        SCOPED_TRACE(text(first, second, plane));
        build_pair({first, plane}, {second, plane}, plane);
        expect_plane(plane, micro::twin, 2);
        ++planes;
      }
    }
  }
  EXPECT_EQ(planes, 12 + 3 * 2);
}

TEST_P(Boundaries, EachPairIsNoTwinOnAnotherPlane)
{
  for (int first = 1; first <= 6; ++first) {
    for (int second = first + 1; second <= 6; ++second) {
      // A mirror plane of the parent, but not one that swaps these two.
      const Vec3 plane = IdealVariant(first, 1).normal;
      SCOPED_TRACE(text(first, second, plane));
      build_pair({first, plane}, {second, plane}, plane);
      expect_plane(plane, micro::general, 2, true);
    }
  }
}

TEST_P(Boundaries, BasalFault)
{
  const IdealVariant ideal(5, 1);
  build([&](const Vec3 &site) {
    const int plane = ideal.plane(site);
    return ideal.position(site) - (plane > 0 && plane % 2 != 0 ? 2.0 : 0.0) * ideal.shuffle;
  });
  expect_plane(ideal.normal, micro::basal_fault, 1);
}

TEST_P(Boundaries, AntiphaseBoundary)
{
  for (const Vec3 &plane : {Vec3{{1, 0, 0}}, Vec3{{0, 1, -1}}}) {
    TurnedVariant plus(1, plane), minus = plus;
    minus.ideal = IdealVariant(1, -1);
    build_pair(plus, minus, plane);
    expect_plane(plane, micro::antiphase, 1);
    std::map<bool, std::set<double>> signs;
    for (const auto &[id, row] : rows)
      if (const double height = dot(sites.at(id), unit(plane));
          std::abs(height) > 3 && norm(sites.at(id)) < window)
        signs[height > 0].insert(row[micro::sign]);
    ASSERT_EQ(signs[true].size() + signs[false].size(), 2U);
    EXPECT_EQ(*signs[true].begin() * *signs[false].begin(), -1);
  }
}

TEST_P(Boundaries, SphereOfAlphaInBeta)
{
  const double size = 11.0;
  const TurnedVariant inside(4, {{1, 0, -1}});
  build([&](const Vec3 &site) {
    return norm(site) < size ? inside.position(site) : 0.5 * titanium_a0 * site;
  });
  EXPECT_EQ(total(lammps, 4), 1);
  EXPECT_NEAR(total(lammps, 2) / std::pow(size / radius, 3), 1.0, 0.1);
  EXPECT_NEAR(total(lammps, 9) / (4 * pi * size * size * unit_area), 1.0, 0.07);
  EXPECT_EQ(total(lammps, 5) + total(lammps, 6), 0.0);
  double outward = 0.0;
  for (const auto &[id, row] : rows)
    if (row[micro::kind] == micro::between_phases)
      outward += (row[micro::phase] == 2 ? 1 : -1) * row[micro::area] *
                 dot(vector_at(row, micro::normal), unit(sites.at(id)));
  EXPECT_GT(outward / total(lammps, 9), 0.97);
}

TEST_P(Boundaries, JunctionOfThreeVariants)
{
  // Each of 1, 3 and 6 fills a third of a turn about their common direction.
  const Vec3 axis = unit({{1, 1, -1}});
  std::vector<std::pair<Vec3, TurnedVariant>> sectors;
  for (const int number : {1, 3, 6}) {
    const Vec3 middle =
        rotation_about(axis, 120 * degree * static_cast<double>(sectors.size())) * Vec3{{2, -1, 1}};
    sectors.emplace_back(middle, TurnedVariant(number, axis, middle));
  }
  build([&](const Vec3 &site) {
    const auto nearer = [&](const auto &a, const auto &b) {
      return dot(a.first, site) < dot(b.first, site);
    };
    return std::max_element(sectors.begin(), sectors.end(), nearer)->second.position(site);
  });
  EXPECT_EQ(total(lammps, 4), 3);
  std::set<long> stretches_of_axis;
  for (const auto &[id, row] : rows) {
    if (row[micro::variants] < 3 || norm(sites.at(id)) > window) continue;
    EXPECT_LT(norm(cross(sites.at(id), axis)), 4.0);
    stretches_of_axis.insert(std::lround(dot(sites.at(id), axis) / 3.0));
  }
  EXPECT_GE(stretches_of_axis.size(), 7U);
}

TEST_P(Boundaries, OmegaAlongEachAxisBesideBeta)
{
  const Vec3 plane{{0, 0, 1}};
  for (int axis = 1; axis <= 4; ++axis) {
    build([&](const Vec3 &site) {
      return site[2] < 0 ? omega_position(site, axis) : 0.5 * titanium_a0 * site;
    });
    expect_plane(plane, micro::between_phases, 0, true);
    for (const auto &[id, row] : rows) {
      if (sites.at(id)[2] > -4 || norm(sites.at(id)) > window) continue;
      ASSERT_EQ(row[micro::phase], 3);
      ASSERT_EQ(row[micro::variant], axis);
      const Vec3 half = vector_at(row, micro::w + 1);
      const Mat3 axes = rotation_about(half, 2.0 * std::atan2(norm(half), row[micro::w]));
      ASSERT_TRUE(close(column(axes, 2), to_box * unit(omega_axis(axis)), 0.05));
    }
  }
}

}  // namespace martensite
