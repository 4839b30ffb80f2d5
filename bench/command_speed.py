"""martensite label and report on a run of 10^6 atoms, against the last release's."""

import os
import subprocess
import sys
import time

from analysis_speed import quenched_dump
from timing import RELEASE, Bench, Case, show, show_ratio

COPIES = 7


def write_run(bench: Bench, frames: int) -> str:
    """The parent, and then its martensite. Large boxes repeat a small one."""
    name, parent = f"run-{frames}.dump", f"parent-{COPIES}.dump"
    if not (bench.folder / name).exists():
        repeat = f"replicate {COPIES} {COPIES} {COPIES}\nwrite_dump all custom {parent} id x y z\n"
        bench.run(Case(bench.hot(12) + repeat))
        first, later = (
            (bench.folder / file).read_text() for file in (parent, quenched_dump(bench, COPIES))
        )
        later = later.split("\n", 2)[2]
        with (bench.folder / name).open("w") as dump:
            dump.write(first)
            dump.writelines(f"ITEM: TIMESTEP\n{step}\n{later}" for step in range(1, frames))
    return name


def measure(bench: Bench, environment: dict[str, str], *words: str) -> tuple[float, float]:
    """Seconds, and the peak of memory in GB."""
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, "-m", "martensite", *words],
        cwd=bench.folder,
        env=os.environ | environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"martensite {' '.join(words)} failed in {bench.folder}, with {environment}")
    return time.perf_counter() - start, usage.ru_maxrss / 1e6


def labelling(bench: Bench, frames: int) -> tuple[str, ...]:
    return "label", write_run(bench, frames), "-o", f"labelled-{frames}.dump", "--microstructure"


def compare(bench: Bench, what: str, *words: str) -> None:
    checkouts: list[dict[str, str]] = [bench.release(), {}]
    pairs = [[measure(bench, own, *words) for own in checkouts] for _ in range(bench.repeats)]
    (before, peaks_before), (now, peaks) = (
        zip(*runs, strict=True) for runs in zip(*pairs, strict=True)
    )
    show(f"{words[0]}, {what} of 1,185,408 atoms", now, "s")
    show_ratio(f"  its time against that of {RELEASE}", now, before)
    show("  its memory", peaks, "GB", f"against {max(peaks_before):.2f}")


def commands(bench: Bench) -> None:
    compare(bench, "a last frame", "label", quenched_dump(bench, COPIES), "-o", "alone.dump")
    compare(bench, "3 frames", *labelling(bench, 3))
    show("  its memory with 6 frames", measure(bench, {}, *labelling(bench, 6))[1:], "GB")


def report(bench: Bench) -> None:
    for frames in (3, 6):
        if not (bench.folder / f"labelled-{frames}.dump").exists():
            measure(bench, {}, *labelling(bench, frames))
    compare(bench, "3 frames", "report", "labelled-3.dump")
    show("  its memory with 6 frames", measure(bench, {}, "report", "labelled-6.dump")[1:], "GB")
