"""Columns with names, as CSV and as HTML."""

import csv
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .files import File

_SHOWN_ROWS = 30


def _text_of(cell: object, digits: int) -> str:
    """A number that does not exist is left blank."""
    if isinstance(cell, float | np.floating):
        return f"{round(float(cell), 12) + 0:.{digits}g}" if math.isfinite(cell) else ""
    return str(cell)


def _inert(text: str) -> str:
    """A spreadsheet would run text that starts as a formula does."""
    return "'" * text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) + text


def _cells_of(column: NDArray[Any]) -> Iterator[str]:
    if column.dtype.kind == "f":
        texts = [f"{cell:.6g}" for cell in column.tolist()]
        for place in np.flatnonzero(~(np.isfinite(column) & (abs(column) > 1e-5))):
            texts[place] = _text_of(column[place], 6)
        return iter(texts)

    # Most other columns of a figure's data repeat a few values.
    @lru_cache(1024, typed=True)
    def text(cell: object) -> str:
        return _inert(cell) if isinstance(cell, str) else _text_of(cell, 6)

    return map(text, column.tolist())


@dataclass(frozen=True)
class Table:
    """pandas.DataFrame takes its `columns`."""

    columns: dict[str, NDArray[Any]]

    @classmethod
    def of_rows(cls, names: Sequence[str], rows: Iterable[Sequence[object]]) -> "Table":
        columns = list(zip(*rows, strict=True)) or [()] * len(names)
        return cls(dict(zip(names, map(np.array, columns), strict=True)))

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def only(self, names: Iterable[str] | None = None, rows: Any = slice(None)) -> "Table":
        return Table({name: self[name][rows] for name in names or self.columns})

    def texts(self, digits: int = 4) -> Iterator[list[str]]:
        for row in zip(*self.columns.values(), strict=True):
            yield [_text_of(cell, digits) for cell in row]

    def write_csv(self, file: File) -> None:
        with Path(file).open("w", newline="", encoding="utf-8") as stream:
            writer = csv.writer(stream)
            writer.writerow(map(_inert, self.columns))
            writer.writerows(zip(*map(_cells_of, self.columns.values()), strict=True))

    def __str__(self) -> str:
        rows = [list(self.columns), *self.texts()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Iterable[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        rows = "".join(line("td", row) for row in self.only(rows=slice(_SHOWN_ROWS)).texts())
        more = f"<p>{len(self)} rows</p>" * (len(self) > _SHOWN_ROWS)
        return f"<table>{line('th', self.columns)}{rows}</table>{more}"
