// SPDX-License-Identifier: GPL-2.0-or-later
#include "matching/matches.h"

#include "host/threads.h"
#include "matching/crystal_kernel.h"
#include "simd/instruction_choice.h"

#include <atomic>

namespace martensite {

void match_on_host(LAMMPS *lmp, const AtomBins &bins, const MatchOutput &output)
{
  const CrystalKernel kernel = crystal_kernel(choose_instruction_set(lmp));
  Threads(lmp).divide(static_cast<int>(bins.owned.size()), [&](int first, int end) {
    kernel(bins.view(), bins.owned.data() + first, end - first, output);
  });
}

void Matches::update(LAMMPS *lmp, AtomAccess &access, const Matcher &matcher)
{
  bool changed = false;
  access.read_on_host([&] { changed = around.update(lmp); });
  if (!changed && evaluation != 0) return;
  evaluation = 0;
  fits.resize(around.bins.size() + 1);
  fits.back() = {};
  shells.resize(fits.size());
  structures.resize(fits.size());
  const MatchOutput output{fits.data(), shells.data(), structures.data(), rmsd_limit};
  if (matcher)
    matcher(around.bins, output);
  else
    match_on_host(lmp, around.bins, output);
  static std::atomic<std::uint64_t> evaluations{0};
  evaluation = ++evaluations;
}

}  // namespace martensite
