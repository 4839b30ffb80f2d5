// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/structure/stacking.h"

namespace martensite {

namespace {

constexpr Structure c = Structure::fcc, h = Structure::hcp;

bool is_crystal(Structure structure, int layers)
{
  return layers >= (structure == h ? 3 : 4);
}

/// How many layers from the one at `first` on have this structure.
int run_of(Structure structure, Layers layers, int first)
{
  int end = first;
  while (layers[end] == structure) ++end;
  return end - first;
}

/// What lies on one side of an atom.
struct Side {
  /// The layers that continue the atom's own run, and those of the run after it.
  int own_run, next_run;
  /// The first crystal beyond the atom's own run, if any.
  Structure crystal = Structure::none;
  /// How many more of the layers are h than c.
  int excess_of_h = 0;

  Side(Structure own, Layers layers) :
      own_run(run_of(own, layers, 0)), next_run(run_of(own == c ? h : c, layers, own_run))
  {
    for (int k = own_run; crystal == Structure::none && (layers[k] == c || layers[k] == h);) {
      const int run = run_of(layers[k], layers, k);
      if (is_crystal(layers[k], run)) crystal = layers[k];
      k += run;
    }
    for (int k = 0; k < Layers::depth; ++k)
      excess_of_h += static_cast<int>(layers[k] == h) - static_cast<int>(layers[k] == c);
  }
};

/// Whether the layers begin with this word, in which `!` is anything but h.
bool begins(Layers layers, const char *word)
{
  for (int k = 0; word[k] != 0; ++k)
    if (word[k] == '!' ? layers[k] == h : layers[k] != (word[k] == 'c' ? c : h)) return false;
  return true;
}

/// For one h layer between c layers. An extrinsic fault is h c h.
Fault single_layer_fault(Layers above, Layers below)
{
  const bool paired_above = begins(above, "chc"), paired_below = begins(below, "chc");
  if (!paired_above && !paired_below) return Fault::twin_boundary;
  const bool one_pair =
      paired_above != paired_below && begins(paired_above ? above : below, "chc!");
  return one_pair ? Fault::extrinsic : Fault::other;
}

}  // namespace

Stacking read_stacking(Structure own, Layers above, Layers below)
{
  const Side up(own, above), down(own, below);
  const int run = up.own_run + 1 + down.own_run;
  if (is_crystal(own, run) || up.next_run + down.next_run == 0) return {own};

  const bool any_fcc = up.crystal == c || down.crystal == c;
  const bool any_hcp = up.crystal == h || down.crystal == h;
  // Thin twins beside a band of HCP are still FCC.
  const Structure host = !any_fcc && any_hcp && up.excess_of_h + down.excess_of_h > 0 ? h : c;
  if (own == host) {
    // The middle of an extrinsic fault is a twin that is one layer thick.
    const bool is_middle = own == c && begins(above, "hc!") && begins(below, "hc!");
    return {host, Fault::none, is_middle ? 2 : 0};
  }

  Fault fault = Fault::open;
  if (up.next_run > 0 && down.next_run > 0) {
    if (host == h)
      fault = run == 3 ? Fault::extrinsic : Fault::intrinsic;
    else
      fault = run == 2 ? Fault::intrinsic : single_layer_fault(above, below);
  }
  // The nearer side, or else the one that is more than a single layer.
  const auto cost = [](const Side &side) {
    return side.next_run == 0 ? 99 : 2 * side.own_run + (side.next_run == 1 ? 1 : 0);
  };
  return {host, fault, cost(up) <= cost(down) ? up.own_run + 1 : -down.own_run - 1};
}

}  // namespace martensite
