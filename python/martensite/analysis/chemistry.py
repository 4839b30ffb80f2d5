"""What the species of the atoms show: interstitials, ordered compounds, and distinct phases."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from ..io.arrays import Array

Species = NDArray[Any]
B2_LIKE = 0.26
"""With a larger ordered_share() a compound is B2 or L1_0, and with a smaller one L1_2."""
EQUIATOMIC = 5 / 12
"""With a larger one it is nearer to 1:1 than to 1:2."""
_SAMPLES = 3000
# The two shortest bonds of an atom in a hole are 0.6 to 0.8 of the host's, and a solute's about 1.
_IN_A_HOLE = 0.85
# Like neighbours, over their number in a random alloy. That is 0 in B2, and 0.6 in B19'.
_ORDERED = 0.72
# As a share of the atoms. Martensite has its parent's, but forms first where an alloy suits it.
_SAME_COMPOSITION = 0.1


def interstitials_among(positions: Array, species: Species | None) -> list[Any]:
    """The species, other than the commonest, that sit in the holes between the others."""
    if species is None or len(species) < 16 or np.all(species == species[0]):
        return []
    kinds, counts = np.unique(species, return_counts=True)
    tree = KDTree(positions, balanced_tree=False, compact_nodes=False)

    def around(kind: Any) -> tuple[float, float]:
        """Its bond, and the share of its neighbours that are like it, as in an indenter."""
        own = positions[species == kind]
        distances, near = tree.query(own[:: len(own) // 200 + 1], k=(2, 3))
        return float(np.median(distances.mean(axis=1))), float(np.mean(species[near] == kind))

    host, found = around(kinds[counts.argmax()])[0], {own: around(own) for own in kinds.tolist()}
    return [own for own, (bond, like) in found.items() if bond < _IN_A_HOLE * host and like < 0.5]


def ordered_share(positions: Array, species: Species | None) -> float:
    """That of the second commonest species if its atoms avoid each other, and otherwise 0."""
    if species is None or len(species) < 16 or np.all(species == species[0]):
        return 0.0
    kinds, counts = np.unique(species, return_counts=True)
    second = np.argsort(counts, kind="stable")[-2]
    apart = positions - positions[np.argmax(species == kinds[second])]
    some = np.argsort(np.einsum("ij,ij->i", apart, apart))[:_SAMPLES]
    is_own, positions = species[some] == kinds[second], positions[some]
    neighbors = KDTree(positions).query(positions[is_own], k=range(2, 7))[1]
    is_ordered = is_own[neighbors].mean() < _ORDERED * is_own.mean()
    return float(counts[second] / len(species) * is_ordered)


def differ_in_composition(
    species: Species | None, first: NDArray[np.bool_], second: NDArray[np.bool_]
) -> bool:
    """Of two sets of atoms. Three standard errors are allowed for chance."""
    if species is None:
        return False
    kinds = np.unique(species, return_inverse=True)[1]
    one, other = (np.bincount(kinds, own) / own.sum() for own in (first, second))
    error = 0.5 * np.sqrt(1 / first.sum() + 1 / second.sum())
    return bool(abs(one - other).max() > _SAME_COMPOSITION + 3 * error)
