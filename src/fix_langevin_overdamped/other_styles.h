// SPDX-License-Identifier: GPL-2.0-or-later
// What the step must know about LAMMPS's other styles, and cannot learn from their flags.
#pragma once

#include "host/lammps_names.h"

#include <algorithm>
#include <initializer_list>

namespace martensite::other_styles {

/// Patterns for utils::strmatch, which knows no alternatives.
using Patterns = std::initializer_list<const char *>;

inline bool is_among(const char *style, Patterns patterns)
{
  return std::any_of(patterns.begin(), patterns.end(),
                     [style](const char *pattern) { return utils::strmatch(style, pattern); });
}

/// Fixes that join a force call to record or to swap, and add no force. The predictor skips them.
inline constexpr Patterns bystanders = {"^pair$",      "^store/force", "^STORE/LOCAL", "^numdiff",
                                        "^nonaffine/", "^graphics/",   "^sgcmc"};

/// Fixes whose force has noise or a history, or is tallied, in each call.
inline constexpr Patterns unrepeatable_fixes = {"^langevin$",
                                                "^langevin/kk",
                                                "^langevin/eff",
                                                "^langevin/drude",
                                                "^langevin/spin",
                                                "^press/langevin",
                                                "^shake",
                                                "^rattle",
                                                "^ilves",
                                                "^smd",
                                                "^plumed",
                                                "^colvars",
                                                "^ttm",
                                                "^gle",
                                                "^gld",
                                                "^ffl",
                                                "^qtb",
                                                "^srd",
                                                "^lb/",
                                                "^wall/gran",
                                                "^wall/body",
                                                "^surface/global",
                                                "^ehex",
                                                "^imd",
                                                "^NEIGH_HISTORY",
                                                "^BOND_HISTORY",
                                                "^ti/spring",
                                                "^hyper/",
                                                "^mdi/",
                                                "^qmmm",
                                                "^pimd",
                                                "^pafi",
                                                "^rx",
                                                "^rheo",
                                                "/apip$",
                                                "^flow/gauss",
                                                "^electron/stopping$"};
inline constexpr Patterns unrepeatable_pairs = {"^dpd",   "^edpd",     "^mdpd$",     "^tdpd",
                                                "^sdpd",  "^brownian", "^gran",      "^dsmc",
                                                "^peri/", "^smd/",     "^lubricateU"};

/// Fixes that hold a constraint with the force that a step of velocity Verlet would need.
inline constexpr Patterns verlet_constraints = {"^shake", "^rattle", "^ilves"};

/// Fixes that hold atoms by taking their force away, which leaves them the noise.
inline constexpr Patterns force_constraints = {"^setforce", "^planeforce", "^lineforce", "^freeze"};

}  // namespace martensite::other_styles
