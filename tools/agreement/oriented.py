"""Judges compute martensite/variant and the rebuilt parents on real runs.

usage: oriented.py [--seeds N] [NAME...]
"""

import argparse
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from recovery import TITANIUM, atoms_of, crystal, quench, start
from scipy.spatial.transform import Rotation

import martensite as ms
from martensite.crystallography.phases import FCC
from martensite.crystallography.rotations import degrees_of

IRON = Path(__file__).resolve().parents[2] / "examples/15-iron/in.iron"


def burgers(seed: int) -> bool:
    """The two computes share no step."""
    computes = "compute a all bcc/hcp/variant\ncompute b all martensite/variant burgers\n"
    lmp = crystal(16, 3.324, TITANIUM + computes)
    quench(lmp, 700, seed, 2500)
    first, second = (lmp.numpy.extract_compute(name, 1, 2)[: lmp.get_natoms()] for name in "ab")
    both = (first[:, 0] > 0) & (second[:, 0] > 0)
    same = np.mean(first[both, 0] == second[both, 2])
    print(f"burgers, seed {seed}: both label {both.mean():.1%}, and agree on {same:.1%} of those")
    return bool(same >= 0.95)


def iron(seed: int) -> bool:
    """The last frame alone, turned at random, against the first."""
    sample = ms.build("fcc", 3.66, 62, 2, seed=seed, species=["Fe"])
    sample.write_data("iron.data")
    positions, cell, _ = atoms_of(start(f"variable seed index {seed}\ninclude {IRON}"))
    turn = Rotation.random(random_state=seed)
    found = ms.analyse((turn.apply(positions), turn.apply(cell), True), product="ks")
    parents = Rotation.from_quat(np.roll(sample.quaternions, -1, axis=1))
    true = np.roll((turn * parents).as_quat(), 1, axis=1)[sample.grains - 1]
    rebuilt = FCC.nearest(found.parent_quaternions[found.grains - 1], true)
    angles = degrees_of((rebuilt * true).sum(axis=1))
    medians = " and ".join(f"{np.median(angles[sample.grains == k]):.1f}" for k in (1, 2))
    print(
        f"iron, seed {seed}: {found.phase_fractions['martensite']:.0%} martensite, "
        f"{len(found.candidates)} grains of which {len(found.undetermined)} undetermined, "
        f"{np.mean(angles < 10):.1%} of the atoms within 10 degrees, medians {medians}"
    )
    return bool(np.mean(angles < 10) > 0.5)


def main() -> None:
    checks = {"burgers": burgers, "iron": iron}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(checks))
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        seeds = range(1, options.seeds + 1)
        holds = [checks[name](seed) for name in options.names or checks for seed in seeds]
    sys.exit(0 if all(holds) else 1)


main()
