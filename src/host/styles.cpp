// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/styles.h"

#include "force.h"
#include "modify.h"
#include "version.h"

#include <type_traits>

namespace martensite {

template <class Map, class Factory>
void StyleRegistry::add(const char *kind, const char *name, Map &map, Factory factory) const
{
  if (map.count(name) != 0 && map[name] == factory) return;
  lammpsplugin_t plugin{LAMMPS_VERSION, kind, name, name, "martensite " MARTENSITE_VERSION, {},
                        library};
  if constexpr (std::is_same_v<Factory, PairFactory>)
    plugin.creator.v1 = reinterpret_cast<lammpsplugin_factory1 *>(factory);
  else
    plugin.creator.v2 = reinterpret_cast<lammpsplugin_factory2 *>(factory);
  register_plugin(&plugin, lmp);

  // The list of plugins is one for the process, and LAMMPS 2025 ignores a style that is on it, even
  // if this instance does not have it.
  map[name] = factory;
}

void StyleRegistry::add(const char *name, FixFactory factory) const
{
  add("fix", name, *lmp->modify->fix_map, factory);
}

void StyleRegistry::add(const char *name, ComputeFactory factory) const
{
  add("compute", name, *lmp->modify->compute_map, factory);
}

void StyleRegistry::add(const char *name, PairFactory factory) const
{
  add("pair", name, *lmp->force->pair_map, factory);
}

}  // namespace martensite
