"""The Kokkos forms on OpenMP threads."""

from timing import FORCES, Bench, Case, dynamics, show, show_ratio


def on_threads(script: str, threads: int) -> Case:
    return Case(
        script,
        ("-k", "on", "t", str(threads), "-sf", "kk"),
        environment={"OMP_NUM_THREADS": str(threads), "OMP_PROC_BIND": "spread"},
    )


def kokkos(bench: Bench) -> None:
    start, fix = bench.hot(16, skin=1.5), dynamics(0.02, "heun", "npt/piola")
    bundled, one, two = bench.take_turns(
        on_threads(f"{start}suffix off\n{FORCES}suffix on\n{fix}run 8", 1),
        on_threads(f"{start}{FORCES}{fix}run 32", 1),
        on_threads(f"{start}{FORCES}{fix}run 32", 2),
    )
    show("Heun step of npt/piola/kk with meam/spline/kk, 1 thread", one, "us/atom")
    show_ratio("against the same with the bundled pair style", bundled, one)
    show_ratio("2 threads against 1", one, two)
