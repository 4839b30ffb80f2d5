"""Runs LAMMPS and the style tests, each with a log of its own, until a deadline."""

from __future__ import annotations

import json
import os
import re
import subprocess
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1]


class RunError(Exception):
    pass


class OutOfTimeError(RunError):
    pass


@dataclass(frozen=True)
class Setup:
    lmp: list[str]
    switches: list[str]  # from -k on
    environment: dict[str, str] = field(default_factory=dict)
    style_tests: list[str] = field(default_factory=list)
    left_out: str = ""  # the style tests that this LAMMPS cannot pass
    note: str = ""

    @property
    def has_gpu(self) -> bool:
        return "g" in self.switches or "gpus" in self.switches


def packed_setup() -> Setup | None:
    """That of the archive which this file is in, if any."""
    top = EXAMPLES.parent
    if not (top / "archive.json").exists():
        return None
    contents = json.loads((top / "archive.json").read_text())
    # The archive has every library but the driver's, and so it brings its own loader.
    libraries = ":".join(filter(None, [str(top / "lib"), os.environ.get("LD_LIBRARY_PATH")]))
    loader = [str(top / "lib" / contents["loader"]), "--library-path", libraries]
    environment = {
        "LAMMPS_PLUGIN_PATH": str(top),
        "LAMMPS_POTENTIALS": str(top / "potentials"),
        "MARTENSITE_TEST_FILES": str(top),
        **{name: str(top / folder) for name, folder in contents["folders"].items()},
        **contents["environment"],
    }
    tests = top / "bin/style_tests"
    return Setup(
        [*loader, str(top / "bin/lmp")],
        contents["switches"],
        environment,
        [*loader, str(tests)] if tests.exists() else [],
        contents["left_out"],
        contents["note"],
    )


@dataclass(frozen=True)
class Lammps:
    setup: Setup
    under: list[str]
    folder: Path
    deadline: float

    def for_at_most(self, seconds: float) -> Lammps:
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def log_of(self, name: str) -> Path:
        return self.folder / (re.sub(r"\W+", "-", name).strip("-") + ".log")

    def call(self, name: str, words: list[str]) -> str:
        """Returns what the program printed."""
        log = self.log_of(name)
        paths = {
            variable: ":".join(os.path.realpath(path) for path in os.environ[variable].split(":"))
            for variable in ("LAMMPS_PLUGIN_PATH", "LAMMPS_POTENTIALS")
            if variable in os.environ
        }
        with log.open("w") as output:
            if time.monotonic() >= self.deadline:
                raise OutOfTimeError("no time was left: raise --minutes")
            try:
                status = subprocess.run(
                    words,
                    cwd=self.folder,
                    env={**os.environ, **paths, **self.setup.environment},
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=subprocess.STDOUT,
                    timeout=self.deadline - time.monotonic(),
                    check=False,
                ).returncode
            except subprocess.TimeoutExpired:
                raise OutOfTimeError("it ran out of time: raise --minutes") from None
            except OSError as error:
                raise RunError(str(error)) from None
        text = log.read_text(errors="replace")
        if status != 0:
            lines = text.strip().splitlines() or [""]
            causes = (line for line in lines if re.search(r"ERROR|FAILED|what\(\)", line))
            raise RunError(f"{next(causes, lines[-1])[:160]} (status {status}; see {log.name})")
        return text

    def run(self, name: str, script: str, *switches: str, kokkos: bool = True) -> str:
        """`switches` follow those of the setup, so they overrule them."""
        source = self.log_of(name).with_suffix(".lmp")
        source.write_text(script)
        words = self.setup.lmp
        if kokkos:
            words = [*self.under, *words, *self.setup.switches, "-sf", "kk"]
        return self.call(name, [*words, *switches, "-in", source.name, "-log", "none", "-nocite"])
