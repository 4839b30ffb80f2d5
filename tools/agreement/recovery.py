"""Sets the analysis of a last frame alone beside that with its true parent.

usage: recovery.py [NAME...]
"""

import argparse
import itertools
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from lammps import lammps
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

import martensite as ms

Array = NDArray[np.float64]
Atoms = tuple[Array, Array, bool]
Sample = tuple[str, float, Atoms, Atoms]
"""Its name, the least share that must agree, its parent and its last frame."""

POLYCRYSTAL = Path(__file__).resolve().parents[2] / "examples/10-polycrystal"
TITANIUM = "mass 1 47.867\npair_style meam/spline\npair_coeff * * Ti.meam.spline Ti\n"
ZIRCONIUM = "pair_style eam/fs\npair_coeff * * Zr_mm.eam.fs Zr\n"


def start(script: str) -> lammps:
    lmp = lammps(cmdargs=["-sf", "mixed", "-screen", "none", "-log", "none", "-nocite"])
    lmp.commands_string(script)
    return lmp


def crystal(cells: int, lattice_constant: float, forces: str) -> lammps:
    return start(
        f"units metal\nlattice bcc {lattice_constant}\nregion box block {f'0 {cells} ' * 3}\n"
        f"create_box 1 box\ncreate_atoms 1 box\n{forces}timestep 0.005\n"
    )


def atoms_of(lmp: lammps) -> Atoms:
    low, high = lmp.extract_box()[:2]
    count = lmp.extract_setting("nlocal")
    order = np.argsort(lmp.numpy.extract_atom("id")[:count])
    return lmp.numpy.extract_atom("x")[order] - low, np.diag(np.subtract(high, low)), True


def quench(lmp: lammps, kelvin: float, seed: int, steps: int) -> None:
    lmp.commands_string(
        f"velocity all create {2 * kelvin} {seed}\n"
        f"fix move all nvt temp {kelvin} {kelvin} 0.2\nrun {steps}"
    )


def triplet(cells: int, seeds: range) -> Iterator[Sample]:
    for seed in seeds:
        lmp = crystal(cells, 3.324, TITANIUM)
        parent = atoms_of(lmp)
        quench(lmp, 700, seed, 3000)
        yield f"{cells}^3 cells, seed {seed}", 0.97, parent, atoms_of(lmp)


def half_transformed() -> Iterator[Sample]:
    lmp = crystal(20, 3.324, TITANIUM + "compute v all bcc/hcp/variant\n")
    parent = atoms_of(lmp)
    quench(lmp, 700, 1, 0)
    while lmp.numpy.extract_compute("v", 0, 1)[:6].sum() < 0.35:
        lmp.command("run 20")
    yield "half transformed", 0.95, parent, atoms_of(lmp)


def strained() -> Iterator[Sample]:
    lmp = crystal(16, 3.324, TITANIUM)
    parent = atoms_of(lmp)
    quench(lmp, 700, 9, 3000)
    lmp.commands_string(
        "unfix move\nfix move all npt temp 700 700 0.2 y 0 0 2 z 0 0 2\n"
        "fix pull all deform 1 x scale 1.12\nrun 2400"
    )
    yield "strained by 12%", 0.9, parent, atoms_of(lmp)


def zirconium() -> Iterator[Sample]:
    lmp = crystal(16, 3.6, ZIRCONIUM + "delete_atoms random fraction 0.005 yes all NULL 5\n")
    parent = atoms_of(lmp)
    quench(lmp, 600, 3, 3000)
    random = np.random.default_rng(4)
    turn = Rotation.from_quat(random.normal(size=4)).as_matrix()
    order = random.permutation(len(parent[0]))
    before, after = ((x[order] @ turn, cell @ turn, True) for x, cell, _ in (parent, atoms_of(lmp)))
    yield "zirconium", 0.9, before, after


def polycrystal(length: float, grains: int, seeds: range, least: float) -> Iterator[Sample]:
    hot, cold = (POLYCRYSTAL / "in.polycrystal").read_text().split("reset_timestep 0")
    for seed in seeds:
        ms.build("bcc", 3.324, length, grains, seed=seed, overlap=0.7).write_data(
            "polycrystal.data"
        )
        lmp = start(hot)
        parent = atoms_of(lmp)
        lmp.commands_string(cold)
        yield f"{grains} in {length} A, seed {seed}", least, parent, atoms_of(lmp)


SAMPLES: dict[str, Callable[[], Iterator[Sample]]] = {
    "small": partial(triplet, 12, range(1, 4)),
    "medium": partial(triplet, 24, range(1, 3)),
    "large": partial(triplet, 36, range(1, 2)),
    "half": half_transformed,
    "strained": strained,
    "zirconium": zirconium,
    "polycrystal": partial(polycrystal, 124, 6, range(1, 2), 0.95),
    "small-grains": partial(polycrystal, 80, 4, range(1, 4), 0.8),
}


def renumberings() -> NDArray[np.int_]:
    """What each symmetry of the cube makes of the six variants, counted from 0."""
    normals = np.array([ms.HCP.axes(variant)[2] for variant in ms.VARIANTS])
    return np.array(
        [
            abs((normals[:, order] * signs) @ normals.T).argmax(axis=1)
            for order in itertools.permutations(range(3))
            for signs in itertools.product((1, -1), repeat=3)
        ]
    )


def agreement(true: ms.Analysis, alone: ms.Analysis) -> float:
    """Each true grain is matched to one recovered grain, in one set of axes."""
    same = 0
    for grain in range(1, true.grains.max() + 1):
        both = (true.grains == grain) & (true.labels > 0) & (alone.labels > 0)
        counts = np.zeros((alone.grains.max() + 1, 6, 6), int)
        np.add.at(counts, (alone.grains[both], true.labels[both] - 1, alone.labels[both] - 1), 1)
        same += counts[:, range(6), renumberings()].sum(axis=2).max()
    return float(same / (true.labels > 0).sum())


def judged(sample: Sample) -> tuple[float, bool]:
    """Prints its row. Returns the share that agrees, and whether the row holds."""
    name, least, parent, last = sample
    true, alone = ms.analyse(last, parent), ms.analyse(last)
    share = agreement(true, alone)
    before, after = (np.bincount(own.kinds, own.areas, 6) for own in (true, alone))
    between, total = after[1:3].sum() / before[1:3].sum(), after.sum() / before.sum()
    gap = alone.phase_fractions["martensite"] - true.phase_fractions["martensite"]
    print(
        f"{name:22} {share:11.1%} {between - 1:+23.1%} {total - 1:+19.1%} {100 * gap:+8.1f}",
        flush=True,
    )
    return share, share >= least and abs(between - 1) < 0.1 and abs(gap) < 0.03


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(SAMPLES))
    names = parser.parse_args().names or SAMPLES
    print("sample                same variant   area between variants   of all boundaries   points")
    holds = True
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        for kind in names:
            shares, verdicts = zip(*map(judged, SAMPLES[kind]()), strict=True)
            holds &= all(verdicts)
            if len(shares) > 1:
                print(f"{'  the worst':22} {min(shares):11.1%}")
    sys.exit(0 if holds else 1)


if __name__ == "__main__":
    main()
