// SPDX-License-Identifier: GPL-2.0-or-later
// Only LAMMPS's C interface is safe to call here: its classes may be laid out differently.

#include "host/host_check.h"

#include "exceptions.h"
#include "library.h"
#include "lmptype.h"
#include "version.h"

#include <dlfcn.h>
#include <mpi.h>

#include <cstdio>
#include <string>
#include <vector>

namespace martensite {

namespace {

struct Property {
  std::string name, built_for, found;
};

#if defined(MPI_STUBS)
constexpr const char *built_mpi = "none";
#elif defined(OPEN_MPI)
constexpr const char *built_mpi = "Open MPI";
#else
constexpr const char *built_mpi = "MPICH or another";
#endif

/// By a symbol of LAMMPS's own dependencies. The plugin links no MPI itself.
std::string running_mpi()
{
  if (lammps_config_has_mpi_support() == 0) return "none";
  return dlsym(RTLD_DEFAULT, "ompi_mpi_comm_world") != nullptr ? "Open MPI" : "MPICH or another";
}

#ifdef MARTENSITE_KOKKOS
std::string running_kokkos(const char *category, const std::vector<const char *> &settings)
{
  for (const char *setting : settings)
    if (lammps_config_accelerator("KOKKOS", category, setting) != 0) return setting;
  return "none";
}
#endif

std::vector<Property> properties(void *lmp)
{
  const auto *version = static_cast<const char *>(lammps_extract_global(lmp, "lammps_version"));
  const auto size = [lmp](const char *type, std::size_t bytes) {
    return Property{std::string("bytes in a ") + type, std::to_string(bytes),
                    std::to_string(lammps_extract_setting(lmp, type))};
  };
  return {
      {"version", LAMMPS_VERSION,
       version != nullptr ? version : std::to_string(lammps_version(lmp))},
      {"MPI", built_mpi, running_mpi()},
      size("bigint", sizeof(LAMMPS_NS::bigint)),
      size("tagint", sizeof(LAMMPS_NS::tagint)),
      size("imageint", sizeof(LAMMPS_NS::imageint)),
#ifdef MARTENSITE_KOKKOS
      {"Kokkos precision", MARTENSITE_KOKKOS_PRECISION,
       running_kokkos("precision", {"double", "mixed", "single"})},
      {"Kokkos layout", MARTENSITE_KOKKOS_LAYOUT, running_kokkos("layout", {"legacy", "default"})},
      {"Kokkos back end", MARTENSITE_KOKKOS_BACK_END,
       running_kokkos("api", {"cuda", "hip", "sycl", "openmp", "pthreads", "serial"})},
#endif
  };
}

}  // namespace

void require_matching_host(void *lmp)
{
  std::string differences;
  for (const Property &property : properties(lmp))
    if (property.built_for != property.found)
      differences += "\n  " + property.name + ": built for " + property.built_for + ", found " +
                     property.found;
  if (differences.empty()) return;

  const std::string message = "ERROR: This martensite plugin was built for another LAMMPS." +
                              differences +
                              "\nBuild it against this one, as doc/install.md shows.\n";
  // LAMMPS prints an error where it is raised, and not where it is caught.
  if (lammps_extract_setting(lmp, "world_rank") == 0) std::fputs(message.c_str(), stderr);
  throw LAMMPS_NS::LAMMPSException(message);
}

}  // namespace martensite
