"""What the crystal is, with no parent assumed: structures, phases, crystallites and faults."""

from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..io.arrays import Array, Integers
from .configuration import Configuration
from .instance import LOCAL, Instance
from .quaternions import from_matrix, product, with_positive_w
from .read import Atoms
from .structures import PHASE_NAMES

CRYSTAL_WIDTHS = {"crystal": 7, "map": 7}
_TABLE_WIDTHS = {"crystallites": 10, "boundaries": 7}
_QUATERNION, _NORMAL = slice(3, 7), slice(3, 6)
# The columns that hold the ID of an atom.
_NAMES = {"map": [1], "crystallites": [0], "boundaries": [0, 1]}


@dataclass(frozen=True)
class Observation(Atoms):
    """One frame with the columns of compute crystal/atom and compute crystal/map."""

    arrays: dict[str, Array] = field(default_factory=dict, repr=False)
    """The output of those, and of compute crystal/crystallites and crystal/boundaries."""
    fractions: dict[str, float] = field(default_factory=dict)
    """Of the atoms that were analysed, by the name of the phase."""

    @property
    def structures(self) -> Integers:
        """What each atom fits by itself: 0 nothing, 1 FCC, 2 HCP, 3 BCC."""
        return self.arrays["crystal"][:, 0].astype(np.int64)

    @property
    def rmsd(self) -> Array:
        return self.arrays["crystal"][:, 1]

    @property
    def phases(self) -> Integers:
        """The crystal that each atom lies in: 0 disordered, 1 FCC, 2 HCP, 3 BCC."""
        return self.arrays["map"][:, 0].astype(np.int64)

    @property
    def crystallites(self) -> Integers:
        """The smallest ID in each atom's crystallite, or 0."""
        return self.arrays["map"][:, 1].astype(np.int64)

    @property
    def faults(self) -> Integers:
        """0 none, 1 coherent twin boundary, 2 intrinsic, 3 extrinsic, 4 another."""
        return self.arrays["map"][:, 2].astype(np.int64)

    @property
    def quaternions(self) -> Array:
        """The smoothed orientations as w x y z, from the crystal's axes to the caller's."""
        return self.arrays["map"][:, _QUATERNION]


def _evaluate(atoms: Configuration, rmsd: float) -> dict[str, Array]:
    """In the caller's axes, and with the caller's IDs."""
    widths = CRYSTAL_WIDTHS | _TABLE_WIDTHS
    arrays = {name: np.empty((0, width)) for name, width in widths.items()}
    if len(atoms.ids) == 0:
        return arrays
    placement = atoms.placed()
    with closing(Instance()) as instance:
        instance.create(atoms, placement)
        instance.held("x")[:] = placement.positions
        instance.held("id")[:] = np.arange(len(atoms.ids)) + 1
        instance.run(
            f"compute crystal all crystal/atom rmsd {float(rmsd)!r}",
            "compute map all crystal/map crystal",
            *(f"compute {name} all crystal/{name} map" for name in _TABLE_WIDTHS),
        )
        for name in CRYSTAL_WIDTHS:
            arrays[name] = np.array(instance.array(name)[: len(atoms.ids)])
        for name in _TABLE_WIDTHS:
            if (rows := instance.array(name, LOCAL)) is not None and len(rows):
                arrays[name] = np.array(rows).reshape(-1, widths[name])

    ids = np.concatenate([[0], atoms.ids])
    for name, columns in _NAMES.items():
        arrays[name][:, columns] = ids[arrays[name][:, columns].astype(int)]
    if not np.array_equal(placement.rotation, np.eye(3)):
        turn = from_matrix(placement.rotation)
        for rows in (arrays[name] for name in ("crystal", "map", "crystallites")):
            rows[:, _QUATERNION] = with_positive_w(product(turn, rows[:, _QUATERNION]))
        arrays["boundaries"][:, _NORMAL] = arrays["boundaries"][:, _NORMAL] @ placement.rotation.T
    return arrays


def observation_of(atoms: Configuration, step: int = 0, rmsd: float = 0.12) -> Observation:
    """Atoms that are not chosen are not even neighbours, and their rows are zero."""
    arrays = _evaluate(atoms.with_only(atoms.chosen), rmsd)
    counts = np.bincount(arrays["map"][:, 0].astype(int), minlength=len(PHASE_NAMES))
    fractions = dict(zip(PHASE_NAMES, (counts / max(counts.sum(), 1)).tolist(), strict=True))
    columns: dict[str, Any] = {"id": atoms.ids}
    for name, width in CRYSTAL_WIDTHS.items():
        if not atoms.chosen.all():
            rows, arrays[name] = arrays[name], np.zeros((len(atoms.ids), width))
            arrays[name][atoms.chosen] = rows
        columns |= {f"c_{name}[{k}]": values for k, values in enumerate(arrays[name].T, 1)}
    box = atoms.box
    return Observation(
        columns, "map", step, atoms.positions, box.cell, box.periodic, arrays, fractions
    )


def observe(atoms: Any, *, only: ArrayLike | None = None, rmsd: float = 0.12) -> Observation:
    """The structures, phases, crystallites and faults, in the order and the axes of `atoms`.

    `atoms` is ASE's Atoms, or a tuple (positions, cell, pbc) with the cell's vectors as rows.
    `only` is True for the atoms to analyse, and the others are ignored. `rmsd` is the limit for
    `structures`, and changes nothing else.
    """
    return observation_of(Configuration.in_memory(atoms, only, "atoms"), rmsd=rmsd)
