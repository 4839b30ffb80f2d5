// SPDX-License-Identifier: GPL-2.0-or-later
// compute martensite/variant: each atom's variant, by its misorientation from its parent.
#pragma once

#include "compute_martensite_variant/parents.h"
#include "host/arguments.h"
#include "host/atom_store.h"
#include "host/output_rows.h"
#include "matching/matching_compute.h"

namespace martensite {

class ComputeMartensiteVariant : public FreshCompute {
 public:
  using Factory = LAMMPS_NS::Compute *(*)(LAMMPS *, int, char **);

  /// `new_crystal` makes the form of compute crystal/atom that does the fits.
  ComputeMartensiteVariant(LAMMPS *lmp, int narg, char **arg, Factory new_crystal);

  void init() override {}
  void compute_vector() override;
  void compute_peratom() override;
  double memory_usage() override;

 private:
  static constexpr int column_count = 5;
  static constexpr int format_version = 1;

  struct Settings {
    TransformationFile file;
    float least_alignment = 0.0F;
    /// A custom array that gives the parents, and their structure and c/a if the file does not.
    int given_parents = -1;
    Structure structure = Structure::none;
    std::optional<double> c_over_a;
  };

  [[nodiscard]] Settings read_settings(int narg, char **arg) const;
  [[nodiscard]] TransformationFile read_file(Arguments &arguments) const;
  [[nodiscard]] MatchingCompute &crystal() const;
  /// Each of these gives every atom its parent, and fills the store's header.
  void take_parents_from_atoms();
  void take_given_parents();
  void check_restart() const;
  void remember_neighbors();
  /// Brings `map`, `descent` and `labels` up to date, and returns the points that it is for.
  /// Collective.
  Points update();

  const Settings settings;
  const std::unique_ptr<AtomAccess> access;
  /// LAMMPS does not know of it.
  std::unique_ptr<LAMMPS_NS::Compute> fits;
  /// A row has x y z of the parent's quaternion with a positive w, and then the grain. For twins
  /// the atom's neighbor_signature() may be added to that.
  std::optional<OwnedStore> store;
  std::optional<Transformation> transformation;

  std::uint64_t evaluation = 0;
  /// By point.
  CrystalMap map;
  std::vector<Descent> descent;
  std::vector<int> labels;
  OutputRows<column_count> columns;
  std::vector<double> fractions;
};

}  // namespace martensite
