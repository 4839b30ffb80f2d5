// SPDX-License-Identifier: GPL-2.0-or-later
// The keywords that say how a compute takes its reference: orient, axes and renew.
#pragma once

#include "core/algebra/linear.h"
#include "host/arguments.h"

#include <optional>

namespace martensite {

struct ReferenceSettings {
  /// Reads the values of a keyword. False if it is not one of these.
  bool read(const std::string &keyword, Arguments &arguments);
  /// After the last keyword.
  void finish(const Arguments &arguments);

  std::optional<Mat3> to_cubic;
  bool finds_grains = false;  ///< orient auto
  /// For a product that can look like its parent, so that its twins would pass for grains.
  bool always_recovers = false;
  int renew_every = 0;  ///< 0 for never
  /// With orient auto, the cubic axes are nearest to these columns, or to those of this compute.
  std::optional<Mat3> nearest_axes;
  std::string axes_compute;
};

}  // namespace martensite
