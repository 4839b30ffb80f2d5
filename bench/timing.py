"""Runs LAMMPS on hot titanium, and compares the times that it reports."""

import math
import os
import re
import statistics
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

RUN = Path(__file__).resolve().parent.parent / "run"
OPT, MIXED = ("-sf", "opt"), ("-sf", "mixed")
FORCES = "pair_style meam/spline\npair_coeff * * Ti.meam.spline Ti\n"
RELEASE = "e975f67"
MASS = 47.867
MANY = 10  # times the usual turns, where the margin is smaller than the machine's noise
STEP_PER_DAMP = 0.001 * 9648.533 / MASS


def dynamics(h: float, scheme: str, style: str = "langevin/overdamped", kelvin: int = 1400) -> str:
    return f"fix 1 all {style} {kelvin} {kelvin} {h / STEP_PER_DAMP} 7 scheme {scheme}\n"


def brownian(h: float) -> str:
    return f"fix 1 all brownian 1400 7 rng gaussian gamma_t {MASS * STEP_PER_DAMP / h}\n"


def crystal(cells: int) -> str:
    return (
        f"units metal\nlattice bcc 3.324\nregion box prism 0 {cells} 0 {cells} 0 {cells} 0 0 0\n"
        f"create_box 1 box\ncreate_atoms 1 box\nmass 1 {MASS}\n"
    )


@dataclass(frozen=True)
class Case:
    script: str
    switches: Sequence[str] = MIXED
    ranks: int = 1
    environment: dict[str, str] = field(default_factory=dict)
    timer: str = "Loop"  # or rows of LAMMPS's timing summary, joined by +
    program: str = ""  # another LAMMPS than that of ./run


class Log(str):
    """LAMMPS's output. Its figures are those of the last run."""

    def last(self, pattern: str) -> float:
        return float(re.findall(pattern, self, re.MULTILINE)[-1])

    def seconds(self, timer: str = "Loop") -> float:
        if timer == "Loop":
            return self.last(r"^Loop time of (\S+)")
        return sum(self.last(rf"^{row} +\| \S+ +\| (\S+)") for row in timer.split("+"))

    def steps(self) -> float:
        return self.last(r"^Loop time .* for (\d+) steps")

    def atoms(self) -> float:
        return self.last(r"^Loop time .* with (\d+) atoms")

    def bytes_per_atom(self) -> float:
        """What LAMMPS counts as allocated when the run starts."""
        return self.last(r"memory allocation .* (\S+) Mbytes") * 2**20 / self.atoms()

    def microseconds_per_atom_step(self, timer: str = "Loop") -> float:
        return 1e6 * self.seconds(timer) / (self.steps() * self.atoms())


@dataclass(frozen=True)
class Bench:
    folder: Path
    repeats: int
    kokkos: bool

    def run(self, case: Case) -> Log:
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "in.bench").write_text(case.script)
        host = ["--kokkos"] if self.kokkos else []
        command = [str(RUN), "--np", str(case.ranks), *host, "lmp"]
        if case.program:
            command = [case.program]
        done = subprocess.run(
            [*command, *case.switches, "-in", "in.bench", "-log", "none", "-nocite"],
            cwd=self.folder,
            env=os.environ | case.environment,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            raise RuntimeError(done.stdout[-2000:] + done.stderr)
        return Log(done.stdout)

    def release(self) -> dict[str, str]:
        """The environment that puts the last release in the place of this checkout."""
        source, build = self.folder / "release", self.folder / "release-build"
        if not source.exists():
            subprocess.run(["git", "clone", "--quiet", RUN.parent, source], check=True)
            subprocess.run(["git", "-C", source, "checkout", "--quiet", RELEASE], check=True)
        # Its own ./run would configure the shared LAMMPS anew.
        host = [
            f"-D{name}={os.environ[name]}" for name in ("LAMMPS_SOURCE_DIR", "LAMMPS_BUILD_DIR")
        ]
        for words in (["-S", source, "-B", build, "-G", "Ninja", *host], ["--build", build]):
            subprocess.run(["cmake", *map(str, words)], check=True, stdout=subprocess.DEVNULL)
        packages = os.environ["PYTHONPATH"].replace(f"{RUN.parent}/python", f"{source}/python")
        return {"LAMMPS_PLUGIN_PATH": str(build), "PYTHONPATH": packages}

    def hot(self, cells: int, skin: float = 2.0) -> str:
        """Commands that load BCC titanium at 1400 K. A large box repeats a smaller block."""
        block = max(n for n in range(4, 21) if cells % n == 0)
        name, copies = f"hot-{block}.data", cells // block
        if not (self.folder / name).exists():
            heat = f"{dynamics(0.07, 'lm')}run 200\nwrite_data {name} nocoeff\n"
            self.run(Case(crystal(block) + FORCES + heat))
        return (
            f"units metal\nread_data {name}\nreplicate {copies} {copies} {copies}\n"
            f"neighbor {skin} bin\n"
        )

    def take_turns(self, *cases: Case) -> list[list[float]]:
        """Each case's microseconds per atom and step, in each turn."""
        turns = [
            [self.run(case).microseconds_per_atom_step(case.timer) for case in cases]
            for _ in range(self.repeats)
        ]
        return [list(times) for times in zip(*turns, strict=True)]

    def show_speeds(self, what: str, peer: Case, cases: dict[str, Case]) -> None:
        """The peer's time, and each case's speed against it."""
        of_peer, *times = self.take_turns(peer, *cases.values())
        show(what, of_peer, "us/atom")
        for name, time in zip(cases, times, strict=True):
            show_ratio(f"  {name} against it", of_peer, time)

    def alternate(self, start: str, *runs: str) -> list[list[float]]:
        """The seconds of short runs that take many turns in one process, for small differences."""
        log = self.run(Case(start + "".join(runs) * MANY * self.repeats))
        seconds = [float(time) for time in re.findall(r"^Loop time of (\S+)", log, re.MULTILINE)]
        return [seconds[place :: len(runs)] for place in range(len(runs))]


def show(what: str, values: Sequence[float], unit: str, note: str = "") -> None:
    spread = f"({min(values):.3g}-{max(values):.3g})" if len(values) > 1 else ""
    if len(values) >= MANY:
        error_of_median = statistics.stdev(values) * math.sqrt(math.pi / 2 / len(values))
        spread += f" +-{error_of_median:.2g}"
    print(
        f"  {what:<58} {statistics.median(values):7.4g} {unit:<10} {spread:<22} {note}", flush=True
    )


def show_ratio(
    what: str, over: Sequence[float], under: Sequence[float], factor: float = 1.0
) -> None:
    """Ratios are taken within a turn, so a slow spell of the machine touches both sides."""
    ratios = [factor * a / b for a, b in zip(over, under, strict=True)]
    show(what, ratios, "x")
