// SPDX-License-Identifier: GPL-2.0-or-later
// The variants of the shipped transformations, against the published tables.

#include "core/crystallography/transformation.h"
#include "support/lattices.h"

#include <gmock/gmock.h>

#include <random>

namespace martensite {

namespace {

Transformation named(const char *name, Structure parent, double c_over_a = ideal_c_over_a)
{
  return {read_transformation(shipped_transformation(name).value()), parent, c_over_a};
}

double degrees_between(int lattice, const Orientation &a, const Orientation &b)
{
  return misorientation(lattice, matrix_of(a), matrix_of(b));
}

std::string fault_in(const std::string &text)
{
  try {
    read_transformation(text);
  } catch (const MalformedFile &fault) {
    return std::to_string(fault.line) + ": " + fault.what();
  }
  return "none";
}

}  // namespace

TEST(Transformation, KurdjumovSachsIsInMoritosOrder)
{
  const double published[] = {0,     60,    60,    10.53, 60,    49.47, 49.47, 10.53,
                              50.51, 50.51, 14.88, 57.21, 14.88, 50.51, 57.21, 20.61,
                              51.73, 47.11, 50.51, 57.21, 20.61, 47.11, 57.21, 21.06};
  const auto variants = named("ks", Structure::fcc).variants;
  ASSERT_EQ(variants.size(), 24U);
  for (int k = 1; k < 24; ++k) {
    EXPECT_NEAR(degrees_between(bcc_lattice, variants[0].orientation, variants[k].orientation),
                published[k], 0.02)
        << k + 1;
    EXPECT_EQ(variants[k].packet, k / 6 + 1);
    // The variants of one Bain group are those that are close to each other.
    EXPECT_EQ(variants[k].bain_group == variants[0].bain_group, published[k] < 22) << k + 1;
  }
}

TEST(Transformation, EachHasItsNumberOfVariantsAndPackets)
{
  struct Expected {
    const char *name;
    Structure parent;
    std::size_t variants;
    int packets;
  };
  for (const auto &[name, parent, variants, packets] : {Expected{"nw", Structure::fcc, 12, 4},
                                                        {"pitsch", Structure::fcc, 12, 3},
                                                        {"bain", Structure::fcc, 3, 3},
                                                        {"epsilon", Structure::fcc, 4, 4},
                                                        {"l10", Structure::bcc, 3, 3},
                                                        {"burgers", Structure::bcc, 12, 6},
                                                        {"twins", Structure::fcc, 4, 1},
                                                        {"twins", Structure::bcc, 4, 1},
                                                        {"twins", Structure::hcp, 24, 4}}) {
    const Transformation found = named(name, parent);
    EXPECT_EQ(found.variants.size(), variants) << name;
    EXPECT_EQ(found.variants.back().packet, packets) << name;
  }
}

TEST(Transformation, TheTwinsOfMagnesiumHaveTheirAngles)
{
  const double published[] = {86.3, 56.1, 34.2, 63.2};
  for (const auto &variant : named("twins", Structure::hcp, 1.624).variants)
    EXPECT_NEAR(degrees_between(hcp_lattice, {1, 0, 0, 0}, variant.orientation),
                published[variant.packet - 1], 0.1);
}

TEST(Transformation, TheClosedFormsOfAlignmentEqualASearch)
{
  std::mt19937 random(5);
  std::normal_distribution<float> normal;
  const auto any = [&] {
    return normalized({normal(random), normal(random), normal(random), normal(random)});
  };
  for (int trial = 0; trial < 300; ++trial) {
    const Orientation a = any(), b = any();
    EXPECT_NEAR(degrees_at(cubic_alignment(a, b)), degrees_between(fcc_lattice, a, b), 0.02);
    EXPECT_NEAR(degrees_at(hexagonal_alignment(a, b)), degrees_between(hcp_lattice, a, b), 0.02);
  }
}

TEST(PointGroup, TheNearestIsAnEquivalentAndNoneIsNearer)
{
  std::mt19937 random(6);
  // Small whole numbers give many ties.
  const auto any = [&](int range) {
    const auto part = [&] {
      return static_cast<float>(std::uniform_int_distribution(-range, range)(random));
    };
    const Orientation q{part(), part(), part(), part()};
    return inner(q, q) > 0.0F ? normalized(q) : Orientation{-1, 0, 0, 0};
  };
  for (const auto &[lattice, group] : {std::pair{fcc_lattice, PointGroup::cubic()},
                                       std::pair{hcp_lattice, PointGroup::hexagonal()}})
    for (int trial = 0; trial < 900; ++trial) {
      const int range = trial % 3 == 0 ? 1000 : trial % 3;
      const Orientation a = any(range), b = any(range), nearest = group.nearest(a, b);
      ASSERT_LT(degrees_between(lattice, a, nearest), 0.01);
      ASSERT_NEAR(inner(nearest, b), alignment_at(degrees_between(lattice, a, b)), 2e-6);
    }
}

TEST(Transformation, AWrongFileNamesItsLine)
{
  using testing::StartsWith;
  const std::string start = "# steel\nparent fcc\nproduct bcc\n";
  EXPECT_EQ(fault_in(start + "plane (1 1 1) (0 1 1)\ndirection [-1 0 1] [-1 -1 1]"), "none");
  EXPECT_THAT(fault_in(""), StartsWith("1: the file ends without a line for the parent"));
  EXPECT_THAT(fault_in("parent fcc\nproduct bct\nplane\ndirection"),
              StartsWith("2: 'product' must"));
  EXPECT_THAT(fault_in(start + "plane 1 1 1 0 1\ndirection 1"), StartsWith("4: 'plane' needs 3"));
  EXPECT_THAT(fault_in(start + "plane 1 1 1 0 1 1\ndirection 1 0 1 -1 -1 1"),
              StartsWith("5: the direction of FCC does not lie"));
  EXPECT_THAT(fault_in(start + "plane 0 0 0 0 1 1\ndirection 1"),
              StartsWith("4: the indices cannot"));
  EXPECT_THAT(fault_in(start + "parent bcc"), StartsWith("4: this is the second"));
  EXPECT_THAT(fault_in(start + "habit 2 2 5"), StartsWith("4: there is no keyword"));
  EXPECT_THAT(fault_in("twin hcp 1 0 1 2"), StartsWith("1: the first three"));
}

}  // namespace martensite
