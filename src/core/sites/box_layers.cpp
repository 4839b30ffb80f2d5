// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/sites/box_layers.h"

#include <algorithm>

namespace martensite {

namespace {

/// In lattice constants. No planes of BCC, HCP or FCC are more than 0.75 apart.
constexpr double layer_thickness = 1.0 / 12.0, least_vacuum = 0.9;

}  // namespace

BoxLayers::BoxLayers(const Mat3 &cell, const Periodicity &periodic, double lattice_constant) :
    to_fractional(inverse(cell)), lattice_constant(lattice_constant)
{
  for (int k = 0; k < 3; ++k) {
    const double layers = 1.0 / (norm(to_fractional[k]) * layer_thickness * lattice_constant);
    if (periodic[k]) counts[k] = static_cast<int>(std::fmin(std::ceil(layers), 65536.0));
  }
}

std::vector<OpenFace> BoxLayers::open_faces(const std::vector<int> &marks) const
{
  std::vector<OpenFace> faces;
  for (int k = 0, first = 0; k < 3; first += counts[k++]) {
    const Vec3 normal = unit(to_fractional[k]);
    if (counts[k] == 0) {
      faces.push_back({normal});
      continue;
    }
    // Twice around, since the widest gap may lie across the box's face.
    int widest = 0, end = 0;
    for (int layer = 0, empty = 0; layer < 2 * counts[k]; ++layer) {
      empty = marks[first + layer % counts[k]] == 0 ? empty + 1 : 0;
      if (empty <= widest) continue;
      widest = empty;
      end = layer + 1;
    }
    const double thickness = 1.0 / norm(to_fractional[k]), per_layer = thickness / counts[k];
    if (widest * per_layer >= least_vacuum * lattice_constant)
      faces.push_back({normal, (end - 0.5 * widest) * per_layer, thickness});
  }
  return faces;
}

}  // namespace martensite
