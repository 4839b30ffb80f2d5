"""The benchmarks. Each run starts from a warm crystal, and lasts some seconds on any machine."""

from __future__ import annotations

import re

from crystals import niti, titanium
from programs import Lammps, RunError
from table import Table

SECONDS = 3
LM_STEP = "neighbor 2.0 bin\nfix 1 all npt/piola 1400 1400 0.3 7 scheme lm\n"
DYNAMICS = "neighbor 1.0 bin\nvelocity all create 900 7 loop geom\ntimestep 0.002\nfix 1 all nve\n"
COMPUTES = {
    "bcc/hcp/variant": ("compute v all bcc/hcp/variant\n", "c_v[7]"),
    "crystal/atom": ("compute v all crystal/atom\ncompute sum all reduce sum c_v[1]\n", "c_sum"),
}
# Steps without forces, which move the atoms only so that a compute cannot keep its result.
ONLY_COMPUTES = (
    "run 40 post no\nunfix 1\npair_modify compute no\n"
    "fix 1 all langevin/overdamped 1 1 1e-6 7 scheme euler\nfix v all ave/time 1 1 1 {}\n"
)


def seconds_per_step(lammps: Lammps, name: str, script: str, warm: int, *switches: str) -> float:
    timed = f"run {warm} post no\ntimer timeout {SECONDS} every 10\nrun 1000000 pre no post no\n"
    output = lammps.run(name, script + timed, *switches)
    seconds, steps = re.findall(r"Loop time of (\S+) .* (\d+) steps", output)[-1]
    if int(steps) == 0:
        raise RunError("it made no step")
    return float(seconds) / int(steps)


def atoms_in(cells: int) -> str:
    return f"{2 * cells**3:,} atoms"


def time_titanium(lammps: Lammps, table: Table, cells: int, with_computes: bool) -> None:
    start = titanium(cells, "meam/spline/mixed") + LM_STEP
    what = f"lm step of npt/piola, {atoms_in(cells)} of titanium"
    with table.attempt(what):
        step = seconds_per_step(lammps, what, start, 40)
        table.row(what, f"{1e3 * step:.3g} ms", f"{2 * cells**3 / step:.2e} atom-steps/s")
        for name, (commands, result) in COMPUTES.items() if with_computes else ():
            with table.attempt(f"  {name}, once"):
                script = start + commands + ONLY_COMPUTES.format(result)
                once = seconds_per_step(lammps, name, script, 2)
                table.row(f"  {name}, once", f"{once / step:.3g} steps", f"{1e3 * once:.3g} ms")


def time_niti(lammps: Lammps, table: Table, cells: int) -> None:
    what = f"meam/mixed/kk against meam/kk, {atoms_in(cells)} of NiTi"
    with table.attempt(what):
        ours = seconds_per_step(lammps, what, niti(cells, "meam/mixed") + DYNAMICS, 20)
        half_lists = ("-pk", "kokkos", "newton", "on", "neigh", "half")
        peer = seconds_per_step(
            lammps, f"{what} peer", niti(cells, "meam") + DYNAMICS, 20, *half_lists
        )
        steps = f"steps of {1e3 * ours:.3g} and {1e3 * peer:.3g} ms"
        table.row(what, f"{peer / ours:.3g} times as fast", steps)


def run(lammps: Lammps, table: Table, cells: list[int]) -> None:
    # The small boxes come first, in case time runs out.
    small, large = (17, 80) if lammps.setup.has_gpu else (8, 17)
    time_titanium(lammps, table, cells[0], with_computes=True)
    time_niti(lammps, table, small)
    for size in cells[1:]:
        time_titanium(lammps, table, size, with_computes=False)
    time_niti(lammps, table, large)
