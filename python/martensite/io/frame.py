"""One configuration of any file, whose atoms are parsed only on request."""

import warnings
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from .arrays import Columns
from .box import Box, bounds_text

Rename = Mapping[str, str] | None
"""From the names of columns in a file to LAMMPS's own."""


def unique_keys(names: list[str]) -> list[str]:
    """A second column q has the key "q 2". No name has a blank."""
    seen: Counter[str] = Counter()
    keys = []
    for name in names:
        seen[name] += 1
        keys.append(name if seen[name] == 1 else f"{name} {seen[name]}")
    return keys


def warn_of_cut(file: object, which: str) -> None:
    warnings.warn(f"{file}: {which} is cut short, and is left out", stacklevel=2)


class AtomColumns(Protocol):
    def read(self, places: list[int], as_text: bool) -> list[Any]:
        """The columns at these places, in the file's order. As text, they may be Arrow's."""

    def first(self) -> list[Any]:
        """All columns, of at least the first atoms."""


@dataclass(frozen=True)
class Parsed:
    columns: list[Any]

    def read(self, places: list[int], as_text: bool) -> list[Any]:
        return [self.columns[k] for k in places]

    def first(self) -> list[Any]:
        return self.columns


@dataclass(frozen=True)
class Frame:
    source: str
    step: int
    count: int
    box: Box
    names: list[str]
    atoms: AtomColumns
    again: Callable[[], "Frame"]
    """Reads the frame anew, so that it need not be kept."""
    head: str = ""
    """What a dump has before ITEM: ATOMS, with its units and time."""
    offset: int | None = None
    """Of its step in a text dump."""
    number: int | None = None
    """Its place in a series, if that was read from its start."""

    def __str__(self) -> str:
        return f"{self.source}, step {self.step},"

    @property
    def keys(self) -> list[str]:
        return unique_keys(self.names)

    def is_copy_of(self, other: "Frame") -> bool:
        """The step cannot tell, since it may occur twice."""
        if self.offset is None:
            return self.number is not None and self.number == other.number
        return (self.source, self.offset) == (other.source, other.offset)

    def renamed(self, rename: Rename) -> "Frame":
        return replace(self, names=[(rename or {}).get(name, name) for name in self.names])

    def numbered(self) -> "Frame":
        """With the IDs 1, 2 and so on, in the file's order."""
        columns = [np.arange(self.count) + 1, *self.parse().values()]
        again = self.again
        names = ["id", *self.names]
        return replace(self, names=names, atoms=Parsed(columns), again=lambda: again().numbered())

    def parse(self, only: Collection[str] | None = None) -> Columns:
        """All columns, or those of these that it has. In the order of the IDs if it has them."""
        keys = self.keys
        places = [k for k, key in enumerate(keys) if only is None or key in (*only, "id")]
        values = self.atoms.read(places, False) if places else []
        columns = {keys[k]: np.asarray(values.pop(0)) for k in places}
        if "id" in columns and np.any(columns["id"][1:] < columns["id"][:-1]):
            order = np.argsort(columns["id"])
            for name in columns:
                columns[name] = columns[name][order]
        return columns

    def parsed(self) -> "Frame":
        """It no longer holds its text, and is in the order of the IDs."""
        return replace(self, atoms=Parsed(list(self.parse().values())))

    def without_computes(self) -> "Frame":
        """It no longer holds the text of the frame, most of which may be theirs."""
        places = [k for k, name in enumerate(self.names) if not name.startswith("c_")]
        if len(places) == len(self.names) or not places:
            return self
        names = [self.names[k] for k in places]
        return replace(self, names=names, atoms=Parsed(self.atoms.read(places, False)))

    def sample(self) -> Columns:
        """All columns of the first atoms, to tell what they are."""
        return dict(zip(self.keys, map(np.asarray, self.atoms.first()), strict=True))

    def head_text(self) -> str:
        return self.head or (
            f"ITEM: TIMESTEP\n{self.step}\nITEM: NUMBER OF ATOMS\n{self.count}\n"
            + bounds_text(self.box)
        )

    def header(self, keys: list[str]) -> str:
        """Of a dump of this frame with these columns."""
        names = " ".join(key.partition(" ")[0] for key in keys)
        return f"{self.head_text()}ITEM: ATOMS {names}\n"


def frame_of(
    columns: Columns, box: Box, source: str, step: int, again: Callable[[], Frame]
) -> Frame:
    """From columns that are parsed already."""
    values = list(columns.values())
    return Frame(source, step, len(values[0]), box, list(columns), Parsed(values), again)
