// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/lammps_instance.h"

#include "library.h"

#include <array>
#include <fstream>
#include <numeric>
#include <stdexcept>

namespace martensite {

namespace {

ByAtom<Vec3> as_vectors(const ByAtom<Row> &rows)
{
  ByAtom<Vec3> result;
  for (const auto &[id, row] : rows) result[id] = {{row[0], row[1], row[2]}};
  return result;
}

/// Unlike std::max, it keeps a NaN.
double larger(double so_far, double next)
{
  return std::isnan(so_far) || next <= so_far ? so_far : next;
}

}  // namespace

int world_rank()
{
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int world_size()
{
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

double largest_distance(const ByAtom<Vec3> &a, const ByAtom<Vec3> &b)
{
  double largest = a.size() == b.size() && !a.empty() ? 0.0 : HUGE_VAL;
  for (const auto &[id, vector] : a) largest = larger(largest, distance(vector, b.at(id)));
  return largest;
}

double largest_distance(const ByAtom<Row> &a, const ByAtom<Row> &b)
{
  double largest = a.size() == b.size() && !a.empty() ? 0.0 : HUGE_VAL;
  for (const auto &[id, row] : a)
    for (std::size_t k = 0; k < row.size(); ++k)
      largest = larger(largest, std::abs(row[k] - b.at(id).at(k)));
  return largest;
}

std::vector<std::string> &Instance::switches_under_test()
{
  static std::vector<std::string> switches;
  return switches;
}

Instance::Instance() : Instance(switches_under_test(), MPI_COMM_WORLD) {}

Instance Instance::serial(const std::vector<std::string> &switches)
{
  return {switches, MPI_COMM_SELF};
}

Instance::Instance(std::vector<std::string> switches, MPI_Comm ranks) : ranks(ranks)
{
  static int opened = 0;
  log_file = text("log", ++opened, ranks == MPI_COMM_SELF ? world_rank() : 0);
  std::replace(log_file.begin(), log_file.end(), ' ', '.');
  switches.insert(switches.begin(), {"lmp", "-screen", "none", "-nocite", "-log", log_file});
  std::vector<char *> words;
  words.reserve(switches.size());
  for (std::string &word : switches) words.push_back(word.data());
  handle = lammps_open(static_cast<int>(words.size()), words.data(), ranks, nullptr);
  if (handle == nullptr) throw std::runtime_error("LAMMPS did not start");
  execute("plugin load '" + place_of(PLUGIN_FILE) + "'");
}

Instance::~Instance()
{
  lammps_close(handle);
}

void Instance::rethrow()
{
  if (lammps_has_error(handle) == 0) return;
  std::array<char, 2000> message{};
  lammps_get_last_error_message(handle, message.data(), message.size());
  throw std::runtime_error(message.data());
}

void Instance::execute(const std::string &script)
{
  lammps_commands_string(handle, script.c_str());
  rethrow();
}

std::string Instance::error_of(const std::string &script)
{
  try {
    execute(script);
  } catch (const std::runtime_error &error) {
    return error.what();
  }
  return "no error";
}

std::string Instance::log()
{
  execute("log none");
  MPI_Barrier(ranks);
  std::ostringstream content;
  content << std::ifstream(log_file).rdbuf();
  execute("log " + log_file + " append");
  return content.str();
}

bool Instance::has_style(const char *kind, const char *name) const
{
  return lammps_has_style(handle, kind, name) != 0;
}

bool Instance::uses_kokkos() const
{
  return lammps_extract_setting(handle, "kokkos_active") != 0;
}

double Instance::value(const std::string &formula)
{
  const double result = lammps_eval(handle, formula.c_str());
  rethrow();
  return result;
}

Mat3 Instance::matrix(const std::string &fix, int first)
{
  Mat3 result;
  for (int k = 0; k < 9; ++k)
    result[k / 3][k % 3] = value("f_" + fix + "[" + std::to_string(first + k) + "]");
  return result;
}

std::vector<double> Instance::series(const std::string &fix, int column)
{
  const auto extract = [&](int type, int row) {
    return lammps_extract_fix(handle, fix.c_str(), LMP_STYLE_GLOBAL, type, row, column);
  };
  std::vector<double> result(*static_cast<int *>(extract(LMP_SIZE_ROWS, 0)));
  for (std::size_t row = 0; row < result.size(); ++row) {
    void *entry = extract(LMP_TYPE_ARRAY, static_cast<int>(row));
    result[row] = *static_cast<double *>(entry);
    lammps_free(entry);
  }
  return result;
}

double Instance::share_of_first_rank()
{
  double share = static_cast<double *>(lammps_extract_global(handle, "subhi"))[0];
  MPI_Bcast(&share, 1, MPI_DOUBLE, 0, ranks);
  return (share - value("xlo")) / value("lx");
}

Mat3 Instance::cell()
{
  Vec3 low, high;
  Mat3 edges;
  lammps_extract_box(handle, low.v, high.v, &edges[0][1], &edges[1][2], &edges[0][2], nullptr,
                     nullptr);
  for (int k = 0; k < 3; ++k) edges[k][k] = high[k] - low[k];
  return edges;
}

ByAtom<Row> Instance::gather(int width, const std::function<double(int, int)> &entry)
{
  const int *ids = static_cast<int *>(lammps_extract_atom(handle, "id"));
  std::vector<double> mine;
  for (int i = 0; i < lammps_extract_setting(handle, "nlocal"); ++i) {
    mine.push_back(ids[i]);
    for (int k = 0; k < width; ++k) mine.push_back(entry(i, k));
  }

  const int size = lammps_extract_setting(handle, "world_size");
  const auto count = static_cast<int>(mine.size());
  std::vector<int> counts(size), starts(size + 1, 0);
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, ranks);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<double> all(starts.back());
  MPI_Allgatherv(mine.data(), count, MPI_DOUBLE, all.data(), counts.data(), starts.data(),
                 MPI_DOUBLE, ranks);

  ByAtom<Row> rows;
  for (auto row = all.begin(); row != all.end(); row += width + 1)
    rows[static_cast<int>(*row)].assign(row + 1, row + 1 + width);
  return rows;
}

Vec3 Instance::unwrapped(int i, const Mat3 &edges)
{
  const double *x = static_cast<double **>(lammps_extract_atom(handle, "x"))[i];
  int image[3];
  lammps_decode_image_flags(static_cast<int *>(lammps_extract_atom(handle, "image"))[i], image);
  return Vec3{{x[0], x[1], x[2]}} + edges * Vec3{{1.0 * image[0], 1.0 * image[1], 1.0 * image[2]}};
}

ByAtom<Vec3> Instance::positions()
{
  const Mat3 edges = cell();
  return as_vectors(gather(3, [&](int i, int k) { return unwrapped(i, edges)[k]; }));
}

ByAtom<Vec3> Instance::vectors(const char *name)
{
  auto *const *rows = static_cast<double **>(lammps_extract_atom(handle, name));
  return as_vectors(gather(3, [&](int i, int k) { return rows[i][k]; }));
}

ByAtom<Row> Instance::per_atom(const std::string &compute)
{
  const auto extract = [&](int type) {
    void *data = lammps_extract_compute(handle, compute.c_str(), LMP_STYLE_ATOM, type);
    rethrow();
    return data;
  };
  const int width = *static_cast<int *>(extract(LMP_SIZE_COLS));
  if (width == 0) {
    const auto *values = static_cast<double *>(extract(LMP_TYPE_VECTOR));
    return gather(1, [&](int i, int) { return values[i]; });
  }
  auto *const *rows = static_cast<double **>(extract(LMP_TYPE_ARRAY));
  return gather(width, [&](int i, int k) { return rows[i][k]; });
}

void Instance::create_atoms(const ByAtom<Vec3> &positions, const std::function<int(int)> &type_of)
{
  std::vector<int> ids, types;
  std::vector<double> x;
  for (const auto &[id, position] : positions) {
    ids.push_back(id);
    types.push_back(type_of ? type_of(id) : 1);
    x.insert(x.end(), std::begin(position.v), std::end(position.v));
  }
  lammps_create_atoms(handle, static_cast<int>(ids.size()), ids.data(), types.data(), x.data(),
                      nullptr, nullptr, 0);
  rethrow();
}

void Instance::move_to(const ByAtom<Vec3> &positions)
{
  const Mat3 edges = cell();
  const int *ids = static_cast<int *>(lammps_extract_atom(handle, "id"));
  auto *const *x = static_cast<double **>(lammps_extract_atom(handle, "x"));
  for (int i = 0; i < lammps_extract_setting(handle, "nlocal"); ++i) {
    const Vec3 shift = positions.at(ids[i]) - unwrapped(i, edges);
    for (int k = 0; k < 3; ++k) x[i][k] += shift[k];
  }
  // This wraps the atoms and hands them to their ranks.
  execute("displace_atoms all move 0 0 0 units box");
}

}  // namespace martensite
