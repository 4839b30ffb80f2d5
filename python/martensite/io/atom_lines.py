"""The lines of a frame's atoms, as columns."""

import re
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from typing import Any

import numpy as np
import pyarrow
import pyarrow.csv

from .files import decoded, require_utf8
from .lines import count_lines
from .workers import in_order

_ROWS = 1 << 15
_WHOLE = ("id", "type", "element", "typelabel")
_NUMBER = re.compile(rb"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan|inf(inity)?)", re.IGNORECASE)


def _single_blanks(text: bytes) -> bytes:
    text = b"\n" + text.replace(b"\t", b" ") + b"\n"
    while b"  " in text:
        text = text.replace(b"    ", b" ").replace(b"  ", b" ")
    return text.replace(b"\n ", b"\n").replace(b" \n", b"\n")


def _is_whole_line(line: bytes, width: int, before: list[bytes]) -> bool:
    """For a last line without its newline. A cut inside its last number shows only if the lines
    before it have a fixed number of decimals."""
    words = line.split()
    decimals = {len(other.split()[-1].partition(b".")[2]) for other in before}
    if not words or len(words) != width or re.fullmatch(rb"[-+.]+|[-+.\d]+[eE][-+]?\d?", words[-1]):
        return False
    return len(decimals) != 1 or len(words[-1].partition(b".")[2]) >= min(decimals)


def without_trailing_text(chunks: list[bytes], count: int) -> list[bytes]:
    """What print has appended to the atoms is dropped. A line like theirs shows a false count, so
    it stays, and is refused later."""

    def form(line: bytes) -> list[bool]:
        return [bool(_NUMBER.fullmatch(word)) for word in line.split()]

    if not chunks:
        return chunks
    first = form(next(line for line in BytesIO(chunks[0]) if line.strip()))
    if form(chunks[-1][chunks[-1].rfind(b"\n", 0, -1) + 1 :]) == first:
        return chunks
    lines = [line for chunk in chunks for line in BytesIO(chunk) if line.strip()]
    if len(lines) <= count or first in map(form, lines[count:]):
        return chunks
    return [b"".join(lines[k : min(k + _ROWS, count)]) for k in range(0, count, _ROWS)]


def whole_atoms(
    found: list[bytes], count: int, width: int, follower: bytes = b""
) -> list[bytes] | None:
    """Nothing if they were cut short. The start of a `follower` after them is dropped."""
    chunks = list(found)
    lines = sum(map(count_lines, chunks))
    if chunks and not chunks[-1].endswith(b"\n"):
        text = b"".join(chunks[-2:])
        ended, _, last = text.rpartition(b"\n")
        before = [line for line in ended.split(b"\n") if line.strip()]
        if _is_whole_line(last, width, before[-50:]):
            return chunks if lines + 1 >= count else None
        if last.strip() and not follower.startswith(last):
            return None
        chunks[-2:] = [ended] * bool(before)
    return chunks if lines >= count else None


@dataclass(frozen=True)
class AtomLines:
    where: str
    names: list[str]
    count: int
    chunks: list[bytes]
    """Of whole lines."""

    def first(self) -> list[Any]:
        kinds = {str(place): self._kind(place) for place in range(len(self.names))}
        return [column.to_numpy() for column in self._table(self.chunks[0], kinds).columns]

    def read(self, places: list[int], as_text: bool) -> list[Any]:
        if self.count == 0:
            return [np.empty(0) for _ in places]
        kinds = {str(place): "string" if as_text else self._kind(place) for place in places}
        tables = in_order(lambda chunk: self._table(chunk, kinds), self.chunks)
        if as_text:
            table = pyarrow.concat_tables(tables)
            self._check(table.num_rows)
            return list(table.columns)

        columns = [np.empty(self.count, kind.replace("string", "O")) for kind in kinds.values()]
        done = 0
        for table in tables:
            start, done = done, done + table.num_rows
            for column, values in zip(columns, table.columns, strict=True):
                if done <= self.count:
                    column[start:done] = values.to_numpy()
        self._check(done)
        return columns

    def _check(self, found: int) -> None:
        if found != self.count:
            raise ValueError(f"{self.where}: it has {found} atoms, and says {self.count}")

    @cached_property
    def _first_words(self) -> list[bytes]:
        return self.chunks[0].lstrip().partition(b"\n")[0].split()

    def _kind(self, place: int) -> str:
        first = self._first_words
        if place < len(first) and not _NUMBER.fullmatch(first[place]):
            return "string"
        is_whole = self.names[place] in _WHOLE and place < len(first) and first[place].isdigit()
        return "int64" if is_whole else "float64"

    def _table(self, text: bytes, kinds: dict[str, str]) -> pyarrow.Table:
        def read(lines: bytes) -> pyarrow.Table:
            return pyarrow.csv.read_csv(
                pyarrow.BufferReader(lines),
                pyarrow.csv.ReadOptions(
                    column_names=list(map(str, range(len(self.names)))), use_threads=False
                ),
                pyarrow.csv.ParseOptions(delimiter=" ", quote_char=False),
                pyarrow.csv.ConvertOptions(
                    column_types=kinds, null_values=[], include_columns=list(kinds)
                ),
                # Arrow's own pool would hold on to the memory of past frames.
                memory_pool=pyarrow.system_memory_pool(),
            )

        try:
            # The carriage returns of Windows have become blanks.
            return read(text.replace(b" \n", b"\n") if text.endswith(b" \n") else text)
        except (pyarrow.ArrowInvalid, UnicodeDecodeError):
            # A format of the user's may pad the columns, and Arrow takes one separator.
            try:
                return read(_single_blanks(text))
            except (pyarrow.ArrowInvalid, UnicodeDecodeError) as error:
                require_utf8(decoded(text), self.where)
                raise ValueError(f"{self.where}: {self._cause(str(error))}") from error

    def _cause(self, message: str) -> str:
        """Arrow's message, in the file's terms."""
        if found := re.search(r"Expected (\d+) columns, got (\d+): (.{0,80})", message):
            return (
                f"the line {found[3]!r} has {found[2]} values, where there are {found[1]} columns. "
                "Blanks must separate them, and the number of atoms must be right"
            )
        if found := re.search(r"column #(\d+):.*invalid value '(.{0,40})'", message):
            return f"{found[2]!r} in the column {self.names[int(found[1])]} is not a number"
        return message
