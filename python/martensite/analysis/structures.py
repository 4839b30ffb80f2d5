"""The crystal structures that compute crystal/atom tells apart, one record for each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product as all_tuples

import numpy as np

from ..io.arrays import Array
from .quaternions import inverse, normalized, product

IDEAL_C_OVER_A = float(np.sqrt(8 / 3))
DISORDERED = 0
FAULTS = ("none", "twin boundary", "intrinsic fault", "extrinsic fault", "other fault")


@dataclass(frozen=True)
class Structure:
    number: int
    name: str
    color: str
    is_hexagonal: bool
    a_per_distance: float
    """The lattice constant, over the distance between nearest neighbours."""

    @cached_property
    def symmetries(self) -> Array:
        """The rotations that leave it as it is, as quaternions."""
        if self.is_hexagonal:
            cosines, sines = np.cos(angles := np.arange(6) * np.pi / 6), np.sin(angles)
            about_c, across = (
                (cosines, 0 * sines, 0 * sines, sines),
                (0 * sines, cosines, sines, 0 * sines),
            )
            return np.concatenate([np.transpose(about_c), np.transpose(across)])
        # One, two or four components have the same size, and the first of them is positive.
        signs = (own for own in all_tuples((0, 1, -1), repeat=4) if own > (0, 0, 0, 0))
        return normalized(np.array([own for own in signs if own.count(0) != 1], float))

    def nearest(self, quaternions: Array, targets: Array) -> Array:
        """The equivalent of each that is nearest to its target."""
        between = product(inverse(quaternions), targets)
        # In parts, or a million atoms would need a row for every symmetry at once.
        parts = np.array_split(between, len(between) // 50_000 + 1)
        best = np.concatenate([abs(part @ self.symmetries.T).argmax(axis=1) for part in parts])
        signs = np.where((between * self.symmetries[best]).sum(axis=1) < 0, -1, 1)
        return np.asarray(signs[:, None] * product(quaternions, self.symmetries[best]))

    def reduced(self, quaternions: Array) -> Array:
        """The equivalents that are nearest to the box's axes."""
        return self.nearest(quaternions, np.array([[1.0, 0, 0, 0]]))

    def _edges(self, c_over_a: float) -> Array:
        if not self.is_hexagonal:
            return np.eye(3)
        return np.array([[1, 0, 0], [-0.5, np.sqrt(0.75), 0], [0, 0, c_over_a]])

    def direction(self, indices: Sequence[float], c_over_a: float = IDEAL_C_OVER_A) -> Array:
        """A unit vector in the crystal's axes. HCP has four indices."""
        if self.is_hexagonal:
            indices = (indices[0] - indices[2], indices[1] - indices[2], indices[3])
        vector = np.array(indices) @ self._edges(c_over_a)
        return np.asarray(vector / np.linalg.norm(vector))

    def normal(self, indices: Sequence[float], c_over_a: float = IDEAL_C_OVER_A) -> Array:
        """The same, of a plane."""
        if self.is_hexagonal:
            indices = (indices[0], indices[1], indices[3])
        vector = np.linalg.solve(self._edges(c_over_a), indices)
        return np.asarray(vector / np.linalg.norm(vector))

    def standard_axes(self, axes: Array) -> Array:
        """The equivalents with x >= y >= z >= 0, or in HCP within 30 degrees of the plane y = 0."""
        if not self.is_hexagonal:
            return np.asarray(-np.sort(-abs(axes)))
        x, y, z = axes.T
        azimuth = abs((np.arctan2(y, x) + np.pi / 6) % (np.pi / 3) - np.pi / 6)
        radius = np.hypot(x, y)
        return np.column_stack([radius * np.cos(azimuth), radius * np.sin(azimuth), abs(z)])


FCC = Structure(1, "FCC", "#009E73", False, float(np.sqrt(2)))
HCP = Structure(2, "HCP", "#D55E00", True, 1.0)
BCC = Structure(3, "BCC", "#0072B2", False, float(np.sqrt(4 / 3)))
STRUCTURES = {structure.number: structure for structure in (FCC, HCP, BCC)}
PHASE_NAMES = ("disordered", *(structure.name for structure in STRUCTURES.values()))
