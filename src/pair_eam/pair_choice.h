// SPDX-License-Identifier: GPL-2.0-or-later
// Keeps the atoms in fixed point, and each thread's list of the pairs that are about within the
// cutoff. A skin doubles the candidates, so the pairs are chosen among them, every few steps.
#pragma once

#include "host/threads.h"
#include "pair/centre_search.h"
#include "pair/leeway.h"
#include "pair_eam/eam_kernel.h"

namespace martensite::eam {

class PairChoice : protected Pointers {
 public:
  PairChoice(LAMMPS *lmp, FastPair &pair);

  /// For the style's init_style.
  void init();
  /// Takes the atoms as they are now.
  void refresh(const std::vector<int> &species_of_type, double cutoff);
  /// Calls work(share) for each thread's share, at once.
  template <class Work> void each_share(const Work &work)
  {
    threads.each(threads.count(), [&](int n) { work(shares[n]); });
  }
  [[nodiscard]] double bytes() const;

  CentreSearch search;
  const Kernel kernel;
  const Threads threads;
  FixedAtoms atoms;
  std::vector<Share> shares;

 private:
  void make_room(double cutoff);
  void pack(const AtomSource &source);
  void choose(double reach);

  hwy::AlignedVector<float> rows_at_search, rows_at_choice;
  std::int64_t search_in_use = -1;
  Leeway leeway{6.0, 1.5};
};

}  // namespace martensite::eam
