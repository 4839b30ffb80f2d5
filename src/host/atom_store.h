// SPDX-License-Identifier: GPL-2.0-or-later
// A helper fix that keeps four numbers with each atom as it migrates and is sorted.
#pragma once

#include "core/algebra/portable.h"
#include "host/errors.h"

#include "fix.h"

#include <functional>
#include <string>
#include <vector>

namespace martensite {

class AtomStore : public LAMMPS_NS::Fix {
 public:
  /// LAMMPS matches per-atom restart data by the full style name, so the Kokkos form has this name
  /// too, and either reads what the other wrote.
  static constexpr const char *style_name = "MARTENSITE/STORE";

  AtomStore(LAMMPS *lmp, int narg, char **arg);
  ~AtomStore() override;

  /// The rows on the host, brought up to date. A new atom's row is zero.
  StoredRows read_on_host();
  /// The same, for a caller that changes them.
  StoredRows write_on_host();
  virtual void clear();

  /// The owner's own record, saved with the rows. It is empty until the owner or a restart sets it.
  std::vector<double> &header() { return global_record; }

  /// Called as each step ends and as each run ends, in a store that is saved in restarts.
  std::function<void()> after_step, after_run;
  /// Makes these the fix's global scalar, and the rows of its global array.
  void publish(double number, std::vector<std::vector<double>> table);
  /// Sets the one entry of the global vector.
  void publish_entry(double entry) { published_entry = entry; }

  int setmask() override;
  void end_of_step() override;
  double compute_scalar() override { return published_number; }
  double compute_vector(int /*place*/) override { return published_entry; }
  double compute_array(int row, int column) override;
  void post_run() override;
  double memory_usage() override;
  void grow_arrays(int nmax) override;
  void copy_arrays(int from, int to, int delflag) override;
  void set_arrays(int i) override;
  int pack_exchange(int i, double *buf) override;
  int unpack_exchange(int i, double *buf) override;
  void write_restart(FILE *file) override;
  void restart(char *buf) override;
  int pack_restart(int i, double *buf) override;
  void unpack_restart(int i, int nth) override;
  int size_restart(int /*i*/) override { return stored_per_atom + 1; }
  int maxsize_restart() override { return stored_per_atom + 1; }

 protected:
  /// Called before each use of `rows`.
  virtual void sync_host(bool /*will_write*/) {}

  std::vector<double> rows;

 private:
  std::vector<double> global_record;
  double published_number = 0.0, published_entry = 0.0;
  std::vector<std::vector<double>> published_table;
};

/// Adds an AtomStore to LAMMPS, and removes it again.
class OwnedStore {
 public:
  OwnedStore(LAMMPS *lmp, std::string id, bool saved_in_restarts);
  ~OwnedStore();
  OwnedStore(const OwnedStore &) = delete;
  OwnedStore &operator=(const OwnedStore &) = delete;

  /// Looks it up each time, since a script can unfix it.
  [[nodiscard]] AtomStore &get() const;

 private:
  LAMMPS *lmp;
  std::string id;
};

/// Writes a fix's global restart record in the framing that LAMMPS expects.
void write_record(LAMMPS *lmp, FILE *file, const std::vector<double> &record);

}  // namespace martensite
