// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/grains/local_structure.h"

#include "core/algebra/nearest_first.h"
#include "core/crystallography/cubic_symmetry.h"

#include <array>

namespace martensite {

namespace {

/// In lattice constants of the parent.
constexpr double neighbor_radius = 1.22;

/// The lines through opposite neighbours, each from one of them to the other.
struct Lines {
  std::array<Vec3, 7> directions;
  int count = 0;
  double mean_length = 0.0;  ///< of the bonds

  Lines(const std::vector<Vec3> &bonds, int shell)
  {
    // The shell's centre is steadier than its atom.
    Vec3 twice_centre;
    for (int k = 0; k < shell; ++k) {
      twice_centre += (2.0 / shell) * bonds[k];
      mean_length += norm(bonds[k]) / shell;
    }
    // In HCP, the most nearly opposite of the other pairs miss by 0.58.
    const double limit = 0.33 * mean_length;
    for (int j = 0; j < shell; ++j) {
      for (int k = 0; k < j && count < 7; ++k) {
        const Vec3 miss = bonds[j] + bonds[k] - twice_centre;
        if (dot(miss, miss) < limit * limit) directions[count++] = bonds[j] - bonds[k];
      }
    }
  }
};

/// Right-handed axes that are as near to these two as can be.
Mat3 axes_near(const Vec3 &first, const Vec3 &second)
{
  const Vec3 sum = unit(unit(first) + unit(second)), difference = unit(unit(first) - unit(second));
  const Vec3 x = unit(sum + difference), y = unit(sum - difference);
  return {{x, y, cross(x, y)}};
}

double cosine(const Vec3 &a, const Vec3 &b)
{
  return std::abs(dot(unit(a), unit(b)));
}

/// Three lines in one plane, which is the basal plane.
bool guess_from_hcp(const Lines &lines, Mat3 *guesses)
{
  const auto &a = lines.directions;
  Vec3 c;
  for (int k = 0; k < 3; ++k) {
    if (!(std::abs(cosine(a[k], a[(k + 1) % 3]) - 0.5) < 0.18)) return false;
    const Vec3 normal = cross(a[k], a[(k + 1) % 3]);
    c += std::copysign(1.0, dot(c, normal)) * normal;
  }
  c = unit(c);
  for (int k = 0; k < 3; ++k) {
    if (!(cosine(a[k], c) < 0.15)) return false;
    const Vec3 t = unit(cross(c, a[k])), e = cross(t, c), y = unit(c + t);
    guesses[k] = {{e, y, cross(e, y)}};
  }
  return true;
}

/// Six lines in three perpendicular couples. A couple may have been the short cube axes.
bool guess_from_fcc(const Lines &lines, Mat3 *guesses)
{
  int couples = 0;
  for (int j = 0; j < 6; ++j) {
    for (int k = 0; k < j; ++k) {
      if (!(cosine(lines.directions[j], lines.directions[k]) < 0.22)) continue;
      if (couples == 3) return false;
      guesses[couples++] = axes_near(lines.directions[j], lines.directions[k]);
    }
  }
  return couples == 3;
}

/// Of seven lines, the three that are perpendicular to each other are the cube axes.
bool guess_from_bcc(const Lines &lines, Mat3 *guesses)
{
  std::array<Vec3, 7> a = lines.directions;
  sort_nearest_first(a);
  std::reverse(a.begin(), a.end());
  if (!(std::max({cosine(a[0], a[1]), cosine(a[0], a[2]), cosine(a[1], a[2])}) < 0.17))
    return false;
  const Mat3 axes{{a[0], a[1], a[2]}};
  guesses[0] = nearest_rotation(std::copysign(1.0, determinant(axes)) * axes);
  return true;
}

}  // namespace

LocalStructure::LocalStructure(const std::vector<Vec3> &bonds)
{
  if (bonds.size() < 12) return;
  // The 13th neighbour is at 1.41 in a close-packed crystal, and at 1.1 in BCC.
  const Lines twelve(bonds, 12);
  if (bonds.size() == 12 || norm(bonds[12]) > 1.2 * twelve.mean_length) {
    if (twelve.count == 3 && guess_from_hcp(twelve, guesses)) kind = Kind::hcp;
    if (twelve.count == 6 && guess_from_fcc(twelve, guesses)) kind = Kind::fcc;
  } else if (bonds.size() >= 14) {
    const Lines fourteen(bonds, 14);
    if (fourteen.count == 7 && guess_from_bcc(fourteen, guesses)) kind = Kind::bcc;
  }
  guess_count = kind == Kind::none ? 0 : kind == Kind::bcc ? 1 : 3;
}

std::optional<int> LocalStructure::guess_near(const Mat3 &to_cubic) const
{
  constexpr double least_alignment = 2.854;
  for (int k = 0; k < guess_count; ++k)
    if (cube_alignment(to_cubic * transpose(guesses[k])) > least_alignment) return k;
  return std::nullopt;
}

LocalStructures::LocalStructures(const std::vector<Vec3> &positions, double lattice_constant) :
    positions(positions), radius(neighbor_radius * lattice_constant), grid(positions, radius),
    entries(positions.size())
{
}

LocalStructures::Entry &LocalStructures::entry(int i)
{
  Entry &own = entries[i];
  if (own.count >= 0) return own;
  by_distance.clear();
  grid.each_near(positions[i], radius, [&](int j) {
    const Vec3 bond = positions[j] - positions[i];
    if (j != i) by_distance.emplace_back(dot(bond, bond), j);
  });
  std::sort(by_distance.begin(), by_distance.end());
  own.count = std::min(static_cast<int>(by_distance.size()), most_neighbors);
  bonds.clear();
  for (int k = 0; k < own.count; ++k) {
    own.neighbors[k] = by_distance[k].second;
    bonds.push_back(positions[own.neighbors[k]] - positions[i]);
  }
  own.structure = LocalStructure(bonds);
  return own;
}

LocalStructures::Neighbors LocalStructures::neighbors(int i)
{
  const Entry &own = entry(i);
  return {own.neighbors, own.neighbors + own.count};
}

const LocalStructure &LocalStructures::of(int i)
{
  return entry(i).structure;
}

int LocalStructures::support(int i)
{
  Entry &own = entry(i);
  if (own.support >= 0) return own.support;
  own.support = 0;
  if (own.structure.kind == LocalStructure::Kind::none) return 0;
  for (const int j : neighbors(i)) own.support += of(j).kind == own.structure.kind ? 1 : 0;
  return own.support;
}

bool LocalStructures::is_plain(int i)
{
  // BCC is hot, and fewer of its atoms pass.
  return support(i) >= (of(i).kind == LocalStructure::Kind::bcc ? 6 : 8);
}

}  // namespace martensite
