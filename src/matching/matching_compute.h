// SPDX-License-Identifier: GPL-2.0-or-later
// Compute crystal/atom, as the computes that build on its fits see it.
#pragma once

#include "host/fresh_compute.h"
#include "matching/matches.h"

namespace martensite {

class MatchingCompute : public FreshCompute {
 public:
  using FreshCompute::FreshCompute;

  /// Of the atoms of every group, as of now. Collective.
  virtual const Matches &matches() = 0;
};

}  // namespace martensite
