// SPDX-License-Identifier: GPL-2.0-or-later
// A LAMMPS instance with the plugin loaded. All ranks make each call, and get the same answer.
#pragma once

#include "support/matchers.h"
#include "support/places.h"

#include <mpi.h>

#include <functional>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace martensite {

int world_rank();
int world_size();

/// Joins words and numbers into a script, with all digits.
template <class... Parts> std::string text(const Parts &...parts)
{
  std::ostringstream stream;
  stream.precision(17);
  ((stream << parts << ' '), ...);
  return stream.str();
}

/// Something of each atom, by ID.
template <class T> using ByAtom = std::map<int, T>;
using Row = std::vector<double>;

double largest_distance(const ByAtom<Vec3> &a, const ByAtom<Vec3> &b);
double largest_distance(const ByAtom<Row> &a, const ByAtom<Row> &b);

class Instance {
 public:
  /// The back end under test, on all ranks.
  Instance();
  /// The CPU forms with these switches, on one rank. Each rank has an instance of its own.
  static Instance serial(const std::vector<std::string> &switches = {"-sf", "opt"});
  Instance(std::vector<std::string> switches, MPI_Comm ranks);
  ~Instance();
  Instance(const Instance &) = delete;
  Instance &operator=(const Instance &) = delete;

  static std::vector<std::string> &switches_under_test();

  /// Throws LAMMPS's error, if there is one.
  template <class... Parts> void run(const Parts &...parts) { execute(text(parts...)); }
  /// LAMMPS's error, or "no error".
  std::string error_of(const std::string &script);
  std::string log();
  [[nodiscard]] bool has_style(const char *kind, const char *name) const;
  [[nodiscard]] bool uses_kokkos() const;

  /// Of an equal-style formula.
  double value(const std::string &formula);
  /// Nine values of a fix's vector, by rows, from place `first` (counted from 1).
  Mat3 matrix(const std::string &fix, int first);
  /// A column of a fix vector with several, counted from 0.
  std::vector<double> series(const std::string &fix, int column);
  Mat3 cell();
  /// Of the box along x.
  double share_of_first_rank();

  /// Unwrapped.
  ByAtom<Vec3> positions();
  ByAtom<Vec3> vectors(const char *name);
  ByAtom<Row> per_atom(const std::string &compute);

  void create_atoms(const ByAtom<Vec3> &positions, const std::function<int(int)> &type_of = {});
  /// Takes the atoms to these unwrapped positions.
  void move_to(const ByAtom<Vec3> &positions);

 private:
  void execute(const std::string &script);
  void rethrow();
  ByAtom<Row> gather(int width, const std::function<double(int, int)> &entry);
  Vec3 unwrapped(int i, const Mat3 &edges);

  MPI_Comm ranks;
  std::string log_file;
  void *handle = nullptr;
};

}  // namespace martensite
