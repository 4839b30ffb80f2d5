// SPDX-License-Identifier: GPL-2.0-or-later
// The work of compute bcc/hcp/variant on one atom, from its stored site to its result.
#pragma once

#include "core/crystal/nearest_image.h"
#include "core/crystal/site_table.h"
#include "core/crystal/variant_fit.h"

namespace martensite {

/// An atom's stored row: its site's key, then this flag plus its odd planes. Zero: it has no site.
constexpr unsigned site_flag = 1U << static_cast<unsigned>(variant_count);

inline void store_site(const StoredRows &rows, int i, const SiteKey &key, unsigned odd_planes)
{
  for (int k = 0; k < 3; ++k) rows(i, k) = static_cast<double>(key.part[k]);
  rows(i, 3) = site_flag | odd_planes;
}

/// The keys of the stencil's sites, relative to their centre.
struct StencilKeys {
  SiteKey periods;
  SiteKey steps[VariantStencil::sites];

  MARTENSITE_INLINE SiteKey neighbor(const SiteKey &centre, int site) const
  {
    return advance(centre, steps[site], periods);
  }
};

/// An atom with a neighbour that its rank does not own. The stencil is symmetric, so these are also
/// the only atoms that another rank can need.
struct EdgeAtom {
  Occupant occupant;
  std::uint64_t missing = 0;  ///< a bit for each site of the stencil
};

/// Occupant i of the table is owned atom i. Those fetched from other ranks follow.
struct VariantAnalysis {
  VariantStencil stencil;
  StencilKeys keys;
  VariantRule rule;
  NearestImage nearest_image;
  StoredRows sites;
  SiteTable table;

  MARTENSITE_INLINE bool has_site(int i) const { return sites(i, 3) != 0.0; }

  MARTENSITE_INLINE Occupant occupant(int i, const Vec3 &position) const
  {
    Occupant result{{}, position};
    for (int k = 0; k < 3; ++k) result.key.part[k] = static_cast<std::int64_t>(sites(i, k));
    return result;
  }

  MARTENSITE_INLINE std::uint64_t missing_neighbors(int i) const
  {
    std::uint64_t missing = 0;
    if (!has_site(i)) return missing;
    for (int site = 0; site < VariantStencil::sites; ++site)
      if (table.find(keys.neighbor(table.occupants[i].key, site)) == SiteTable::empty)
        missing |= std::uint64_t{1} << static_cast<unsigned>(site);
    return missing;
  }

  MARTENSITE_INLINE VariantResult classify(int i) const
  {
    if (!has_site(i)) return {};
    Neighbors neighbors{*this, table.occupants[i].position, {}};
    for (int site = 0; site < VariantStencil::sites; ++site)
      neighbors.index[site] = table.find(keys.neighbor(table.occupants[i].key, site));
    return VariantClassifier<Neighbors>(stencil, rule, neighbors)
        .classify(static_cast<unsigned>(sites(i, 3)));
  }

  /// Counts atom i's label if it is in the group, and writes its row if `columns` has data.
  template <class Count>
  MARTENSITE_INLINE void label(int i, bool in_group, const Mat3 &to_cubic,
                               const Rows<double, variant_columns> &columns, Count *counts) const
  {
    const VariantResult result = in_group ? classify(i) : VariantResult{};
    if (in_group) ++counts[place_of_label(result.label)];
    if (columns.data != nullptr) write_columns(result, stencil, to_cubic, columns, i);
  }

  /// Holds indices and not the 150 coordinates, which would be a large array for a GPU thread.
  struct Neighbors {
    const VariantAnalysis &analysis;
    Vec3 centre;
    int index[VariantStencil::sites];

    MARTENSITE_INLINE bool has(int site) const { return index[site] != SiteTable::empty; }
    MARTENSITE_INLINE Vec3 separation(int site) const
    {
      return analysis.nearest_image(analysis.table.occupants[index[site]].position - centre);
    }
  };
};

}  // namespace martensite
