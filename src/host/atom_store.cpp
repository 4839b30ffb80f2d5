// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/atom_store.h"

#include "host/fresh_compute.h"

#include "atom.h"
#include "comm.h"
#include "modify.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace martensite {

using LAMMPS_NS::Atom;

AtomStore::AtomStore(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg)
{
  if (narg != 4)
    fail(lmp, FLERR, "Fix {} is internal to the martensite plugin: do not define it", style_name);
  restart_global = restart_peratom = utils::logical(FLERR, arg[3], false, lmp);
  create_attribute = nevery = 1;
  // maxexchange stays 0. LAMMPS's buffers have 1024 spare words for an atom, and on a device
  // comm_style tiled aborts when a fix asks for more.

  AtomStore::grow_arrays(atom->nmax);
  atom->add_callback(Atom::GROW);
  if (restart_peratom != 0) atom->add_callback(Atom::RESTART);
}

AtomStore::~AtomStore()
{
  atom->delete_callback(id, Atom::GROW);
  if (restart_peratom != 0) atom->delete_callback(id, Atom::RESTART);
}

StoredRows AtomStore::read_on_host()
{
  sync_host(false);
  return {rows.data()};
}

StoredRows AtomStore::write_on_host()
{
  sync_host(true);
  return {rows.data()};
}

void AtomStore::clear()
{
  std::fill(rows.begin(), rows.end(), 0.0);
}

void AtomStore::publish(double number, std::vector<std::vector<double>> table)
{
  published_number = number;
  published_table = std::move(table);
  scalar_flag = vector_flag = size_vector = array_flag = global_freq = size_array_rows_variable = 1;
  extscalar = extarray = 0;
  extvector = 0;
  size_array_rows = static_cast<int>(published_table.size());
  size_array_cols = static_cast<int>(published_table.front().size());
}

double AtomStore::compute_array(int row, int column)
{
  const bool exists = row >= 0 && row < size_array_rows && column >= 0 && column < size_array_cols;
  return exists ? published_table[row][column] : 0.0;
}

int AtomStore::setmask()
{
  return restart_peratom != 0 ? LAMMPS_NS::FixConst::END_OF_STEP : 0;
}

void AtomStore::end_of_step()
{
  if (after_step) after_step();
}

void AtomStore::post_run()
{
  if (after_run) after_run();
  FreshCompute::expire_all(*modify);
}

double AtomStore::memory_usage()
{
  return static_cast<double>(rows.size() * sizeof(double));
}

void AtomStore::grow_arrays(int nmax)
{
  rows.resize(static_cast<std::size_t>(nmax) * stored_per_atom);
}

void AtomStore::copy_arrays(int from, int to, int /*delflag*/)
{
  const StoredRows data = write_on_host();
  for (int k = 0; k < stored_per_atom; ++k) data(to, k) = data(from, k);
}

void AtomStore::set_arrays(int i)
{
  std::fill_n(&write_on_host()(i, 0), stored_per_atom, 0.0);
}

int AtomStore::pack_exchange(int i, double *buf)
{
  std::copy_n(&read_on_host()(i, 0), stored_per_atom, buf);
  return stored_per_atom;
}

int AtomStore::unpack_exchange(int i, double *buf)
{
  std::copy_n(buf, stored_per_atom, &write_on_host()(i, 0));
  return stored_per_atom;
}

void AtomStore::write_restart(FILE *file)
{
  // LAMMPS does not tell restart() how long the record is.
  std::vector<double> record{static_cast<double>(global_record.size())};
  record.insert(record.end(), global_record.begin(), global_record.end());
  write_record(lmp, file, record);
}

void AtomStore::restart(char *buf)
{
  const auto *record = reinterpret_cast<const double *>(buf);
  global_record.assign(record + 1, record + 1 + static_cast<std::size_t>(record[0]));
}

int AtomStore::pack_restart(int i, double *buf)
{
  buf[0] = size_restart(i);
  return 1 + pack_exchange(i, buf + 1);
}

void AtomStore::unpack_restart(int i, int nth)
{
  // Each fix's part of the atom's record starts with its own length.
  double *part = atom->extra[i];
  for (int skipped = 0; skipped < nth; ++skipped) part += static_cast<int>(*part);
  unpack_exchange(i, part + 1);
}

OwnedStore::OwnedStore(LAMMPS *lmp, std::string fix_id, bool saved_in_restarts) :
    lmp(lmp), id(std::move(fix_id))
{
  lmp->modify->add_fix(
      formatted("{} all {} {}", id, AtomStore::style_name, saved_in_restarts ? "yes" : "no"), 0);
}

OwnedStore::~OwnedStore()
{
  // When LAMMPS closes or unloads the plugin, the helper may go first.
  if (lmp->modify != nullptr && lmp->modify->get_fix_by_id(id) != nullptr)
    lmp->modify->delete_fix(id);
}

AtomStore &OwnedStore::get() const
{
  auto *store = dynamic_cast<AtomStore *>(lmp->modify->get_fix_by_id(id));
  if (store == nullptr)
    fail(lmp, FLERR, "The helper fix {} was deleted: define the style that made it again", id);
  return *store;
}

void write_record(LAMMPS *lmp, FILE *file, const std::vector<double> &record)
{
  if (lmp->comm->me != 0) return;
  const auto bytes = static_cast<int>(record.size() * sizeof(double));
  if (fwrite(&bytes, sizeof bytes, 1, file) != 1 ||
      fwrite(record.data(), sizeof(double), record.size(), file) != record.size())
    fail_on_this_rank(lmp, FLERR, "Cannot write the restart file: {}", utils::getsyserror());
}

}  // namespace martensite
