// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/layout_check.h"

#include "host/symbols.h"

#include "angle.h"
#include "atom.h"
#include "bond.h"
#include "comm.h"
#include "compute.h"
#include "dihedral.h"
#include "domain.h"
#include "fix.h"
#include "force.h"
#include "improper.h"
#include "kspace.h"
#include "library.h"
#include "modify.h"
#include "neighbor.h"
#include "pair.h"
#include "update.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <new>

namespace martensite {

namespace {

using namespace LAMMPS_NS;
using Differences = std::vector<std::string>;

template <class Base> struct Extended : Base {
  virtual void one_more() = 0;
};

/// In the Itanium ABI, a pointer to a virtual function holds its offset in the table.
template <class Base> void compare_virtual_table(const std::string &name, Differences &found)
{
  const auto pointer = &Extended<Base>::one_more;
  std::size_t offset = 0;
  std::memcpy(&offset, &pointer, sizeof offset);
  const std::size_t ours = offset / sizeof(void *);

  const std::size_t bytes =
      size_of_symbol("_ZTVN9LAMMPS_NS" + std::to_string(name.size()) + name + "E");
  // Two words precede the functions.
  if (const std::size_t theirs = bytes / sizeof(void *) - 2; bytes != 0 && theirs != ours)
    found.push_back("virtual functions of " + name + ": built for " + std::to_string(ours) +
                    ", found " + std::to_string(theirs));
}

void compare_addresses(LAMMPS &lmp, Differences &found)
{
  const auto compare = [&](const char *owner, const char *name, const void *ours) {
    const void *theirs = lammps_extract_global(&lmp, name);
    if (theirs != nullptr && theirs != ours)
      found.push_back(std::string("members of ") + owner + ": " + name + " is elsewhere");
  };
  compare("Update", "ntimestep", &lmp.update->ntimestep);
  compare("Update", "atimestep", &lmp.update->atimestep);
  compare("Domain", "triclinic", &lmp.domain->triclinic);
  compare("Domain", "yz", &lmp.domain->yz);
  compare("Atom", "nlocal", &lmp.atom->nlocal);
  compare("Atom", "q_flag", &lmp.atom->q_flag);
  compare("Atom", "nextsort", &lmp.atom->nextsort);
  compare("Force", "nktv2p", &lmp.force->nktv2p);
  compare("Comm", "procgrid", &lmp.comm->procgrid);
}

// LAMMPS hands out no address within the classes that our styles extend. So its own constructor
// fills one, and the defaults must be where our headers expect them.

struct PairProbe : Pair {
  PairProbe(LAMMPS *lmp, char ** /*words*/) : Pair(lmp) {}
  void compute(int /*eflag*/, int /*vflag*/) override {}
  void settings(int /*narg*/, char ** /*arg*/) override {}
  void coeff(int /*narg*/, char ** /*arg*/) override {}
  [[nodiscard]] bool has_defaults() const
  {
    return restartinfo == 1 && reinitflag == 1 && ncoultablebits == 12 && ndisptablebits == 12 &&
           compute_flag == 1 && allocated == 0 && list == nullptr && tabinner == std::sqrt(2.0);
  }
};

struct FixProbe : Fix {
  FixProbe(LAMMPS *lmp, char **words) : Fix(lmp, 3, words) {}
  int setmask() override { return 0; }
  [[nodiscard]] bool has_defaults() const
  {
    return groupbit == 1 && nevery == 1 && respa_level == -1 && maxexchange == 0 &&
           array_atom == nullptr && restart_reset == 0 && copymode == 0;
  }
};

struct ComputeProbe : Compute {
  ComputeProbe(LAMMPS *lmp, char **words) : Compute(lmp, 3, words) {}
  void init() override {}
  [[nodiscard]] bool has_defaults() const
  {
    return groupbit == 1 && array_atom == nullptr && invoked_vector == -1 &&
           invoked_peratom == -1 && dynamic_group_allow == 1 && copymode == 0;
  }
};

template <class Probe> void compare_members(LAMMPS &lmp, const char *name, Differences &found)
{
  constexpr unsigned char untouched = 0xA5;
  alignas(Probe) unsigned char room[4 * sizeof(Probe)];
  std::fill(std::begin(room), std::end(room), untouched);
  // Or the compiler drops the filling, since a constructor follows.
  asm volatile("" : : "r"(room) : "memory");

  char id[] = "probe", group[] = "all";
  char *words[] = {id, group, id};
  auto *probe = new (room) Probe(&lmp, words);
  const bool agrees =
      probe->has_defaults() && std::all_of(room + sizeof(Probe), std::end(room),
                                           [](unsigned char byte) { return byte == untouched; });
  probe->~Probe();
  if (!agrees) found.push_back(std::string("members of ") + name + ": some have moved");
}

}  // namespace

std::vector<std::string> layout_differences(void *lmp)
{
  // Each group of checks is safe only if the ones before it have passed.
  Differences found;
  if (const auto missing = missing_host_symbols(); !missing.empty())
    return {"functions: " + std::to_string(missing.size()) + " are missing, such as " + missing[0]};

  compare_virtual_table<Pair>("Pair", found);
  compare_virtual_table<Fix>("Fix", found);
  compare_virtual_table<Compute>("Compute", found);
  compare_virtual_table<Bond>("Bond", found);
  compare_virtual_table<Angle>("Angle", found);
  compare_virtual_table<Dihedral>("Dihedral", found);
  compare_virtual_table<Improper>("Improper", found);
  compare_virtual_table<KSpace>("KSpace", found);
  compare_virtual_table<Atom>("Atom", found);
  compare_virtual_table<Comm>("Comm", found);
  compare_virtual_table<Domain>("Domain", found);
  compare_virtual_table<Modify>("Modify", found);
  compare_virtual_table<Neighbor>("Neighbor", found);
  auto &instance = *static_cast<LAMMPS *>(lmp);
  compare_addresses(instance, found);
  if (!found.empty()) return found;

  compare_members<PairProbe>(instance, "Pair", found);
  compare_members<FixProbe>(instance, "Fix", found);
  compare_members<ComputeProbe>(instance, "Compute", found);
  return found;
}

}  // namespace martensite
