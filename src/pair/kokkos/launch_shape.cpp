// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/kokkos/launch_shape.h"

#include "comm.h"
#include "update.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <sstream>

namespace martensite::device {

namespace {

constexpr int most_centres = 64;

/// The first serves until there has been a timing.
std::vector<LaunchShape> shapes_for(LAMMPS *lmp, int cpu_threads)
{
  if (const char *given = std::getenv("MARTENSITE_GPU_SHAPE"); given != nullptr && *given != '\0') {
    const int most = cpu_threads > 0 ? std::min(cpu_threads, most_threads) : most_threads;
    std::istringstream words(given);
    LaunchShape shape{0, 0};
    char comma = ' ';
    words >> shape.threads >> comma >> shape.centres;
    if (!words.eof() || comma != ',' || shape.threads < 1 || shape.threads > most ||
        shape.centres < 1 || shape.centres > most_centres)
      fail_on_this_rank(
          lmp, FLERR,
          "MARTENSITE_GPU_SHAPE={} is no shape. Unset it, or give THREADS,ATOMS with 1 "
          "to {} threads and 1 to {} atoms",
          given, most, most_centres);
    return {shape};
  }
  if (cpu_threads > 0) return {{1, 8}, {1, 2}};
  return {{128, 8},  {32, 2},   {32, 4},  {64, 4},   {64, 8},  {128, 4},
          {128, 12}, {128, 16}, {256, 8}, {256, 16}, {256, 32}};
}

}  // namespace

ShapeChoice::ShapeChoice(LAMMPS *lmp, int cpu_threads) :
    lmp(lmp), candidates(shapes_for(lmp, cpu_threads)), chosen(candidates.front())
{
}

bool ShapeChoice::is_due(int centres) const
{
  return lmp->update->setupflag != 0 && lmp->update->nsteps > 0 &&
         (centres / 2 > centres_at_choice || centres < centres_at_choice / 2);
}

void ShapeChoice::choose(const char *style, int centres, double members_per_centre,
                         const std::function<void(const LaunchShape &)> &launch)
{
  using Clock = std::chrono::steady_clock;
  // A shape's best turn counts. They take turns, since a GPU's clock rises while it works.
  constexpr int turns = 3;
  auto best = Clock::duration::max();
  for (int turn = 0; turn < turns; ++turn) {
    for (LaunchShape &shape : candidates) {
      shape.members_per_centre = members_per_centre;
      const auto start = Clock::now();
      launch(shape);
      if (const auto time = Clock::now() - start; time < best) {
        best = time;
        chosen = shape;
      }
    }
  }
  centres_at_choice = centres;
  if (lmp->comm->me == 0)
    utils::logmesg(lmp, "Pair style {} gives {} threads to each {} atoms\n", style, chosen.threads,
                   chosen.centres);
}

}  // namespace martensite::device
