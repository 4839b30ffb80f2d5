"""Means over parts of a sample, whose scatter gives their errors."""

import numpy as np

from ..analysis.atoms import Atoms
from ..io.arrays import Array, Integers

FEWEST_ATOMS = 30


def octants(atoms: Atoms, own: Integers) -> Integers:
    points = atoms.positions[own]
    return np.asarray((points > np.median(points, axis=0)) @ (1, 2, 4))


def parts_by(keys: list[Integers]) -> list[Integers]:
    """The places of the atoms that have all keys alike."""
    groups = np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1].ravel()
    return np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])


def mean_and_error(values: list[Array], parts: list[Integers]) -> tuple[Array, Array]:
    weights = np.array(list(map(len, parts))) / sum(map(len, parts))
    mean = weights @ np.array(values)
    variance = weights**2 @ (np.array(values) - mean) ** 2 / max(1 - weights @ weights, 1e-9)
    return mean, np.sqrt(variance)
