// SPDX-License-Identifier: GPL-2.0-or-later
// All that differs between LAMMPS versions, and between a source tree and installed headers. Each
// choice follows from what compiles, never from a date: sites patch LAMMPS, and updates change it.
#pragma once

#include "error.h"
#include "force.h"
#include "lammps.h"
#include "modify.h"
#include "utils.h"

#include <cstddef>
#include <string>
#include <type_traits>

// LAMMPS is dropping its fmt for std::format. MARTENSITE_STD_FORMAT tries that with any version.
#if defined(FMT_VERSION) && !defined(MARTENSITE_STD_FORMAT)
namespace martensite::versions {
namespace formatting = ::fmt;
}
#else
#include <format>
namespace martensite::versions {
namespace formatting = ::std;
}
#endif

#if __has_include("irregular.h")
#include "irregular.h"
#else
namespace LAMMPS_NS {
/// An installed LAMMPS exports this class and omits its header. These calls need only their
/// symbols, which the plugin looks for when it loads, and room for the members.
class Irregular {
 public:
  explicit Irregular(LAMMPS *lmp);
  ~Irregular();
  void migrate_atoms(int sort, int preassigned, int *ranks);

 private:
  [[maybe_unused]] std::max_align_t members[256];
};
}  // namespace LAMMPS_NS
#endif

namespace martensite::versions {

template <template <class...> class Use, class Void, class... Types>
struct Probe : std::false_type {
};
template <template <class...> class Use, class... Types>
struct Probe<Use, std::void_t<Use<Types...>>, Types...> : std::true_type {
};
/// Whether Use<Types...> is valid C++.
template <template <class...> class Use, class... Types>
constexpr bool compiles = Probe<Use, void, Types...>::value;

template <class... Values> std::string formatted(const char *format, const Values &...values)
{
  return formatting::vformat(format, formatting::make_format_args(values...));
}

// Errors can point at an argument from 4 Feb 2025 on.

template <class Error> using ArgumentErrors = decltype(Error::NOLASTLINE);
constexpr int no_argument = -1;

template <class Error>
[[noreturn]] void stop_all_ranks(Error &error, const char *file, int line,
                                 [[maybe_unused]] int argument, const std::string &message)
{
  if constexpr (compiles<ArgumentErrors, Error>)
    error.all(file, line, argument == no_argument ? Error::NOLASTLINE : argument, message);
  else
    error.all(file, line, message);
}

// Up to 4 Jul 2026 each instance has its own maps of styles, while the list of plugins is one for
// the process. LAMMPS then ignores a style that is on the list, even if this instance lacks it.

template <class Modify> using StyleMaps = decltype(Modify::fix_map);

/// Calls use(fixes, computes, pairs) with the maps, in a LAMMPS that has them.
template <class Lammps, class Use>
void with_style_maps([[maybe_unused]] Lammps &lmp, [[maybe_unused]] const Use &use)
{
  if constexpr (compiles<StyleMaps, std::remove_pointer_t<decltype(lmp.modify)>>)
    use(*lmp.modify->fix_map, *lmp.modify->compute_map, *lmp.force->pair_map);
}

// Late in 2026, fixes that keep image flags of their own came to expect word of a flip.

template <class Modify> using FlipNotice = decltype(std::declval<Modify>().image_flip(0, 0, 0));

template <class Modify>
void announce_flip([[maybe_unused]] Modify &modify, [[maybe_unused]] int xy,
                   [[maybe_unused]] int xz, [[maybe_unused]] int yz)
{
  if constexpr (compiles<FlipNotice, Modify>) modify.image_flip(xy, xz, yz);
}

// The masks of the fixes were a public array, and are now behind a function.

template <class Modify> using MaskFunction = decltype(&Modify::get_fix_mask);

/// The stages at which LAMMPS calls the fix with this index.
template <class Modify> int stages_of(Modify &modify, int index)
{
  if constexpr (compiles<MaskFunction, Modify>)
    return modify.get_fix_mask(modify.get_fix_by_index(index));
  else
    return modify.fmask[index];
}

// In 2025 not every kind of style says whether it can use Kokkos's arrays.

template <class Style> using KokkosableFlag = decltype(std::declval<Style>().kokkosable);

template <class Style> bool is_kokkosable([[maybe_unused]] const Style &style)
{
  if constexpr (compiles<KokkosableFlag, Style>)
    return style.kokkosable != 0;
  else
    return false;
}

/// What LAMMPS's loader takes for each style. It is C, and the same in every version.
struct PluginEntry {
  const char *lammps_version, *kind, *name, *description, *author;
  void (*factory)();
  void *library;
};

}  // namespace martensite::versions

#if __has_include("lammpsplugin.h")
#include "lammpsplugin.h"
static_assert(sizeof(lammpsplugin_t) == sizeof(martensite::versions::PluginEntry) &&
                  offsetof(lammpsplugin_t, creator) ==
                      offsetof(martensite::versions::PluginEntry, factory),
              "LAMMPS has changed what it takes from a plugin");
static_assert(sizeof(LAMMPS_NS::Irregular) <= 128 * sizeof(std::max_align_t),
              "Irregular is outgrowing the room that it gets without its header");
#endif
