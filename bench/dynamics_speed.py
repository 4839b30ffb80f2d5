"""The speed of the forces and of the fixes."""

from dataclasses import replace

import bias
from timing import (
    FORCES,
    MANY,
    STEP_PER_DAMP,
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
    for instructions, target in (("AVX512", "20"), ("AVX2", "10"), ("SSE4", "")):
        if not can_run(bench, instructions):
            print(f"  this processor has no {instructions}")
            continue
        bundled, ours = bench.take_turns(
            Case(script + "run 8", (), timer="Pair"),
            Case(script + "run 100", environment={"MARTENSITE_SIMD": instructions}, timer="Pair"),
        )
        show("bundled meam/spline", bundled, PER_STEP)
        show(f"meam/spline/opt, {instructions}", ours, PER_STEP)
        show_ratio(f"forces and virial, {instructions}", bundled, ours, target)


def throughput(bench: Bench) -> None:
    fit = bias.Fit(bias.points(bench))
    h = {scheme: fit.accepted_step(scheme) for scheme in bias.STEPS}
    start = bench.hot(16, skin=1.0) + FORCES + brownian(h["euler"])
    peer, peer_with_opt, lm, heun = bench.take_turns(
        Case(start + "run 12", ()),
        Case(start + "run 100"),
        Case(bench.hot(16) + FORCES + dynamics(h["lm"], "lm") + "run 120"),
        Case(bench.hot(16) + FORCES + dynamics(h["heun"], "heun") + "run 60"),
    )
    show_ratio("from the pair style alone", peer, peer_with_opt)
    for scheme, times, target in (("lm", lm, "300"), ("heun", heun, "40")):
        longer = h[scheme] / h["euler"]
        show_ratio(f"from {scheme} alone", peer_with_opt, times, factor=longer)
        what = f"reduced time per second, {scheme} at h = {h[scheme]:.3g}"
        show_ratio(f"{what} against {h['euler']:.2g}", peer, times, target, longer)


def step(bench: Bench) -> None:
    # Without forces the atoms scatter, so the step is short enough to spare both sides a rebuild.
    free = bench.hot(36) + "atom_modify sort 0 0\n"
    peer, ours = bench.take_turns(
        Case(free + brownian(1e-4) + "run 100"), Case(free + dynamics(1e-4, "lm") + "run 100")
    )
    show("lm without forces", ours, PER_STEP)
    show_ratio("its time against fix brownian's", ours, peer, "at most 1")

    for scheme, h in (("lm", 0.07), ("heun", 0.02)):
        fixed, moving = bench.alternate(
            bench.hot(16) + FORCES,
            dynamics(h, scheme) + "run 16\nunfix 1\n",
            dynamics(h, scheme, "npt/piola") + "run 16\nunfix 1\n",
        )
        show_ratio(f"npt/piola against langevin/overdamped, {scheme}", moving, fixed, "at most 1.1")


def warmed_up(bench: Bench, cells: int) -> str:
    return bench.hot(cells) + FORCES + LM + "run 5\n"


def ranks(bench: Bench) -> None:
    start = warmed_up(bench, 36)
    patient = replace(bench, repeats=MANY * bench.repeats)
    one, two = patient.take_turns(Case(start + "run 40"), Case(start + "run 40", ranks=2))
    show("lm step, 93,312 atoms, 1 rank", one, PER_STEP)
    show_ratio("2 ranks against 1", one, two, "1.8")
    # Barriers take the wait for the slower rank out of the time of communication.
    log = bench.run(Case(start + "timer sync\nrun 200", ranks=2))
    for what, timer in (("communication", "Comm"), ("waiting for the other rank", "Sync")):
        show(what, [100 * log.seconds(timer) / log.seconds()], "%")
    show("ghosts on each rank", [log.last(r"^Nghost: +(\S+)") / (log.atoms() / 2)], "per atom")


def size(bench: Bench) -> None:
    medium, large = warmed_up(bench, 36), warmed_up(bench, 80)
    small, million = bench.take_turns(Case(medium + "run 30"), Case(large + "run 8"))
    show_ratio("time per atom, 1,024,000 against 93,312 atoms", million, small, "at most 1.25")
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


def transformation(bench: Bench) -> None:
    """The wall time until one variant has 80% of 12^3 cells at zero stress, over several seeds."""
    methods = {
        "fix npt, 4 fs": "timestep 0.004\nvelocity all create 1400 {seed}\n"
        "fix 1 all npt temp 700 700 0.1 tri 0 0 1.0",
        "npt/piola, lm": f"fix 1 all npt/piola 700 700 {0.07 / STEP_PER_DAMP} {{seed}} scheme lm",
        "npt/piola, heun": f"fix 1 all npt/piola 700 700 {0.02 / STEP_PER_DAMP} {{seed}}",
    }
    finish = (
        "\ncompute v all bcc/hcp/variant\nvariable all vector c_v\n"
        "variable done equal (max(v_all)>0.8)*(c_v[7]<0.1)\n"
        "fix stop all halt 100 v_done > 0 error continue\nrun 12000\n"
    )
    for name, method in methods.items():
        logs = [
            bench.run(Case(bench.hot(12) + FORCES + method.format(seed=seed) + finish))
            for seed in range(1, bench.repeats + 1)
        ]
        show(name, [log.seconds() for log in logs], "s")
        show(name, [log.steps() for log in logs], "steps")
