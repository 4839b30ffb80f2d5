// SPDX-License-Identifier: GPL-2.0-or-later
// Follows a grain's bonds where the nearest image does not: in a box so thin that a neighbour is
// further away than its image, and across a face that was opened after the reference was taken.
#pragma once

#include "core/sites/box_layers.h"
#include "core/sites/nearest_image.h"
#include "core/sites/supercell.h"

namespace martensite {

/// In lattice constants. Along a longer period, every bond is its own nearest image.
constexpr double thin_period = 3.9;

struct BondGuide {
  BondGuide() = default;
  /// `basis` leads from the grain's sites to positions, as they were in the reference.
  BondGuide(const Mat3 &basis, const Supercell::Periods &periods, const NearestImage &images,
            const std::vector<OpenFace> &faces);

  MARTENSITE_INLINE bool is_needed() const { return is_thin || cut_count > 0; }

  /// Whether the bond to the site at `offset` went through a face that is open now. Its two atoms
  /// are then a period further apart than their sites.
  MARTENSITE_INLINE bool is_cut(const Vec3 &from, const Vec3 &to, const Vec3 &offset) const
  {
    for (int k = 0; k < cut_count; ++k) {
      const Cut &cut = cuts[k];
      const double rise = cut.face.height_of(to) - cut.face.height_of(from);
      if (fabs(rise - dot(cut.rise_per_site, offset)) > cut.half_period) return true;
    }
    return false;
  }

  bool is_thin = false;
  /// From a site's offset to the part of its bond that lies along the short periods.
  Mat3 along_thin;

 private:
  struct Cut {
    OpenFace face;
    Vec3 rise_per_site;
    double half_period = 0.0;
  };
  Cut cuts[3];
  int cut_count = 0;
};

}  // namespace martensite
