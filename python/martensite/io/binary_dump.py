"""The binary form of dump atom and dump custom, which a name that ends with .bin asks for.

ASE's reader must be told the columns, although the file names them.
"""

import struct
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import limits
from .arrays import Array
from .box import Box, parse_bounds
from .files import Advance, blocks, decoded, require_utf8
from .frame import Frame, Parsed, warn_of_cut

_MARKS = (b"DUMPATOM", b"DUMPCUSTOM")
_WHOLE = ("id", "type", "element", "typelabel", "mol", "proc", "ix", "iy", "iz")
# The revision that names the columns, from LAMMPS 29 Oct 2020 on.
_REVISION = 2


def is_binary_dump(start: bytes) -> bool:
    return start[8:].startswith(_MARKS)


class _Stream:
    """Raises EOFError at a cut. It holds no more than the file has, whatever a count says."""

    def __init__(self, path: Path, advance: Advance, start: int) -> None:
        self._blocks, self._rest = blocks(path, advance, start), memoryview(b"")
        self.path, self.offset, self.order = path, start, "<"

    def has_more(self) -> bool:
        self._rest = self._rest or memoryview(next(self._blocks, b""))
        return len(self._rest) > 0

    def read(self, size: int) -> bytes:
        parts = []
        self.offset += size
        while size > 0:
            if not self.has_more():
                raise EOFError
            parts.append(self._rest[:size])
            self._rest, size = self._rest[size:], size - len(parts[-1])
        return b"".join(parts)

    def values(self, form: str) -> tuple[Any, ...]:
        return struct.unpack(self.order + form, self.read(struct.calcsize(self.order + form)))

    def size(self, most: int) -> int:
        size = int(self.values("i")[0])
        self.require(0 <= size <= most)
        return size

    def text(self) -> str:
        return require_utf8(decoded(self.read(self.size(limits.LONGEST_LINE))), self.path)

    def require(self, holds: bool) -> None:
        if not holds:
            raise ValueError(f"{self.path} is a binary dump that is damaged at byte {self.offset}")


def _box(stream: _Stream) -> Box:
    kind, *ends = stream.values("7i")
    stream.require(kind in range(3) and set(ends) <= set(range(4)))
    flags = ["pfsm"[ends[k]] + "pfsm"[ends[k + 1]] for k in (0, 2, 4)]
    if kind == 2:
        numbers = np.reshape(stream.values("12d"), (4, 3))
        return parse_bounds(["abc", *flags], np.column_stack([numbers[:3], numbers[3]]))
    bounds = np.reshape(stream.values("6d"), (3, 2))
    tilts = stream.values("3d") if kind == 1 else (0, 0, 0)
    return parse_bounds(["xy", *flags], np.column_stack([bounds, tilts]))


def _column(name: str, values: Array) -> Any:
    is_whole = name in _WHOLE and bool(np.all(abs(values) < 2**53))
    return values.astype(np.int64 if is_whole else float)


def _frame(stream: _Stream) -> Frame:
    path, offset = stream.path, stream.offset
    length = stream.read(8)
    stream.order = "<" if length[-1:] == b"\xff" != length[:1] else ">"
    size = -struct.unpack(stream.order + "q", length)[0]
    stream.require(0 < size < 20 and stream.read(size) in _MARKS)
    if stream.values("2i")[1] != _REVISION:
        raise ValueError(f"{path} is a binary dump of another LAMMPS. Convert it with binary2txt")
    step, count = stream.values("2q")
    limits.checked_count(count, f"{path}, step {step}")
    box, width, units = _box(stream), stream.size(limits.LONGEST_LINE), stream.text()
    time = stream.values("d") if stream.read(1) != b"\0" else ()
    names = stream.text().split()
    stream.require(len(names) == width > 0)

    parts, missing = [], count * width
    for _ in range(stream.size(1 << 24)):
        parts.append(stream.read(8 * stream.size(missing)))
        missing -= len(parts[-1]) // 8
    stream.require(missing == 0)
    rows = np.frombuffer(b"".join(parts), stream.order + "f8").reshape(count, width)
    atoms = Parsed([_column(name, values) for name, values in zip(names, rows.T, strict=True)])
    frame = Frame(str(path), step, count, box, names, atoms, partial(_frame_at, path, offset))
    before = f"ITEM: UNITS\n{units}\n" * bool(units) + "".join(f"ITEM: TIME\n{t!r}\n" for t in time)
    return replace(frame, head=before + frame.head_text())


def _frame_at(path: Path, offset: int) -> Frame:
    try:
        return _frame(_Stream(path, int, offset))
    except EOFError as error:
        raise ValueError(f"{path} has changed while it was read") from error


def frames(path: Path, advance: Advance = int) -> Iterator[Frame]:
    stream = _Stream(path, advance, 0)
    try:
        while stream.has_more():
            yield _frame(stream)
    except EOFError:
        warn_of_cut(path, "the last frame")
