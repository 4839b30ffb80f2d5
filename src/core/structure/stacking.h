// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the sequence of close-packed layers around an atom, and names its planar fault.
//
// A layer is c if its atoms have FCC surroundings, and h if they have HCP ones. A run of three h or
// four c is a crystal. A shorter run is a fault of the crystal beside it.
#pragma once

#include "core/structure/templates.h"

namespace martensite {

/// A fault is `open` where its layers end in disorder on one side, so that the sequence is unknown.
enum class Fault : std::uint8_t { none, twin_boundary, intrinsic, extrinsic, other, open };

/// 1 for a bond to the close-packed layer above, -1 for one below, and 0 within a layer.
inline int layer_of(const Triple<float> &bond, const Triple<float> &normal)
{
  // The cosine is 0.82 for a bond to the next layer.
  constexpr float least_cosine = 0.5F;
  const float along = inner(bond, normal);
  if (along * along < least_cosine * least_cosine * inner(bond, bond)) return 0;
  return along > 0.0F ? 1 : -1;
}

/// The structures of the next layers on one side of an atom.
class Layers {
 public:
  static constexpr int depth = 8;

  Layers() = default;
  /// All alike.
  explicit Layers(Structure structure) :
      bits(static_cast<std::uint16_t>(0x5555U * static_cast<unsigned>(structure)))
  {
  }
  /// These, as seen from one layer further back.
  [[nodiscard]] Layers behind(Structure nearest) const
  {
    Layers layers;
    layers.bits = static_cast<std::uint16_t>(bits << 2U | static_cast<unsigned>(nearest));
    return layers;
  }
  /// From 0 for the nearest. There is nothing beyond the depth.
  Structure operator[](int k) const
  {
    return k < depth ? static_cast<Structure>(bits >> (2 * k) & 3U) : Structure::none;
  }

 private:
  std::uint16_t bits = 0;
};

struct Stacking {
  /// The crystal that the layer lies in.
  Structure host;
  Fault fault = Fault::none;
  /// A layer that does not have its host's orientation takes it from the layer that is this many
  /// away: up to 3 above, or down to -3 below. For any other it is 0.
  int oriented_as = 0;
};

Stacking read_stacking(Structure own, Layers above, Layers below);

}  // namespace martensite
