"""The frames of one LAMMPS text dump, one at a time.

ASE's reader takes five times as long, drops the columns that it does not know and the corner of the
box, and calls atoms of type 1 hydrogen.
"""

import os
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from . import files, limits
from .atom_lines import AtomLines, whole_atoms, without_trailing_text
from .box import parse_bounds
from .files import Advance, decoded, is_compressed, require_utf8, start_of, whole_lines
from .frame import Frame, warn_of_cut
from .lines import blank_comments

_ITEM, _START = b"ITEM:", b"ITEM: TIMESTEP"
_KEYS = re.compile(rb"ITEM:\s*(TIMESTEP|TIME|UNITS|NUMBER\s+OF\s+\w+|BOX|ATOMS)?")
_STEP, _COUNT, _BOX, _ATOMS = b"TIMESTEP", b"NUMBER OF ATOMS", b"BOX", b"ATOMS"


def is_dump(path: Path) -> bool:
    """Also if a killed job left it with less than a line."""
    start = start_of(path)
    is_item = re.search(rb"(^|[\r\n])(\xef\xbb\xbf)?[ \t]*ITEM:", start)
    return bool(is_item) or _START.startswith(start)


@dataclass
class _Item:
    offset: int
    title: bytes
    chunks: list[bytes] = field(default_factory=list)

    @property
    def key(self) -> bytes:
        match = _KEYS.match(self.title)
        return b" ".join(match[1].split()) if match and match[1] else b""

    @property
    def words(self) -> list[str]:
        return decoded(b"".join(self.chunks)).split(maxsplit=100)

    def add(self, text: bytes) -> None:
        if text and not text.isspace():
            self.chunks.append(text)

    def text(self) -> str:
        lines = decoded(b"".join([self.title, *self.chunks])).splitlines()
        return "".join(line.strip() + "\n" for line in lines if line.strip())


def _items(path: Path, start: int = 0, advance: Advance = int) -> Iterator[_Item]:
    item, without_atoms = None, 0
    for text in map(blank_comments, whole_lines(path, advance, start)):
        done = 0
        has_atoms = (item and item.key == _ATOMS and not text.isspace()) or _ATOMS in text
        without_atoms = 0 if has_atoms else without_atoms + len(text)
        limits.require_short_header(without_atoms, path)
        # The search for one byte is many times quicker.
        while b":" in text and (place := text.find(_ITEM, done)) >= 0:
            if item:
                item.add(text[done:place])
                yield item
            # A job that was killed inside this line may have been appended to.
            ends = (text.find(b"\n", place) + 1, text.find(_ITEM, place + 1, place + 2000))
            done = min((end for end in ends if end > 0), default=len(text))
            item = _Item(start + place, text[place:done])
        if item:
            item.add(text[done:])
        start += len(text)
    if item:
        yield item


def _frame(path: Path, items: dict[bytes, _Item]) -> Frame | None:
    """Nothing, and a warning, if the frame was cut short."""
    if any(key.startswith(b"NUMBER") and key != _COUNT for key in items) and _BOX in items:
        raise ValueError(f"{path} is not a dump of atoms in LAMMPS's text form")
    which = "a frame"
    if _ATOMS in items:
        head = "".join(item.text() for key, item in items.items() if key != _ATOMS)
        title = decoded(items[_ATOMS].title)
        require_utf8(head + title, path)
        try:
            step, count = (int(items[key].words[0]) for key in (_STEP, _COUNT))
        except (KeyError, IndexError, ValueError) as error:
            raise ValueError(f"{path} has a frame without a step or a number of atoms") from error
        where, which = f"{path}, step {step}", f"the frame of step {step}"
        limits.checked_count(count, where)
        try:
            numbers = np.array(items[_BOX].words, dtype=float).reshape(3, -1)
            box = parse_bounds(items[_BOX].title.decode().split(), numbers)
        except (KeyError, IndexError, ValueError) as error:
            raise ValueError(
                f"{where}: its box is malformed. It needs three lines of numbers with decimal "
                "points, and blanks between them"
            ) from error
        names = title.partition("ATOMS")[2].split()
        found = without_trailing_text(items[_ATOMS].chunks, count)
        chunks = whole_atoms(found, count, len(names), _START)
        if chunks is not None and title.endswith("\n"):
            lines = AtomLines(where, names, count, chunks)
            if count > 0 and not chunks:
                raise ValueError(f"{where}: it has no atoms, and says {count}")
            again = partial(_frame_at, path, min(item.offset for item in items.values()))
            return Frame(
                str(path), step, count, box, names, lines, again, head, items[_STEP].offset
            )
    warn_of_cut(path, which)
    return None


def _frames_or_gaps(path: Path, start: int, advance: Advance) -> Iterator[Frame | None]:
    items: dict[bytes, _Item] = {}
    for item in _items(path, start, advance):
        if item.key in items and not item.key:
            raise ValueError(f"{path} has items that no dump of atoms has: {item.title[:40]!r}")
        if item.key in items:
            yield _frame(path, items)
            items = {}
        items[item.key] = item
        if item.key == _ATOMS:
            yield _frame(path, items)
            items = {}
    if items:
        yield _frame(path, items)


def _frame_at(path: Path, offset: int) -> Frame:
    frame = next(_frames_or_gaps(path, offset, int), None)
    if frame is None:
        raise ValueError(f"{path} has changed while it was read")
    return frame


def frames(path: Path, advance: Advance = int) -> Iterator[Frame]:
    return filter(None, _frames_or_gaps(path, 0, advance))


def _starts_backwards(path: Path) -> Iterator[int]:
    with path.open("rb") as file:
        start = file.seek(0, os.SEEK_END)
        while start > 0:
            stop, start = start + len(_START) - 1, max(start - files.BLOCK, 0)
            file.seek(start)
            block = file.read(stop - start)
            end = len(block) if b":" in block else 0
            while (end := block.rfind(_START, 0, end)) >= 0:
                yield start + end


def last_frames(path: Path, wanted: int) -> Iterator[Frame]:
    """From the last one backwards. Only a compressed file is read from its start."""
    if is_compressed(path):
        return reversed(deque(frames(path), maxlen=wanted))
    found = (next(_frames_or_gaps(path, start, int)) for start in _starts_backwards(path))
    return filter(None, found)


def _steps(path: Path, start: int) -> Iterator[int]:
    for item in _items(path, start):
        if item.key == _STEP and re.match(rb"\s*\d+\s", b"".join(item.chunks)):
            yield int(item.words[0])


def step_range(path: Path) -> tuple[int, int] | None:
    """The steps of its first and last frames."""
    first = next(_steps(path, 0), None)
    if first is None:
        return None
    if is_compressed(path):
        return first, deque(_steps(path, 0), maxlen=1)[0]
    return first, next(step for start in _starts_backwards(path) for step in _steps(path, start))
