// SPDX-License-Identifier: GPL-2.0-or-later
// The templates of triple.inc, for doubles and floats.
#pragma once

#include "core/algebra/portable.h"

namespace martensite {

#include "core/algebra/triple.inc"

}  // namespace martensite
