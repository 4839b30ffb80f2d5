"""The per-atom rows of the computes, in the caller's order and axes."""

from dataclasses import dataclass, field

import numpy as np

from ..crystallography.rotations import from_matrix, product, with_positive_w
from ..crystallography.variants import ALPHA, HCP, UNDEFINED, Product
from ..io.arrays import Array, Integers

WIDTHS = {"variant": 21, "micro": 17}

_LABEL, _GRADIENT, _C_AXIS = 0, slice(9, 18), slice(18, 21)
_PHASE, _VARIANT, _DOMAIN, _GRAIN, _QUATERNION, _TURN = 0, 1, 3, 11, slice(12, 16), 16
_WITH_UNITS = {"variant": 1, "micro": 5}


@dataclass(frozen=True)
class Rows:
    """Its arrays are LAMMPS's own, and last until the next frame. Any thread may read them."""

    places: Integers
    """Each atom's row in LAMMPS, or -1."""
    arrays: dict[str, Array] = field(default_factory=dict)
    ids: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    """The caller's, for LAMMPS's IDs from 1."""
    to_cubic: Array = field(default_factory=lambda: np.empty((0, 3, 3)))
    """Of each grain, from LAMMPS's axes in the reference."""
    then: Array = field(default_factory=lambda: np.eye(3))
    """From LAMMPS's axes to the caller's, in the reference."""
    now: Array = field(default_factory=lambda: np.eye(3))
    product: Product = HCP

    def __call__(self, compute: str, part: slice = slice(None)) -> Array:
        places = self.places[part]
        unknown = places < 0
        rows: Array = (
            np.zeros((len(places), WIDTHS[compute]))
            if unknown.all()
            else self.arrays[compute][places]
        )
        rows[unknown] = 0
        is_turned = not np.array_equal([self.then, self.now], [np.eye(3)] * 2)
        if compute == "variant":
            rows[unknown, _LABEL] = UNDEFINED
            if is_turned:
                rows[:, _GRADIENT] = rows[:, _GRADIENT] @ np.kron(self.now, self.then).T
                rows[:, _C_AXIS] = rows[:, _C_AXIS] @ self.now.T
            return rows

        named = rows[:, _DOMAIN] > 0
        rows[named, _DOMAIN] = self.ids[rows[named, _DOMAIN].astype(int) - 1]
        if is_turned and (oriented := rows[:, _QUATERNION].any(axis=1)).any():
            rows[oriented] = self._turned(rows[oriented])
        return rows

    def rounded(self, compute: str, part: slice) -> Array:
        """For shorter text. All columns but one are pure numbers, and keep 6 decimals."""
        rows = self(compute, part)
        rounded = np.round(rows, 6)
        rounded[:, _WITH_UNITS[compute]] = rows[:, _WITH_UNITS[compute]]
        return rounded

    def column(self, compute: str, column: int, unknown: float) -> Array:
        """One that no turn changes, from 1."""
        values = np.full(len(self.places), float(unknown))
        if (known := self.places >= 0).any():
            values[known] = self.arrays[compute][self.places[known], column - 1]
        return values

    def _turned(self, rows: Array) -> Array:
        crystals = with_positive_w(product(from_matrix(self.now), rows[:, _QUATERNION]))
        rows[:, _QUATERNION] = crystals
        alpha = rows[:, _PHASE] == ALPHA
        if alpha.any():
            # The turn is against the reference, which LAMMPS saw turned by another angle.
            frames = np.array([self.product.frame(k) for k in self.product.variants])
            normals = np.array([self.product.axes(k)[2] for k in self.product.variants])
            own = rows[alpha, _VARIANT].astype(int) - 1
            grains = rows[alpha, _GRAIN].astype(int) - 1
            parents = from_matrix(self.to_cubic @ self.then.T)[grains]
            in_parent = product(parents, crystals[alpha])
            from_parent = with_positive_w(product(in_parent, from_matrix(frames)[own]))
            about_c = (from_parent[:, 1:] * normals[own]).sum(axis=1)
            rows[alpha, _TURN] = np.degrees(2 * np.arctan2(about_c, from_parent[:, 0]))
        return rows
