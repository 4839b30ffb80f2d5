"""martensite label and report on a run of 10^6 atoms, against another checkout's."""

import os
import subprocess
import sys
import time
from pathlib import Path

from analysis_speed import quenched_dump
from timing import RELEASE, RUN, Bench, Case, show, show_ratio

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


def measure(bench: Bench, checkout: Path, *words: str) -> tuple[float, float]:
    """Seconds, and the peak of memory in GB."""
    # ./run sets these anew for its own checkout.
    own = ("LAMMPS_PLUGIN_PATH", "PYTHONPATH")
    environment = {name: value for name, value in os.environ.items() if name not in own}
    # The checkouts share one Python environment, which ./run brings up to date for each.
    python = [str(checkout / "run"), "python"]
    subprocess.run([*python, "-c", ""], env=environment, check=True, capture_output=True)
    start = time.perf_counter()
    child = subprocess.Popen(
        [*python, "-m", "martensite", *words],
        cwd=bench.folder,
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"martensite {' '.join(words)} of {checkout} failed in {bench.folder}")
    return time.perf_counter() - start, usage.ru_maxrss / 1e6


def commands(bench: Bench) -> None:
    checkouts = (bench.release()[0], RUN.parent)
    few, many = (
        ("label", write_run(bench, n), "-o", f"labelled-{n}.dump", "--microstructure")
        for n in (3, 6)
    )
    alone = ("label", quenched_dump(bench, COPIES), "-o", "alone.dump")
    turns = [[measure(bench, own, *alone)[0] for own in checkouts] for _ in range(bench.repeats)]
    before, now = zip(*turns, strict=True)
    show("label, a last frame of 1,185,408 atoms alone", now, "s")
    show_ratio(f"  its time against that of {RELEASE}", now, before)
    for words, longer in (
        (few, many),
        (("report", "labelled-3.dump"), ("report", "labelled-6.dump")),
    ):
        pairs = [[measure(bench, own, *words) for own in checkouts] for _ in range(bench.repeats)]
        (before, peaks_before), (now, peaks) = (
            zip(*runs, strict=True) for runs in zip(*pairs, strict=True)
        )
        show(f"{words[0]}, 3 frames of 1,185,408 atoms", now, "s")
        show_ratio(f"  its time against that of {RELEASE}", now, before)
        show("  its memory", peaks, "GB", f"against {max(peaks_before):.2f}")
        show("  its memory with 6 frames", measure(bench, RUN.parent, *longer)[1:], "GB")
