// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair_meam_spline/pair_meam_spline_base.h"

#include "host/collectives.h"

#include "atom.h"
#include "comm.h"
#include "force.h"
#include "memory.h"
#include "update.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>

namespace martensite {

PairMEAMSplineBase::PairMEAMSplineBase(LAMMPS *lmp) : Pair(lmp)
{
  single_enable = 0;
  restartinfo = 0;
  one_coeff = 1;
  manybody_flag = 1;
  centroidstressflag = LAMMPS_NS::CENTROID_NOTAVAIL;
  // phi puts no force on a ghost, so the sum of r f over all atoms is not the virial.
  no_virial_fdotr_compute = 1;
}

PairMEAMSplineBase::~PairMEAMSplineBase()
{
  if (allocated == 0) return;
  memory->destroy(setflag);
  memory->destroy(cutsq);
}

void PairMEAMSplineBase::settings(int narg, char ** /*arg*/)
{
  if (narg != 0)
    fail_at(lmp, FLERR, 1, "Pair style meam/spline takes no arguments: its file gives the cutoff");
}

std::string PairMEAMSplineBase::read_on_all_ranks(const std::string &path) const
{
  std::string text;
  int size = -1;
  if (comm->me == 0) {
    std::ifstream file(utils::get_potential_file_path(path), std::ios::binary);
    std::ostringstream content;
    content << file.rdbuf();
    text = content.str();
    if (file.is_open() && text.size() < MAXSMALLINT) size = static_cast<int>(text.size());
  }
  MPI_Bcast(&size, 1, MPI_INT, 0, world);
  if (size < 0)
    fail_at(lmp, FLERR, 2,
            "Cannot read the meam/spline potential file {}: check its name, or set "
            "LAMMPS_POTENTIALS to its folder",
            path);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, 0, world);
  return text;
}

void PairMEAMSplineBase::coeff(int narg, char **arg)
{
  const int types = atom->ntypes;
  if (narg != 3 + types || std::strcmp(arg[0], "*") != 0 || std::strcmp(arg[1], "*") != 0)
    fail(lmp, FLERR,
         "Pair style meam/spline needs pair_coeff * * FILE and {} element names, one for "
         "each atom type",
         types);

  const std::string text = read_on_all_ranks(arg[2]);
  const auto title = utils::split_words(text.substr(0, text.find('\n')));
  const auto tag = std::find(title.begin(), title.end(), "UNITS:");
  if (tag != title.end() && tag + 1 != title.end() && tag[1] != update->unit_style)
    fail_at(lmp, FLERR, 2, "Potential file {} is in {} units: use them in place of {}", arg[2],
            tag[1], update->unit_style);

  MeamFile file;
  try {
    file = parse_meam_file(text);
  } catch (const MalformedFile &fault) {
    fail_at(lmp, FLERR, 2, "Cannot use the meam/spline potential file {}, line {}: {}", arg[2],
            fault.line, fault.what());
  }
  potential = MeamPotential(file);
  map_elements(file.elements, arg + 3);

  if (allocated == 0) {
    memory->create(setflag, types + 1, types + 1, "pair:setflag");
    memory->create(cutsq, types + 1, types + 1, "pair:cutsq");
    allocated = 1;
  }
  for (int i = 1; i <= types; ++i)
    for (int j = i; j <= types; ++j)
      setflag[i][j] = element_of_type[i] >= 0 && element_of_type[j] >= 0 ? 1 : 0;
  std::replace(element_of_type.begin(), element_of_type.end(), -1, 0);
}

void PairMEAMSplineBase::map_elements(const std::vector<std::string> &names, char **arg)
{
  element_of_type.assign(atom->ntypes + 1, -1);
  for (int type = 1; type <= atom->ntypes; ++type) {
    const std::string name = arg[type - 1];
    if (name == "NULL") continue;
    // The old format does not name its element, so any name means that one.
    const auto found = std::find(names.begin(), names.end(), name);
    if (!names.empty() && found == names.end()) {
      std::string listed;
      for (const auto &known : names) listed += " " + known;
      fail_at(lmp, FLERR, type + 2, "The potential file has no element {}. It has:{}", name,
              listed);
    }
    element_of_type[type] = static_cast<int>(found - names.begin());
  }
  if (*std::max_element(element_of_type.begin(), element_of_type.end()) < 0)
    fail(lmp, FLERR, "Map at least one type to an element of meam/spline");
}

double PairMEAMSplineBase::init_one(int i, int j)
{
  if (setflag[i][j] == 0)
    fail(lmp, FLERR, "Types {} and {} have no meam/spline element: NULL needs pair_style hybrid", i,
         j);
  initialized_cutoff = potential.cutoff();
  return initialized_cutoff;
}

VectorKernels PairMEAMSplineBase::choose_kernels(Precision precision) const
{
  const std::vector<VectorKernels> runnable = runnable_kernels(precision);
  const char *wanted = std::getenv("MARTENSITE_SIMD");
  if (wanted == nullptr || *wanted == '\0') return runnable.front();

  std::string listed;
  for (const VectorKernels &kernels : runnable) {
    if (utils::uppercase(wanted) == kernels.instruction_set) return kernels;
    listed += " " + kernels.instruction_set;
  }
  // Ranks may be on different processors.
  fail_on_this_rank(lmp, FLERR,
                    "This processor cannot run MARTENSITE_SIMD={}. Unset it, or choose from:{}",
                    wanted, listed);
}

void PairMEAMSplineBase::require_initialized() const
{
  if (initialized_cutoff != potential.cutoff())
    fail(lmp, FLERR,
         "Pair style meam/spline or its cutoff is newer than the last run: use run pre yes");
}

void PairMEAMSplineBase::tally_totals(double energy, const double *virial_components)
{
  if (eflag_global != 0) eng_vdwl += energy;
  if (vflag_global != 0)
    for (int k = 0; k < 6; ++k) virial[k] += virial_components[k];
  if (update->setupflag == 0) return;

  // A bond of no length has no direction. On its NaN, LAMMPS's line search would never end.
  if (on_any_rank(std::isnan(virial_components[0]), world))
    fail(lmp, FLERR,
         "Pair style meam/spline finds two atoms at the same place, perhaps across a "
         "periodic boundary: remove one with delete_atoms overlap");
}

}  // namespace martensite
