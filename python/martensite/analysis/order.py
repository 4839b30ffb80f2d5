"""Tells an ordered compound from a random alloy."""

import numpy as np
from scipy.spatial import KDTree

from .atoms import once
from .request import Specimen

_SAMPLES = 3000


@once
def is_ordered_binary(specimen: Specimen) -> bool:
    """Whether two species have about half of the atoms each, and are each other's neighbours."""
    atoms = specimen.atoms
    if specimen.species is None or atoms.chosen.sum() < 16:
        return False
    species = specimen.species[atoms.chosen]
    if np.all(species == species[0]):
        return False
    positions = atoms.positions[atoms.chosen]
    apart = positions - positions[len(positions) // 2]
    some = np.argsort(np.einsum("ij,ij->i", apart, apart))[:_SAMPLES]
    species, positions = species[some], positions[some]
    shares = np.sort(np.unique(species, return_counts=True)[1]) / len(species)
    neighbors = KDTree(positions).query(positions, k=range(2, 7))[1]
    # A half of the five nearest are unlike in a random alloy, and over 0.7 in B19'.
    return bool(
        len(shares) > 1
        and shares[-2] > 0.35
        and np.mean(species[neighbors] != species[:, None]) > 0.64
    )
