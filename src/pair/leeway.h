// SPDX-License-Identifier: GPL-2.0-or-later
// How far atoms may move before a short list of neighbours has to be chosen again from a long one.
// A wider leeway saves choices, and adds neighbours that are out of range.
#pragma once

#include <algorithm>

namespace martensite {

class Leeway {
 public:
  /// It aims to last for `wanted` evaluations, and is 0 if it would not last for `fewest`.
  Leeway(double wanted, double fewest) : wanted(wanted), fewest(fewest) {}

  /// Call it once for each evaluation, with the most that an atom has moved since the choice.
  bool holds(double moved)
  {
    pace = moved / ++evaluations;
    return moved <= width;
  }

  /// For a new choice.
  double renew(double widest)
  {
    evaluations = 0;
    width = std::min(wanted * pace, widest);
    if (!(width >= fewest * pace)) width = 0.0;
    return width;
  }

 private:
  double wanted, fewest;
  double width = 0.0;
  /// The most that an atom moves from one evaluation to the next, as last seen.
  double pace = 0.0;
  int evaluations = 0;
};

}  // namespace martensite
