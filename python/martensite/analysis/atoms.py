"""One frame, with what the computes say of its atoms."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, wraps
from hashlib import sha256
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from ..crystallography.variants import PARENT, UNDEFINED
from ..io.arrays import Array, Columns, Integers
from .body import Body

FRACTIONS = ("parent", "martensite", "other", "disordered")
Found = TypeVar("Found")


class MissingColumnsError(ValueError):
    def __init__(self, wanted: str, present: str = "") -> None:
        super().__init__(f"there is no column {wanted}" + (f", only {present}" * bool(present)))
        self.wanted = wanted


def column_of(columns: Mapping[str, Array], name: str) -> Array:
    if name not in columns:
        raise MissingColumnsError(name, ", ".join(columns))
    return columns[name]


def some_of(is_own: NDArray[np.bool_], most: int = 6000) -> Integers:
    """The places of some of these, always the same."""
    return np.random.default_rng(0).permutation(np.flatnonzero(is_own))[:most]


def shares_of(keys: Integers, count: int) -> Array:
    return np.asarray(np.bincount(keys, minlength=count) / max(len(keys), 1))


def fractions_to_publish(
    parent: NDArray[np.bool_], martensite: NDArray[np.bool_], disordered: NDArray[np.bool_]
) -> dict[str, float]:
    """Parent, martensite, other and disordered, which add up to 1."""
    kinds = np.select([parent, martensite, disordered], [0, 1, 3], 2)
    return dict(zip(FRACTIONS, shares_of(kinds, len(FRACTIONS)).tolist(), strict=True))


def formed_among(fractions: Mapping[str, object]) -> str:
    """Twins are no martensite, and have a fraction of their own."""
    return "twinned" if "twinned" in fractions else "martensite"


def label_fractions(labels: Integers, variants: int) -> Array:
    """The variants, parent, undefined."""
    shares = shares_of(labels.clip(UNDEFINED, variants + 1) + 1, variants + 2)
    return shares[[*range(2, variants + 2), PARENT + 1, UNDEFINED + 1]]


def once(work: Callable[..., Found]) -> Callable[..., Found]:
    """Remembers the answer in the first argument, for as long as that lasts."""

    @wraps(work)
    def remembered(owner: object, *others: object) -> Found:
        answers: dict[object, Found] = vars(owner).setdefault("_answers", {})
        if (key := (work.__qualname__, *others)) not in answers:
            answers[key] = work(owner, *others)
        return answers[key]

    return remembered


@dataclass(frozen=True)
class Output:
    """The per-atom columns of one compute, from 1. A dump may have only some."""

    compute: str = "ID"
    values: Mapping[int, NDArray[Any]] = field(default_factory=dict)

    @classmethod
    def of_rows(cls, compute: str, rows: Array) -> "Output":
        return cls(compute, dict(enumerate(rows.T, 1)))

    @classmethod
    def among(cls, columns: Mapping[str, Array], compute: str | None) -> "Output":
        found = ((re.fullmatch(r"c_(.+)\[(\d+)\]", name), columns[name]) for name in columns)
        values = {int(name[2]): own for name, own in found if name and name[1] == compute}
        return cls(compute or "ID", values)

    def named(self) -> Columns:
        return {f"c_{self.compute}[{k}]": values for k, values in self.values.items()}

    def __getitem__(self, column: int) -> Array:
        return column_of(self.named(), f"c_{self.compute}[{column}]")

    def whole(self, column: int) -> Integers:
        return np.rint(self[column]).astype(np.int64)

    def rows(self, first: int, last: int) -> Array:
        if not set(range(first, last + 1)) <= set(self.values):
            raise MissingColumnsError(f"c_{self.compute}[{first}*{last}]", ", ".join(self.named()))
        # column_stack takes several times as long.
        return np.array([self.values[k] for k in range(first, last + 1)]).T


@dataclass(frozen=True, eq=False)
class Atoms:
    columns: Mapping[str, Array] = field(repr=False)
    """By LAMMPS's names."""
    step: int
    positions: Array
    """From the corner of the box."""
    cell: Array
    """The edges of the box, as rows."""
    periodic: tuple[bool, ...] = (True, True, True)
    chosen: NDArray[np.bool_] | slice = field(default_factory=lambda: slice(None), repr=False)
    """The atoms that were analysed."""

    def __getitem__(self, name: str) -> Array:
        return column_of(self.columns, name)

    @property
    def outlined(self) -> Integers | None:
        """Each atom's grain, for the outlines in a cut."""
        return None

    @property
    def fractional_positions(self) -> Array:
        """Along the edges of the box, from 0 to 1."""
        scaled = self.positions @ np.linalg.inv(self.cell)
        np.subtract(scaled, np.floor(scaled), out=scaled, where=np.array(self.periodic))
        return np.asarray(scaled)

    def with_images(self, reach: float) -> tuple[Array, NDArray[np.int64]]:
        """The atoms in the box, and then their images this near to it. And the atom of each."""
        scaled, sources = self.fractional_positions, np.arange(len(self.positions))
        margins = reach * np.linalg.norm(np.linalg.inv(self.cell), axis=0)
        for axis in np.flatnonzero(self.periodic):
            most = int(margins[axis]) + 1
            shifts = (0, *range(-most, 0), *range(1, most + 1))
            near = [abs(scaled[:, axis] + shift - 0.5) <= 0.5 + margins[axis] for shift in shifts]
            parts = zip(near, shifts, strict=True)
            scaled = np.concatenate([scaled[own] + shift * np.eye(3)[axis] for own, shift in parts])
            sources = np.concatenate([sources[own] for own in near])
        return scaled @ self.cell, sources

    @cached_property
    def body(self) -> Body:
        if len(self.positions) == 0:
            if any(len(values) for values in self.columns.values()):
                raise MissingColumnsError("x y z")
            raise ValueError(f"the frame of step {self.step} has no atoms to draw")
        # The computes of one frame each have their own Atoms, and share its body.
        content = sha256(np.ascontiguousarray(self.positions).data).digest()
        place = content, self.cell.tobytes(), *self.periodic
        if (body := _bodies.get(place)) is None:
            body = _bodies[place] = Body.of(self.fractional_positions, self.cell, self.periodic)
        return body


_bodies: WeakValueDictionary[tuple[object, ...], Body] = WeakValueDictionary()
