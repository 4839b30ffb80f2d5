"""The speed of the forces and of the fixes."""

from dataclasses import replace

import bias
from timing import (
    FORCES,
    MANY,
    OPT,
    Bench,
    Case,
    brownian,
    crystal,
    dynamics,
    show,
    show_ratio,
)

PER_STEP = "us/atom"
LM = dynamics(0.07, "lm")


def can_run(bench: Bench, instructions: str) -> bool:
    try:
        bench.run(Case(crystal(2) + FORCES, environment={"MARTENSITE_SIMD": instructions}))
    except RuntimeError as error:
        if "cannot run MARTENSITE_SIMD" not in str(error):
            raise
        return False
    return True


def forces(bench: Bench) -> None:
    """npt/piola asks for the virial in every call. Our time includes our neighbour search."""
    script = bench.hot(16, skin=1.0) + FORCES + dynamics(0.0025, "euler", "npt/piola")
    for instructions in ("AVX512", "AVX2", "SSE4"):
        if not can_run(bench, instructions):
            print(f"  this processor has no {instructions}")
            continue
        ours = Case(script + "run 100", environment={"MARTENSITE_SIMD": instructions}, timer="Pair")
        bundled, *times = bench.take_turns(
            Case(script + "run 8", (), timer="Pair"), replace(ours, switches=OPT), ours
        )
        show("bundled meam/spline", bundled, PER_STEP)
        for suffix, time in zip(("opt", "mixed"), times, strict=True):
            show(f"meam/spline/{suffix}, {instructions}", time, PER_STEP)
            show_ratio("  against the bundled style", bundled, time)


def throughput(bench: Bench) -> None:
    fit = bias.Fit(bias.points(bench))
    h = {scheme: fit.accepted_step(scheme) for scheme in bias.STEPS}
    start = bench.hot(16, skin=1.0) + FORCES + brownian(h["euler"])
    lm = Case(bench.hot(16) + FORCES + dynamics(h["lm"], "lm") + "run 120")
    cases = {
        ("lm", "mixed"): lm,
        ("lm", "opt"): replace(lm, switches=OPT),
        ("heun", "mixed"): Case(bench.hot(16) + FORCES + dynamics(h["heun"], "heun") + "run 60"),
    }
    peer, *times = bench.take_turns(Case(start + "run 12", ()), *cases.values())
    for (scheme, suffix), time in zip(cases, times, strict=True):
        what = f"{scheme} with /{suffix} at h = {h[scheme]:.3g} against {h['euler']:.2g}"
        show_ratio(f"reduced time per second, {what}", peer, time, h[scheme] / h["euler"])


def step(bench: Bench) -> None:
    # Without forces the atoms scatter, so the step is short enough to spare both sides a rebuild.
    free = bench.hot(36) + "atom_modify sort 0 0\n"
    peer, ours = bench.take_turns(
        Case(free + brownian(1e-4) + "run 100"), Case(free + dynamics(1e-4, "lm") + "run 100")
    )
    show("lm without forces", ours, PER_STEP)
    show_ratio("its time against fix brownian's", ours, peer)

    for scheme, h in (("lm", 0.07), ("heun", 0.02)):
        fixed, moving = bench.alternate(
            bench.hot(16) + FORCES,
            dynamics(h, scheme) + "run 16\nunfix 1\n",
            dynamics(h, scheme, "npt/piola") + "run 16\nunfix 1\n",
        )
        show_ratio(f"npt/piola against langevin/overdamped, {scheme}", moving, fixed)


def warmed_up(bench: Bench, cells: int) -> str:
    return bench.hot(cells) + FORCES + LM + "run 5\n"


def ranks(bench: Bench) -> None:
    start = warmed_up(bench, 36)
    patient = replace(bench, repeats=MANY * bench.repeats)
    one, two = patient.take_turns(Case(start + "run 40"), Case(start + "run 40", ranks=2))
    show("lm step, 93,312 atoms, 1 rank", one, PER_STEP)
    show_ratio("2 ranks against 1", one, two)
    # Barriers take the wait for the slower rank out of the time of communication.
    log = bench.run(Case(start + "timer sync\nrun 200", ranks=2))
    for what, timer in (("communication", "Comm"), ("waiting for the other rank", "Sync")):
        show(what, [100 * log.seconds(timer) / log.seconds()], "%")
    show("ghosts on each rank", [log.last(r"^Nghost: +(\S+)") / (log.atoms() / 2)], "per atom")


def size(bench: Bench) -> None:
    medium, large = warmed_up(bench, 36), warmed_up(bench, 80)
    small, million = bench.take_turns(Case(medium + "run 30"), Case(large + "run 8"))
    show_ratio("time per atom, 1,024,000 against 93,312 atoms", million, small)
    for script in (medium, large):
        log = bench.run(Case(script + "run 0"))
        show(f"memory with {log.atoms():,.0f} atoms", [log.bytes_per_atom()], "B/atom")


def skin(bench: Bench) -> None:
    skins = (1.0, 1.5, 2.0, 2.5, 3.0)
    for scheme, h, steps in (("lm", 0.07, 120), ("heun", 0.02, 60)):
        run = FORCES + dynamics(h, scheme, kelvin=700) + f"run {steps}"
        times = bench.take_turns(*(Case(bench.hot(16, width) + run) for width in skins))
        for width, time in zip(skins, times, strict=True):
            show_ratio(f"{scheme} at 700 K, skin {width} against 2.0", time, times[2])
