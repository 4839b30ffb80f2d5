// SPDX-License-Identifier: GPL-2.0-or-later
// What a step asks of a device, as Kokkos's hooks count it.

#include "support/copy_counter.h"
#include "support/environment.h"
#include "support/meam_files.h"

namespace martensite {

namespace {

using Counts = std::map<std::string, int>;

struct Traffic {
  Counts kernels, waits, allocations, per_atom_copies, small_copies;
  int rebuilds = 0;
};

constexpr int steps = 50;

/// What `steps` more steps add to a run: its start and its end copy everything, by LAMMPS's design.
/// They include a measurement of damp auto.
Traffic traffic_of_steps(int cells, const std::string &script)
{
  const ScopedVariable gpu_kernels("MARTENSITE_GPU_KERNEL", "1");
  Traffic traffic;
  KokkosActivity &activity = *martensite_kokkos_activity();
  // The first run lets Kokkos allocate what it keeps for the whole process.
  for (const auto &[length, sign] : {std::pair{1, 0}, {45 + steps, 1}, {45, -1}}) {
    Instance lammps;
    lammps.run("package kokkos newton off neigh full comm device sort device atom/map device");
    make_titanium(lammps, cells);
    lammps.run(script);
    activity = {};
    activity.recording = true;
    lammps.run("run", length);
    activity.recording = false;

    const auto add = [sign = sign](Counts &sums, const Counts &counts) {
      for (const auto &[label, count] : counts)
        if ((sums[label] += sign * count) == 0) sums.erase(label);
    };
    add(traffic.kernels, activity.kernels);
    add(traffic.waits, activity.waits);
    add(traffic.allocations, activity.allocations);
    for (const auto &copy : activity.copies) {
      // LAMMPS 4 Feb 2025 copies its lists of ghosts at each rebuild.
      const bool is_array = copy.bytes >= sizeof(int) * cells * cells * cells * 2 &&
                            copy.labels.rfind("comm:", 0) != 0;
      add(is_array ? traffic.per_atom_copies : traffic.small_copies, {{copy.labels, 1}});
    }
    traffic.rebuilds += sign * static_cast<int>(lammps.value("nbuild"));
  }
  return traffic;
}

/// Of those whose label has this part.
int count_of(const Counts &counts, const std::string &part = "")
{
  int sum = 0;
  for (const auto &[label, count] : counts)
    if (label.find(part) != std::string::npos) sum += std::max(count, 0);
  return sum;
}

/// Its waits before a message, and its copies of them, are LAMMPS's own.
class KokkosTraffic : public testing::Test {
  void SetUp() override
  {
    if (world_size() > 1) GTEST_SKIP() << "messages between ranks wait and copy";
  }
};

/// The pair style, and then the arguments of the fix.
class KokkosSteadyStep : public KokkosTraffic,
                         public testing::WithParamInterface<std::pair<const char *, const char *>> {
};
INSTANTIATE_TEST_SUITE_P(
    Kokkos, KokkosSteadyStep,
    testing::Values(std::pair{"meam/spline", "langevin/overdamped 300 300 0.1 5 scheme lm"},
                    std::pair{"meam/spline", "langevin/overdamped 300 300 auto 5 scheme heun"},
                    std::pair{"meam/spline/mixed", "npt/piola v_T 0 0.1 5 scheme lm"},
                    std::pair{"meam/spline/mixed", "npt/piola 300 300 0.1 5 scheme heun"},
                    std::pair{"meam/spline/mixed", "npt/piola 300 300 auto 5 scheme lm"},
                    std::pair{"meam/mixed", "npt/piola 300 300 auto 5 scheme heun"}));

}  // namespace

TEST_P(KokkosSteadyStep, WaitsOnceForEachForceCallAndNeitherCopiesNorAllocates)
{
  const auto [style, fix] = GetParam();
  const std::string files = std::string(style) == "meam/mixed"
                                ? "Ti_Kim2006.library Ti Ti_Kim2006.meam"
                                : "Ti.meam.spline";
  const Traffic traffic = traffic_of_steps(
      4, text("pair_style", style, "\npair_coeff * *", files, "Ti\nneighbor 3.5 bin\n",
              "variable T equal 300+step/10\n", variant_compute, "\nfix 1 all", fix));
  ASSERT_EQ(traffic.rebuilds, 0);

  const bool measures = std::string(fix).find("auto") != std::string::npos;
  const int stages = std::string(fix).find("heun") != std::string::npos ? 2 * steps : steps;
  const int force_calls = stages + (measures ? 5 : 0);
  EXPECT_EQ(count_of(traffic.kernels, "martensite::pair::forces"), force_calls);
  EXPECT_EQ(count_of(traffic.kernels, "martensite::pair"), 3 * force_calls);
  EXPECT_EQ(count_of(traffic.kernels, "martensite::step::move"), (measures ? 2 : 1) * stages);
  EXPECT_EQ(count_of(traffic.kernels, "martensite::step::pass"), measures ? 12 : 0);

  // With SYCL, Kokkos itself waits before it reuses the room for a kernel's arguments.
  Counts waits = traffic.waits;
  for (auto &[label, count] : waits)
    if (label.find("USMObject") != std::string::npos) count = 0;
  EXPECT_EQ(count_of(waits) - count_of(waits, "CheckDistance"), force_calls)
      << testing::PrintToString(traffic.waits);
  EXPECT_EQ(traffic.allocations, Counts{});
  EXPECT_EQ(traffic.per_atom_copies, Counts{});
  EXPECT_EQ(traffic.small_copies, Counts{});
  std::cout << fix << ": " << 1.0 * count_of(traffic.kernels) / steps << " launches and "
            << 1.0 * count_of(waits) / steps << " waits in a step, with LAMMPS's\n";
}

TEST_F(KokkosTraffic, RebuildsAndTheVariantComputeCopyNoPerAtomArray)
{
  if (ARRAYS_ARE_SHARED) GTEST_SKIP() << "this LAMMPS has one copy of each array";
  // The temperature reads the compute, so the fits run in every step. A first run with more ghosts
  // keeps LAMMPS from growing its arrays later.
  const std::string script =
      text(variant_compute, "\nrun 0\nvariable T equal 1400+0*c_v[7]\nneighbor 0.5 bin\n"
                            "atom_modify sort 5 3.0\nfix 1 all npt/piola v_T 0 0.2 5\n");
  const Traffic traffic = traffic_of_steps(8, script);
  EXPECT_GT(traffic.rebuilds, steps / 2);
  EXPECT_EQ(count_of(traffic.kernels, "martensite::step::move"), 2 * steps);
  EXPECT_EQ(count_of(traffic.kernels, "martensite::pair::forces"), 2 * steps);
  EXPECT_EQ(count_of(traffic.kernels, "martensite::pair::sort"), traffic.rebuilds);
  EXPECT_GE(count_of(traffic.kernels, "martensite::variant::fit"), steps);
  EXPECT_EQ(count_of(traffic.per_atom_copies), 0)
      << testing::PrintToString(traffic.per_atom_copies);
  // The control: the hooks do see what LAMMPS's rebuilds ask for.
  EXPECT_GT(count_of(traffic.allocations), 0);
}

TEST_F(KokkosTraffic, TheCountSeesTheCopiesThatAHostFixNeeds)
{
  if (ARRAYS_ARE_SHARED) GTEST_SKIP() << "this LAMMPS has one copy of each array";
  const Traffic traffic = traffic_of_steps(
      4, "atom_modify sort 0 0\nfix 1 all npt/piola 300 300 0.1 5\n" + host_spring(0.1));
  EXPECT_GE(count_of(traffic.per_atom_copies), 4 * steps);
}

}  // namespace martensite
