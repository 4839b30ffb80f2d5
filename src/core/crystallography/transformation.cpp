// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/crystallography/transformation.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace martensite {

namespace {

/// Of inner(), or of a cosine: within about half a degree.
constexpr float same = 0.99999F;

/// As columns: a direction, what is across it in the plane, and the plane's normal.
Mat3 frame_of(const Vec3 &normal, const Vec3 &direction)
{
  return transpose({{direction, cross(normal, direction), normal}});
}

/// Those of a cube are in the order that gives Kurdjumov-Sachs the numbers of Morito and others,
/// Acta Mater. 51, 1789 (2003). Each takes (111) and [-101] to a close-packed plane and row.
std::vector<Mat3> symmetries_of(Structure structure)
{
  std::vector<Mat3> all;
  if (structure == Structure::hcp) {
    const PointGroup &group = PointGroup::hexagonal();
    for (int k = 0; k < group.order; ++k) all.push_back(matrix_of(group.rotations[k]));
    return all;
  }
  constexpr Vec3 planes[4][4] = {{{{1, 1, 1}}, {{-1, 0, 1}}, {{0, 1, -1}}, {{1, -1, 0}}},
                                 {{{1, -1, 1}}, {{1, 0, -1}}, {{-1, -1, 0}}, {{0, 1, 1}}},
                                 {{{-1, 1, 1}}, {{0, -1, 1}}, {{-1, 0, -1}}, {{1, 1, 0}}},
                                 {{{1, 1, -1}}, {{-1, 1, 0}}, {{0, -1, -1}}, {{1, 0, 1}}}};
  const Mat3 first = transpose(frame_of(unit(planes[0][0]), unit(planes[0][1])));
  for (const auto &plane : planes)
    for (int row = 1; row < 4; ++row)
      for (const double side : {1.0, -1.0})
        all.push_back(frame_of(side * unit(plane[0]), unit(plane[row])) * first);
  return all;
}

int bain_group_of(Structure parent, Structure product, const Mat3 &axes)
{
  if (parent == product || parent == Structure::hcp ||
      (parent == Structure::fcc && product == Structure::hcp))
    return 0;
  // Row k has the parent's axis k in the product's axes.
  const auto nearness = [&](const Vec3 &row) {
    if (product == Structure::hcp) return -std::abs(row[2]);
    return std::max({std::abs(row[0]), std::abs(row[1]), std::abs(row[2])});
  };
  int best = 0;
  for (int k = 1; k < 3; ++k)
    if (nearness(axes[k]) > nearness(axes[best]) + 1e-6) best = k;
  return best + 1;
}

}  // namespace

Transformation::Transformation(const TransformationFile &file, Structure parent, double c_over_a) :
    parent(parent), product(file.twins.empty() ? file.product.structure : parent)
{
  int law = 0;
  for (const auto &[structure, plane] : file.twins) {
    if (structure != parent) continue;
    // In a crystal with a centre, the mirror image is half a turn about the plane's normal.
    const Vec3 normal = normal_of(structure, plane, c_over_a);
    add_variants(2.0 * outer(normal, normal) - identity(), normal, ++law);
  }
  if (!file.twins.empty()) return;
  const auto frame = [c_over_a](const TransformationFile::Side &side) {
    return frame_of(normal_of(side.structure, side.plane, c_over_a),
                    direction_of(side.structure, side.direction, c_over_a));
  };
  add_variants(frame(file.parent) * transpose(frame(file.product)),
               normal_of(parent, file.parent.plane, c_over_a), 0);
}

/// Without a twin's law, the packets go by the planes.
void Transformation::add_variants(const Mat3 &relationship, const Vec3 &plane, int law)
{
  std::vector<Vec3> planes;
  for (const Mat3 &symmetry : symmetries_of(parent)) {
    const Mat3 axes = symmetry * relationship;
    const Orientation orientation = orientation_of(axes);
    const auto is_same = [&](const Variant &known) {
      return point_group_of(product).alignment(orientation, known.orientation) > same;
    };
    if (std::any_of(variants.begin(), variants.end(), is_same)) continue;
    variants.push_back({orientation, law, bain_group_of(parent, product, axes)});
    planes.push_back(symmetry * plane);
  }
  if (law == 0) number_packets(planes);
}

/// By the Bain group if each packet has only one, then those whose indices have one sign, and then
/// as they came. That gives Burgers the numbers of compute bcc/hcp/variant.
void Transformation::number_packets(const std::vector<Vec3> &planes)
{
  const auto count = static_cast<int>(variants.size());
  std::vector<int> firsts(count), order(count);
  bool follows_bain = true;
  for (int k = 0; k < count; ++k) {
    while (std::abs(dot(planes[firsts[k]], planes[k])) < same) ++firsts[k];
    follows_bain = follows_bain && variants[k].bain_group == variants[firsts[k]].bain_group;
  }
  const auto key = [&](int k) {
    const auto [low, high] = std::minmax({planes[k][0], planes[k][1], planes[k][2]});
    const bool has_both_signs = parent != Structure::hcp && low < -1e-6 && high > 1e-6;
    return std::tuple(follows_bain ? variants[k].bain_group : 0, has_both_signs, firsts[k], k);
  };
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });

  const std::vector<Variant> unsorted = variants;
  for (int k = 0, packet = 0; k < count; ++k) {
    packet += k == 0 || firsts[order[k]] != firsts[order[k - 1]] ? 1 : 0;
    variants[k] = unsorted[order[k]];
    variants[k].packet = packet;
  }
}

Transformation::Match Transformation::match(const LocalOrder &crystal,
                                            const Orientation &parent_orientation) const
{
  const Orientation own = martensite::product(reversed(parent_orientation), crystal.orientation);
  const auto alignment = [&](const Orientation &ideal) {
    return crystal.structure == Structure::hcp ? hexagonal_alignment(ideal, own)
                                               : cubic_alignment(ideal, own);
  };
  Match best;
  if (crystal.structure == parent) best = {Match::parent, alignment({1.0F, 0.0F, 0.0F, 0.0F})};
  if (crystal.structure != product) return best;
  for (std::size_t k = 0; k < variants.size(); ++k)
    if (const float found = alignment(variants[k].orientation); found > best.alignment)
      best = {static_cast<int>(k) + 1, found};
  return best;
}

float Transformation::alignment(const LocalOrder &crystal, const Orientation &parent_orientation,
                                int variant) const
{
  return point_group_of(product).alignment(
      martensite::product(parent_orientation, variants[variant - 1].orientation),
      crystal.orientation);
}

}  // namespace martensite
