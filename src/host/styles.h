// SPDX-License-Identifier: GPL-2.0-or-later
// Factories for LAMMPS's styles, and their registration.
#pragma once

#include "host/errors.h"

#include "compute.h"
#include "fix.h"
#include "pair.h"

namespace martensite {

using FixFactory = LAMMPS_NS::Fix *(*)(LAMMPS *, int, char **);
using ComputeFactory = LAMMPS_NS::Compute *(*)(LAMMPS *, int, char **);
using PairFactory = LAMMPS_NS::Pair *(*)(LAMMPS *);

/// Adds styles to one LAMMPS instance. LAMMPS keeps the names, so they must be static.
class StyleRegistry {
 public:
  using Register = void (*)(versions::PluginEntry *entry, void *lmp);

  StyleRegistry(LAMMPS *lmp, void *library, Register register_plugin) :
      lmp(lmp), library(library), register_plugin(register_plugin)
  {
  }

  void add(const char *name, FixFactory factory) const { add("fix", name, factory); }
  void add(const char *name, ComputeFactory factory) const { add("compute", name, factory); }
  void add(const char *name, PairFactory factory) const { add("pair", name, factory); }

 private:
  template <class Factory> void add(const char *kind, const char *name, Factory factory) const;

  LAMMPS *lmp;
  void *library;
  Register register_plugin;
};

}  // namespace martensite
