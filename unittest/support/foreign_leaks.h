// SPDX-License-Identifier: GPL-2.0-or-later
// For calls into libraries that leak, where leaks.txt has no frame by which to name them.
#pragma once

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace martensite {

/// Calls `action`, and has the leak checker overlook what it allocates.
template <class Action> auto overlooking_leaks(const Action &action)
{
#ifdef __SANITIZE_ADDRESS__
  const __lsan::ScopedDisabler not_ours;
#endif
  return action();
}

}  // namespace martensite
