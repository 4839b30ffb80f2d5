"""The phases and their point groups, one record for each."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product as all_tuples

import numpy as np

from ..io.arrays import Array
from .rotations import degrees_of, inverse, normalized, product, to_matrix

IDEAL_C_OVER_A = float(np.sqrt(8 / 3))
DISORDERED = 0
FAULTS = ("none", "twin boundary", "intrinsic fault", "extrinsic fault", "other fault")


# A point group is its rotations, as quaternions.
# One, two or four components have the same size, and the first of them is positive.
_SIGNS = [own for own in all_tuples((0, 1, -1), repeat=4) if own > (0,) * 4 and own.count(0) != 1]
_CUBIC = normalized(np.array(_SIGNS, float))
_ABOUT_C = np.array([(np.cos(half), 0, 0, np.sin(half)) for half in np.arange(6) * np.pi / 6])
_HEXAGONAL = np.concatenate([_ABOUT_C, product(_ABOUT_C, np.eye(4)[1])])


@dataclass(frozen=True, eq=False)
class Phase:
    name: str
    symmetries: Array = field(repr=False)
    """The rotations that leave it as it is."""
    space_group: int
    color: str
    number: int = 0
    """That of compute crystal/atom, if it tells this phase."""
    a_per_distance: float = 1.0
    """The lattice constant, over the distance between nearest neighbours."""

    @property
    def is_hexagonal(self) -> bool:
        return self.symmetries is _HEXAGONAL

    def poles(self, normal: Array) -> Array:
        """Its equivalents. A pole and its opposite are one."""
        family = np.unique((to_matrix(self.symmetries) @ normal).round(6) + 0, axis=0)
        family *= np.sign(family @ (1, 0.1, 0.01))[:, None]
        return np.asarray(np.unique(family + 0, axis=0))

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


FCC = Phase("FCC", _CUBIC, 225, "#009E73", 1, float(np.sqrt(2)))
HCP = Phase("HCP", _HEXAGONAL, 194, "#D55E00", 2)
BCC = Phase("BCC", _CUBIC, 229, "#0072B2", 3, float(np.sqrt(4 / 3)))
B2 = replace(BCC, name="B2", space_group=221)
OMEGA_PHASE = Phase("omega", _HEXAGONAL, 191, "#CC79A7")
ORTHORHOMBIC_PHASE = Phase("orthorhombic", np.eye(4), 63, "#0072B2")
MONOCLINIC_PHASE = Phase("B19prime", np.eye(4)[[0, 2]], 11, "#0072B2")
STRUCTURES = {structure.number: structure for structure in (FCC, HCP, BCC)}
"""Those that compute crystal/atom tells apart."""
PHASE_NAMES = ("disordered", *(structure.name for structure in STRUCTURES.values()))
KINDS_OF_CRYSTAL = (*PHASE_NAMES, OMEGA_PHASE.name, "polytype")
"""With those that the map takes for the nearest of its own."""


def misorientation(first: Array, first_phase: Phase, second: Array, second_phase: Phase) -> float:
    """The smallest angle between two crystals, in degrees."""
    a = product(normalized(first), first_phase.symmetries)
    b = product(normalized(second), second_phase.symmetries)
    return float(degrees_of(abs(a @ b.T).max()))
