"""The nearest neighbours of some of a frame's atoms, across periodic faces too."""

import numpy as np
from scipy.spatial import KDTree

from ..io.arrays import Array, Integers
from .atoms import Atoms

_RAYS, _FACES = 200, 18


class Neighbors:
    """Only atoms that were analysed are neighbours."""

    def __init__(self, atoms: Atoms, distance: float) -> None:
        """`distance` is about that between nearest neighbours."""
        points, sources = atoms.with_images(2 * distance)
        is_chosen = np.zeros(len(atoms.positions), bool)
        is_chosen[atoms.chosen] = True
        self.home, kept = points[: len(is_chosen)], is_chosen[sources]
        self.points, self.sources = (
            (points, sources) if kept.all() else (points[kept], sources[kept])
        )
        self._tree = KDTree(self.points, leafsize=64, balanced_tree=False, compact_nodes=False)

    def of(self, own: Integers, count: int) -> tuple[Integers, Array]:
        """For each of these atoms, its neighbours and the bonds to them, the nearest first."""
        found = self._tree.query(self.home[own], k=range(2, count + 2))[1]
        found = found.clip(max=len(self.points) - 1)
        return self.sources[found], self.points[found] - self.home[own, None]

    def volumes(self, own: Integers) -> Array:
        """Of their Voronoi cells, from the distances to the faces along evenly spread rays."""
        heights = 1 - (2 * np.arange(_RAYS) + 1) / _RAYS
        around = np.sqrt(1 - heights**2) * np.exp(1j * np.pi * (3 - 5**0.5) * np.arange(_RAYS))
        bonds = self.of(own, _FACES)[1]
        poles = 2 * bonds / (bonds**2).sum(axis=2, keepdims=True).clip(1e-12)
        nearness = (poles @ np.array([around.real, around.imag, heights])).max(axis=1)
        return np.asarray(4 / 3 * np.pi * np.mean(nearness.clip(1e-9) ** -3.0, axis=1))
