// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/styles.h"

#include "built_for.h"

#include <map>
#include <tuple>

namespace martensite {

template <class Factory>
void StyleRegistry::add(const char *kind, const char *name, Factory factory) const
{
  std::map<std::string, Factory> *own_map = nullptr;
  versions::with_style_maps(
      *lmp, [&](auto &...maps) { own_map = std::get<decltype(own_map)>(std::tuple(&maps...)); });
  if (own_map != nullptr && own_map->count(name) != 0 && (*own_map)[name] == factory) return;

  versions::PluginEntry entry{built_for::lammps_version,
                              kind,
                              name,
                              name,
                              built_for::product,
                              reinterpret_cast<void (*)()>(factory),
                              library};
  register_plugin(&entry, lmp);
  if (own_map != nullptr) (*own_map)[name] = factory;
}

template void StyleRegistry::add(const char *, const char *, FixFactory) const;
template void StyleRegistry::add(const char *, const char *, ComputeFactory) const;
template void StyleRegistry::add(const char *, const char *, PairFactory) const;

}  // namespace martensite
