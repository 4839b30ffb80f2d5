"""Sets the phases of compute bcc/hcp/microstructure beside those of compute ptm/atom.

usage: ptm.py [--quick] [NAME...]

Every atom is counted. One is plain if PTM gives it and its nearest neighbours one structure. The
runs are the examples and the inputs beside this file, with renewal on, and each is judged several
times on its way.
"""

import argparse
import itertools
import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from lammps import lammps
from numpy.typing import NDArray
from scipy.spatial import KDTree

import martensite as ms

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parents[1] / "examples"
# By PTM's structure: FCC, HCP, BCC.
PHASES, SHELLS = np.array([0, 4, 2, 1]), np.array([0, 12, 12, 8])
MOST_CONTRADICTED = 0.01
COMPUTES = (
    "compute variant all {style} orient auto renew 200\n"
    "compute judged all bcc/hcp/microstructure variant\n"
    "compute ptm all ptm/atom fcc-hcp-bcc 0.14\n"
)


@dataclass(frozen=True)
class Run:
    file: Path
    quick: dict[str, float] | None = None
    """The variables of its short form, if it has one."""
    variables: dict[str, float] = field(default_factory=dict)
    sample: Callable[[], ms.Sample] | None = None
    style: str = "bcc/hcp/variant"
    most_contradicted: float = MOST_CONTRADICTED


RUNS = {
    "quench": Run(EXAMPLES / "01-quench/in.quench", variables={"duration": 150}),
    "fixed-box": Run(EXAMPLES / "02-fixed-box/in.fixed-box", variables={"duration": 500}),
    "md": Run(EXAMPLES / "04-label-md/in.label-md", {"cells": 6, "steps": 800}),
    "select": Run(EXAMPLES / "05-select-by-stress/in.select"),
    "loading": Run(EXAMPLES / "06-loading/in.loading", variables={"strain": 0.16}),
    "polycrystal": Run(
        EXAMPLES / "10-polycrystal/in.polycrystal",
        variables={"steps": 2000},
        sample=partial(ms.build, "bcc", 3.324, 90, 4, species=["Ti"]),
    ),
    "niti-grains": Run(
        HERE / "in.niti-grains",
        sample=partial(ms.build, "b2", 3.0, 70, 3, species=["Ni", "Ti"]),
        style="b2/b19prime/variant",
        # PTM has no template of B19', and calls it BCC where its shuffle is small.
        most_contradicted=0.1,
    ),
    "cycle": Run(EXAMPLES / "11-thermal-cycle/in.cycle", {"cells": 8, "steps": 400}),
    "stretched": Run(HERE / "in.stretched", {"cells": 10, "steps": 1000}),
    "vacancies": Run(HERE / "in.vacancies", {"cells": 10, "steps": 800}),
    "wire": Run(HERE / "in.wire", {"cells": 8, "steps": 1000}),
}


def plain_atoms(lmp: lammps, structures: NDArray[np.int_]) -> NDArray[np.bool_]:
    low, high, xy, yz, xz, periodic, _ = lmp.extract_box()
    cell = np.diag(np.subtract(high, low)) + np.array([[0, 0, 0], [xy, 0, 0], [xz, yz, 0]])
    positions = lmp.numpy.extract_atom("x")[: len(structures)]
    shifts = (
        np.array(list(itertools.product(*((-1, 0, 1) if p else (0,) for p in periodic)))) @ cell
    )
    tree = KDTree((shifts[:, None] + positions).reshape(-1, 3), balanced_tree=False)
    around = structures[tree.query(positions, k=range(2, 14))[1] % len(structures)]
    agrees = (around == structures[:, None]) | (np.arange(12) >= SHELLS[structures, None])
    return np.asarray((structures > 0) & agrees.all(axis=1))


def count(lmp: lammps) -> NDArray[np.int_]:
    """The plain atoms, those that get another phase, and those that get none. The same three of all
    that PTM matches. Those that it does not match, and those of them that get a phase."""
    lmp.command("run 0 post no")
    atoms = lmp.extract_setting("nlocal")
    structures, phases = (
        lmp.numpy.extract_compute(name, 1, 2)[:atoms, 0].astype(int) for name in ("ptm", "judged")
    )
    plain = plain_atoms(lmp, structures)
    is_other, matched = phases == 0, structures > 0
    is_wrong = ~is_other & (phases != PHASES[structures])
    sets = [own & kind for own in (plain, matched) for kind in (own, is_wrong, is_other)]
    return np.asarray(np.sum([*sets, ~matched, ~matched & ~is_other], axis=1))


def follow(run: Run, variables: dict[str, float]) -> NDArray[np.int_]:
    """The counts at four moments of each of its runs."""
    script = run.file.read_text()
    if run.sample:
        run.sample().write_data("polycrystal.data")
    if "compute variant" not in script:
        script = script.replace("timestep 0.005", "timestep 0.005\ncompute variant")
    computes = COMPUTES.format(style=run.style)
    script = re.sub("^compute variant.*\n", computes, script, flags=re.MULTILINE)
    script = re.sub("^fix done .*\n", "", script, flags=re.MULTILINE)
    words = [str(word) for pair in variables.items() for word in ("-var", *pair)]
    lmp = lammps(cmdargs=["-sf", "mixed", "-screen", "none", "-log", "none", "-nocite", *words])
    counts = []
    *parts, _ = re.split("^run (.*)", script, flags=re.MULTILINE)
    for commands, length in zip(parts[::2], parts[1::2], strict=True):
        lmp.commands_string(f"{commands}\nvariable length equal {length}")
        start, steps = lmp.extract_global("ntimestep"), int(lmp.extract_variable("length"))
        for _ in range(4):
            lmp.command(f"run {steps // 4} start {start} stop {start + steps} post no")
            if lmp.has_id("compute", "judged"):
                counts.append(count(lmp))
    lmp.close()
    return np.array(counts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="the short forms, in small boxes")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(RUNS))
    options = parser.parse_args()
    print(
        "run            plain atoms   another phase   at worst    other"
        "   all matched   another phase     none   unmatched   given a phase"
    )
    shares = []
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in options.names or RUNS:
            variables = RUNS[name].quick if options.quick else RUNS[name].variables
            if variables is None:
                continue
            counts = follow(RUNS[name], variables)
            plain, wrong, other, matched, differ, none, unmatched, given = counts.sum(axis=0)
            # Among a few dozen plain atoms, one is over the limit.
            worst = (counts[:, 1] / counts[:, 0].clip(500)).max()
            print(
                f"{name:14} {plain:11d} {wrong / plain:15.2%} {worst:10.2%} {other / plain:8.2%}"
                f" {matched:13d} {differ / matched:15.1%} {none / matched:8.1%}"
                f" {unmatched:11d} {given / max(unmatched, 1):15.1%}",
                flush=True,
            )
            shares.append(wrong / plain / RUNS[name].most_contradicted)
    sys.exit(0 if max(shares) < 1 else 1)


main()
