"""Joins the files of a dump that has one for each rank, as a % in its name asks for."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow

from .frame import Frame, warn_of_cut


@dataclass(frozen=True)
class _Joined:
    parts: list[Frame]

    def read(self, places: list[int], as_text: bool) -> list[Any]:
        columns = zip(*(part.atoms.read(places, as_text) for part in self.parts), strict=True)
        return list(map(_concatenated, columns))

    def first(self) -> list[Any]:
        return self.parts[0].atoms.first()


def _concatenated(pieces: Sequence[Any]) -> Any:
    if isinstance(pieces[0], np.ndarray):
        return np.concatenate(pieces)
    return pyarrow.chunked_array([chunk for piece in pieces for chunk in piece.chunks])


def _joined(parts: Sequence[Frame], name: Path) -> Frame:
    first = parts[0]
    for part in parts:
        if (part.step, part.names) != (first.step, first.names):
            raise ValueError(
                f"{part} does not go with {first} in {name}. Remove the files of other runs"
            )
    count = sum(part.count for part in parts)
    head = re.sub(r"(NUMBER OF ATOMS\n)\d+", rf"\g<1>{count}", first.head)
    atoms = _Joined([part for part in parts if part.count > 0] or [first])
    again = partial(_again, [part.again for part in parts], name)
    return replace(first, source=str(name), count=count, atoms=atoms, again=again, head=head)


def _again(readers: list[Callable[[], Frame]], name: Path) -> Frame:
    return _joined([read() for read in readers], name)


def joined_frames(name: Path, of_ranks: list[Iterator[Frame]]) -> Iterator[Frame]:
    for parts in zip_longest(*of_ranks):
        if any(part is None for part in parts):
            warn_of_cut(name, f"the frame of step {next(filter(None, parts)).step}")
            return
        yield _joined(parts, name)
        del parts
