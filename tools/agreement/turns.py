"""Labels twinned B19' from its last frame alone, in random orientations and orders of the atoms.

usage: turns.py [--turns N] [--seeds N]

The judge is the compute in the run, which has the true parent. Boxes are cut along several axes.
"""

import argparse
import sys

import numpy as np
from lammps import lammps
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

import martensite as ms

Array = NDArray[np.float64]
# The axes of the box, and its edges in their shortest lattice vectors.
BOXES = {
    "<100>": (((1, 0, 0), (0, 1, 0), (0, 0, 1)), (6, 6, 6)),
    "<110>": (((1, 1, 0), (-1, 1, 0), (0, 0, 1)), (6, 6, 8)),
    "<111>": (((1, 1, 1), (1, -1, 0), (1, 1, -2)), (4, 4, 3)),
    "<120>": (((1, 2, 0), (-2, 1, 0), (0, 0, 1)), (4, 4, 6)),
}
LEAST_RIGHT = 0.97


def cooled(box: str, seed: int) -> tuple[Array, Array, NDArray[np.int_]]:
    """The positions, the cell and the true labels."""
    axes, counts = BOXES[box]
    orient = " ".join(f"orient {x} {u} {v} {w}" for x, (u, v, w) in zip("xyz", axes, strict=True))
    edges = " ".join(f"0 {edge}" for edge in 3.0 * np.linalg.norm(axes, axis=1) * counts)
    lmp = lammps(cmdargs=["-sf", "mixed", "-screen", "none", "-log", "none", "-nocite"])
    lmp.commands_string(
        f"units metal\nlattice bcc 3.0 origin 0.01 0.02 0.03 {orient}\n"
        f"region box prism {edges} 0 0 0 units box\ncreate_box 2 box\n"
        "create_atoms 1 box basis 2 2\npair_style meam\n"
        "pair_coeff * * NiTi_Ko2015.library Ni Ti NiTi_Ko2015.meam Ni Ti\ntimestep 0.004\n"
        f"compute v all b2/b19prime/variant {orient}\nvelocity all create 100 {seed}\n"
        "fix move all npt temp 100 100 0.4 tri 0 0 2\nrun 2500"
    )
    low, high, xy, yz, xz, *_ = lmp.extract_box()
    count = lmp.get_natoms()
    cell = np.diag(np.subtract(high, low)) + np.array([[0, 0, 0], [xy, 0, 0], [xz, yz, 0]])
    labels = lmp.numpy.extract_compute("v", 1, 2)[:count, 0].astype(int)
    positions = lmp.numpy.extract_atom("x")[:count] - low
    lmp.close()
    return positions, cell, labels


def renumberings() -> NDArray[np.int_]:
    """What each rotation of the cube makes of the labels -1 to 12."""
    frames = np.array([ms.B19PRIME.frame(k) for k in ms.B19PRIME.variants])
    shears = np.einsum("ki,kj->kij", frames[:, 0], frames[:, 2])
    turns = Rotation.create_group("O").as_matrix()
    images = np.einsum("sia,kab,sjb,lij->skl", turns, shears, turns, shears).argmax(axis=2) + 1
    return np.column_stack([np.full(24, -1), np.zeros(24, int), images])


def share_right(positions: Array, cell: Array, true: NDArray[np.int_], seed: int) -> float:
    random = np.random.default_rng(seed)
    turn, order = Rotation.random(random_state=random), random.permutation(len(true))
    found = ms.analyse((turn.apply(positions[order]), turn.apply(cell), True), product="b19prime")
    same = renumberings()[:, found.labels + 1] == true[order]
    return 0.0 if len(found.undetermined) else float(same.mean(axis=1).max())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--turns", type=int, default=100)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    print("box    seed   variants   right     at worst")
    holds = True
    for box in BOXES:
        for seed in range(1, options.seeds + 1):
            positions, cell, true = cooled(box, seed)
            variants = np.sum(np.bincount(true + 1)[2:] > 0.05 * len(true))
            try:
                shares = [share_right(positions, cell, true, k) for k in range(options.turns)]
            except ValueError as error:
                print(f"{box} {seed:5} {variants:10}   refused: {error}")
                holds = False
                continue
            right = sum(share >= LEAST_RIGHT for share in shares)
            print(f"{box} {seed:5} {variants:10} {right:5}/{len(shares)} {min(shares):10.1%}")
            holds &= right == len(shares)
    sys.exit(0 if holds else 1)


main()
