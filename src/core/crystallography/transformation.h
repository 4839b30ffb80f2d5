// SPDX-License-Identifier: GPL-2.0-or-later
// The variants that a parent's symmetry makes of an orientation relationship, or of twin laws.
#pragma once

#include "core/crystallography/point_group.h"
#include "core/crystallography/transformation_file.h"
#include "core/structure/order.h"

namespace martensite {

class Transformation {
 public:
  struct Variant {
    /// Of the product, in the parent's axes.
    Orientation orientation;
    /// From 1: the parent's plane that it keeps, or the twin's law.
    int packet;
    /// From 1: the parent's cube axis that stays one, or becomes a of HCP. Otherwise 0.
    int bain_group;
  };
  struct Match {
    static constexpr int parent = 0, none = -1;
    /// From 1.
    int variant = none;
    /// The cosine of half the angle from it.
    float alignment = 0.0F;
  };

  /// Twin laws are taken for `parent`, and there may be none. `c_over_a` is that of any HCP.
  Transformation(const TransformationFile &file, Structure parent, double c_over_a);

  /// The nearest, however far. None for a crystal of a third structure.
  [[nodiscard]] Match match(const LocalOrder &crystal, const Orientation &parent_orientation) const;
  /// That of one variant, from 1.
  [[nodiscard]] float alignment(const LocalOrder &crystal, const Orientation &parent_orientation,
                                int variant) const;
  [[nodiscard]] bool has_twins() const { return parent == product; }

  Structure parent, product;
  std::vector<Variant> variants;

 private:
  void add_variants(const Mat3 &relationship, const Vec3 &plane, int law);
  void number_packets(const std::vector<Vec3> &planes);
};

}  // namespace martensite
