// SPDX-License-Identifier: GPL-2.0-or-later
// compute bcc/hcp/variant: which of the six HCP variants each atom of a BCC crystal has become.
#pragma once

#include "compute_bcc_hcp_variant/reference.h"
#include "host/arguments.h"
#include "host/atom_access.h"
#include "host/atom_store.h"

#include "compute.h"

#include <array>
#include <memory>
#include <optional>
#include <vector>

namespace martensite {

class ComputeBCCHCPVariant : public LAMMPS_NS::Compute {
 public:
  ComputeBCCHCPVariant(LAMMPS *lmp, int narg, char **arg);

  void init() override;
  void compute_vector() override;
  void compute_peratom() override;
  double memory_usage() override;

 protected:
  using LabelCounts = std::array<bigint, label_count>;

  /// Counts the labels of this rank's atoms in the group, and fills `columns` if it has data.
  virtual LabelCounts label_atoms(const Rows<double, variant_columns> &columns);

  /// For the current box. The caller adds the sites and the table.
  [[nodiscard]] VariantAnalysis begin_analysis() const;
  [[nodiscard]] AtomStore &site_store() const { return store->get(); }

  Reference reference;
  /// The table's storage, for memory_usage().
  std::size_t table_bytes = 0;

 private:
  struct Settings {
    std::optional<double> lattice_constant, d2_max;
    std::optional<Mat3> to_cubic;
    VariantRule rule;
  };
  Settings parse(int narg, char **arg);
  void restore_or_take_reference(const Settings &settings);

  VariantStencil stencil;
  StencilKeys keys;
  VariantRule rule;
  std::unique_ptr<AtomAccess> access;
  std::unique_ptr<OwnedStore> store;

  std::array<double, label_count> fractions{};
  std::vector<double> column_values;
  std::vector<double *> column_rows;
};

}  // namespace martensite
