"""Quenches titanium with this environment's LAMMPS, and reports the result."""

import os
import re
import shutil
import subprocess
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..analysis.request import Request
from ..io.own_files import record, require_free
from ..io.series import Series
from ..report.page import files_of_report
from ..report.write import report


def progress(lines: Iterable[str]) -> Iterator[str]:
    """Shortens the screen output of the examples to their fractions, warnings and errors."""
    names: list[str] = []
    failed = False
    for line in lines:
        words = line.split()
        failed = failed or line.startswith("ERROR")
        if failed or line.startswith("WARNING"):
            yield line.rstrip()
        elif "c_variant[8]" in words and "v_tau" in words:
            names = words
        elif names and len(words) == len(names) and re.fullmatch(r"\d+", words[0]):
            row = {name: float(word) for name, word in zip(names, words, strict=True)}
            shares = [f"{row[f'c_variant[{k}]']:4.0%}" for k in range(1, 9)]
            yield f"tau {row['v_tau']:6.1f}   variants {' '.join(shares[:6])}   parent {shares[6]}"


def examples_folder() -> Path:
    """pip puts them into the package. In a checkout or an archive they are beside its folder."""
    package = Path(__file__).resolve().parents[1]
    for folder in (package / "examples", package.parent.parent / "examples"):
        if (folder / "01-quench").is_dir():
            return folder
    raise ValueError("this package has only the plots. Run pip install . in the checkout's root")


def _program(name: str) -> str:
    """The environment's own, even if the environment is not active."""
    found = shutil.which(name, path=sysconfig.get_path("scripts")) or shutil.which(name)
    if found is None:
        raise ValueError(f"there is no {name}. Run pip install . in the checkout's root")
    return found


def _quench(folder: Path, ranks: int, switches: Sequence[str]) -> int:
    script = examples_folder() / "01-quench/in.quench"
    launcher = [_program("mpiexec"), "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, _program("lmp"), "-nocite", "-sf", "mixed", "-in", str(script), *switches]
    print("Quenching titanium from 1400 K to 700 K", flush=True)
    with subprocess.Popen(
        command,
        cwd=folder,
        env={"OMP_NUM_THREADS": "1", **os.environ},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        text=True,
        errors="replace",
    ) as lammps:
        for line in progress(lammps.stdout or ()):
            print(line, flush=True)
    return lammps.returncode


def demo(folder: Path, ranks: int, switches: Sequence[str]) -> None:
    folder, remedy = folder.resolve(), "give another folder"
    log, dump = folder / "log.lammps", folder / "quench.dump"
    require_free(folder, "report", files_of_report("png"), remedy)
    require_free(folder, "demo", names := (log.name, dump.name), remedy)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        status = _quench(folder, ranks, switches)
    finally:
        record(folder, "demo", names)
    if status != 0:
        raise ValueError(f"LAMMPS stopped. Its log is {log}")
    report(log, Series.of(dump), folder, Request())
