// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/fast_pair.h"

#include "host/collectives.h"

#include "atom.h"
#include "comm.h"
#include "memory.h"
#include "update.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace martensite {

FastPair::FastPair(LAMMPS *lmp, const char *name) : Pair(lmp), name(name)
{
  single_enable = 0;
  restartinfo = 0;
  one_coeff = 1;
  manybody_flag = 1;
  centroidstressflag = LAMMPS_NS::CENTROID_NOTAVAIL;
  // The kernels add up the virial. Some put no pair force on a ghost, so the sum of r f is not it.
  no_virial_fdotr_compute = 1;
}

FastPair::~FastPair()
{
  if (allocated == 0) return;
  memory->destroy(setflag);
  memory->destroy(cutsq);
}

void FastPair::settings(int narg, char ** /*arg*/)
{
  if (narg != 0)
    fail_at(lmp, FLERR, 1, "Pair style {} takes no arguments: its file gives the cutoff", name);
}

std::string FastPair::read_potential(char **arg, int argument) const
{
  std::string text;
  int size = -1;
  if (comm->me == 0) {
    std::ifstream file(utils::get_potential_file_path(arg[argument]), std::ios::binary);
    file.peek();  // a folder opens, and fails only here
    if (file.is_open() && !file.bad()) {
      std::ostringstream content;
      content << file.rdbuf();
      text = content.str();
      if (text.size() < MAXSMALLINT) size = static_cast<int>(text.size());
    }
  }
  MPI_Bcast(&size, 1, MPI_INT, 0, world);
  if (size < 0)
    fail_at(lmp, FLERR, argument,
            "Cannot read the {} potential file {}: check its name, or set LAMMPS_POTENTIALS to its "
            "folder",
            name, arg[argument]);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, 0, world);

  const auto title = utils::split_words(text.substr(0, text.find('\n')));
  const auto tag = std::find(title.begin(), title.end(), "UNITS:");
  if (tag != title.end() && tag + 1 != title.end() && tag[1] != update->unit_style)
    fail_at(lmp, FLERR, argument, "Potential file {} is in {} units: use them in place of {}",
            arg[argument], tag[1], update->unit_style);
  return text;
}

void FastPair::map_types(const std::vector<std::string> &elements, char **arg, int first)
{
  const int types = atom->ntypes;
  std::vector<int> mapped(types + 1, -1);
  for (int type = 1; type <= types; ++type) {
    const std::string element = arg[first + type - 1];
    if (element == "NULL") continue;
    const auto found = std::find(elements.begin(), elements.end(), element);
    if (!elements.empty() && found == elements.end()) {
      std::string listed;
      for (const auto &known : elements) listed += " " + known;
      fail_at(lmp, FLERR, first + type - 1, "The potential has no element {}. It has:{}", element,
              listed);
    }
    mapped[type] = static_cast<int>(found - elements.begin());
  }
  if (*std::max_element(mapped.begin(), mapped.end()) < 0)
    fail(lmp, FLERR, "Map at least one type to an element of {}", name);

  if (allocated == 0) {
    memory->create(setflag, types + 1, types + 1, "pair:setflag");
    memory->create(cutsq, types + 1, types + 1, "pair:cutsq");
    allocated = 1;
  }
  for (int i = 1; i <= types; ++i)
    for (int j = i; j <= types; ++j) setflag[i][j] = mapped[i] >= 0 && mapped[j] >= 0 ? 1 : 0;
  std::replace(mapped.begin(), mapped.end(), -1, 0);
  element_of_type = mapped;
}

double FastPair::init_one(int i, int j)
{
  if (setflag[i][j] == 0)
    fail(lmp, FLERR, "Types {} and {} have no {} element: NULL needs pair_style hybrid", i, j,
         name);
  initialized_cutoff = cutoff();
  return initialized_cutoff;
}

void FastPair::require_initialized() const
{
  if (initialized_cutoff != cutoff())
    fail(lmp, FLERR, "Pair style {} or its cutoff is newer than the last run: use run pre yes",
         name);
}

void FastPair::tally_totals(double energy, const double *virial_components)
{
  if (eflag_global != 0) eng_vdwl += energy;
  if (vflag_global != 0)
    for (int k = 0; k < 6; ++k) virial[k] += virial_components[k];
  if (update->setupflag == 0) return;

  // A bond of no length has no direction. On its NaN, LAMMPS's line search would never end.
  if (on_any_rank(std::isnan(virial_components[0]), world))
    fail(lmp, FLERR,
         "Pair style {} finds two atoms at the same place, perhaps across a periodic boundary: "
         "remove one with delete_atoms overlap",
         name);
}

}  // namespace martensite
