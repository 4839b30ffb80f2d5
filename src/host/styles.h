// SPDX-License-Identifier: GPL-2.0-or-later
// Factories for LAMMPS's style maps, and their registration.
#pragma once

#include "host/lammps_names.h"

#include "compute.h"
#include "fix.h"
#include "lammpsplugin.h"
#include "pair.h"

namespace martensite {

using FixFactory = LAMMPS_NS::Fix *(*)(LAMMPS *, int, char **);
using ComputeFactory = LAMMPS_NS::Compute *(*)(LAMMPS *, int, char **);
using PairFactory = LAMMPS_NS::Pair *(*)(LAMMPS *);

/// Adds styles to one LAMMPS instance. LAMMPS keeps the names, so they must be static.
class StyleRegistry {
 public:
  StyleRegistry(LAMMPS *lmp, void *library, lammpsplugin_regfunc register_plugin) :
      lmp(lmp), library(library), register_plugin(register_plugin)
  {
  }

  void add(const char *name, FixFactory factory) const;
  void add(const char *name, ComputeFactory factory) const;
  void add(const char *name, PairFactory factory) const;

 private:
  template <class Map, class Factory>
  void add(const char *kind, const char *name, Map &map, Factory factory) const;

  LAMMPS *lmp;
  void *library;
  lammpsplugin_regfunc register_plugin;
};

}  // namespace martensite
