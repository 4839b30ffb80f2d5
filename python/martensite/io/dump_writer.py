"""Writes a frame as a LAMMPS text dump, with more columns."""

from collections.abc import Callable, Mapping
from typing import IO, Any

import numpy as np
import pyarrow
import pyarrow.csv

from .arrays import Array, Columns
from .frame import Frame
from .workers import in_order

_ROWS = 1 << 13
_PLAIN = pyarrow.csv.WriteOptions(include_header=False, delimiter=" ", quoting_style="none")


def _texts(frame: Frame) -> dict[str, Any]:
    """The frame's own columns as it spells them, in the order of the IDs."""
    columns = frame.atoms.read(list(range(len(frame.names))), True)
    table = pyarrow.table(columns, names=list(map(str, range(len(columns)))))
    ids = np.asarray(frame.atoms.read([frame.names.index("id")], False)[0])
    if np.any(ids[1:] < ids[:-1]):
        table = table.take(np.argsort(ids))
    return dict(zip(frame.keys, table.columns, strict=True))


def _as_text(table: pyarrow.Table) -> Any:
    text = pyarrow.BufferOutputStream()
    try:
        pyarrow.csv.write_csv(table, text, _PLAIN)
    except pyarrow.ArrowInvalid:
        # Arrow writes no quote without quoting it. That is rare, so this may be slow.
        words = (column.cast("string").to_pylist() for column in table.columns)
        rows = zip(*words, strict=True)
        return "".join(" ".join(w.replace(" ", "_") for w in row) + "\n" for row in rows).encode()
    return text.getvalue()


def write_frame(
    stream: IO[bytes],
    frame: Frame,
    missing: Columns,
    added: Mapping[str, int],
    rows_of: Callable[[str, slice], Array],
) -> None:
    """The columns are id type x y z, then the computes of `added` with their widths, and then the
    frame's others. `missing` has those of the first five that the frame lacks."""
    own = _texts(frame) | {name: pyarrow.array(values) for name, values in missing.items()}
    first = ["id", "type", "x", "y", "z"]
    new = [f"c_{compute}[{k + 1}]" for compute, width in added.items() for k in range(width)]
    # A compute of an earlier labelling may have been wider.
    replaced = tuple(f"c_{compute}[" for compute in added)
    last = [name for name in own if name not in first and not name.startswith(replaced)]
    stream.write(frame.header([*first, *new, *last]).encode())

    def lines(part: slice) -> Any:
        values = [
            column.astype(np.int64 if np.array_equal(column, np.rint(column)) else np.float32)
            for compute in added
            for column in np.ascontiguousarray(rows_of(compute, part).T)
        ]
        columns = [*(own[name][part] for name in first), *values, *(own[n][part] for n in last)]
        return _as_text(pyarrow.table(columns, names=[*first, *new, *last]))

    parts = (slice(start, start + _ROWS) for start in range(0, frame.count, _ROWS))
    for text in in_order(lines, parts):
        stream.write(text)
