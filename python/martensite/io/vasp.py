"""VASP's XDATCAR.

ASE's reader takes three times as long, holds all frames at once, takes a negative scale for a
length, and fails on a file that was cut short, or whose numbers run together.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from . import limits
from .arrays import Array, Columns
from .atom_lines import AtomLines, whole_atoms
from .box import Box
from .files import Advance, decoded, require_utf8
from .frame import Frame, frame_of, warn_of_cut
from .lines import Lines

_FRAME = re.compile(r"^\s*Direct\s+configuration\s*=", re.MULTILINE)


def is_xdatcar(start: bytes) -> bool:
    return bool(_FRAME.search(decoded(start[:4000]).replace("\r", "\n")))


def _parted(text: bytes) -> bytes:
    """Fortran leaves no blank before a number that fills its field."""
    return re.sub(rb"-(?<=\d-)", b" -", text)


@dataclass(frozen=True)
class _Header:
    cell: Array
    elements: list[str]
    """None in the files of VASP 4."""
    counts: list[int]

    @classmethod
    def read(cls, lines: Lines, where: str) -> "_Header | None":
        """Nothing if the file ends in it."""
        rows = [lines.next() for _ in range(6)][1:]
        if not re.match(r"\s*[-+]?\d", rows[-1]):
            rows.append(lines.next())
        if not rows[-1].endswith("\n"):
            return None
        rows = [require_utf8(re.sub("[#!].*", "", row), where) for row in rows]
        words = [_parted(row.encode()).decode().split() for row in rows]
        try:
            scale, cell = np.array(words[0], float), np.array(words[1:4], float).reshape(3, 3)
            with np.errstate(all="ignore"):
                # A negative scale is the volume.
                cell *= scale if scale[0] > 0 else np.cbrt(-scale / abs(np.linalg.det(cell)))
            counts = list(map(int, words[-1]))
            elements = [re.split("[_/]", word)[0] for word in words[4]] * (len(words) == 6)
            if len(elements) not in (0, len(counts)):
                raise ValueError("there is not one count for each element")
        except (ValueError, IndexError) as error:
            raise ValueError(
                f"{where}: it must start with a title, a scale, three edges, the elements and "
                f"their counts ({error})"
            ) from error
        for count in (*counts, sum(counts)):
            limits.checked_count(count, where)
        return cls(cell, elements, counts)


def _columns(header: _Header, chunks: list[bytes], where: str) -> Columns:
    count = sum(header.counts)
    scaled = AtomLines(where, list("xyz"), count, chunks).read([0, 1, 2], False)
    if any(values.dtype.kind == "O" for values in scaled):
        raise ValueError(f"{where}: its positions are not numbers with decimal points")
    with np.errstate(all="ignore"):
        positions = np.column_stack(scaled) @ header.cell
    name, kinds = "element", np.array(header.elements, object)
    if not header.elements:
        name, kinds = "type", np.arange(len(header.counts)) + 1
    columns = {"id": np.arange(count) + 1, name: np.repeat(kinds, header.counts)}
    return columns | dict(zip("xyz", positions.T, strict=True))


def _frame_at(path: Path, first_step: int, place: int) -> Frame:
    return next(islice(frames(path, first_step), place, None))


def frames(path: Path, first_step: int = 0, advance: Advance = int) -> Iterator[Frame]:
    """They are numbered on from `first_step`. With a cell that varies, each has a header."""
    lines, header, place = Lines(path, advance), None, 0
    while lines.peek() if header is None else lines.pass_blanks():
        where, chunks = f"{path}, frame {place + 1}", None
        if header is None or not _FRAME.match(lines.peek()):
            header = _Header.read(lines, where)
        if header and (title := lines.next()).endswith("\n"):
            if not _FRAME.match(title):
                raise ValueError(f"{where}: expected Direct configuration=, not {title[:40]!r}")
            count = sum(header.counts)
            chunks = whole_atoms(list(map(_parted, lines.take(count)[0])), count, 3)
        if header is None or chunks is None:
            if place == 0:
                raise ValueError(f"{where} is cut short, or its counts of atoms are false")
            warn_of_cut(path, f"frame {place + 1}")
            return
        box = Box(np.zeros(3), header.cell, (True,) * 3)
        again = partial(_frame_at, path, first_step, place)
        yield frame_of(_columns(header, chunks, where), box, str(path), first_step + place, again)
        place += 1
