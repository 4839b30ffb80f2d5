"""Finds the columns of a compute among those of a log or a dump, even if they were renamed."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .arrays import Array, Columns

_INDEXED = re.compile(r"c_(\w+)\[(\d+)\]")
# Names that LAMMPS gives, and so are not those of a renamed column.
_STOCK = re.compile(
    r"([cfvid]|[id]2)_.*|id|type|mol|mass|q|element|[vfi]?[xyz]|[xyz](s|u|su)"
    r"|Step|Time|CPU|Atoms|Temp|Press|Volume|Density|(Pot|Kin|Tot)Eng|E_\w+|[LP][xyz]+|[XY][yz]"
)


@dataclass(frozen=True)
class Layout:
    """The columns of one style."""

    style: str
    usual_id: str
    """That which martensite label gives it."""
    width: int
    fits: Callable[[Array], bool]
    """Whether rows of that width could be its values."""


def are_fractions(rows: Array) -> NDArray[np.bool_]:
    """For each row. The tolerance allows for a format with two digits."""
    total = rows.sum(axis=1)
    return np.asarray((rows.min(axis=1) >= 0) & ((abs(total - 1) < 0.05) | (total == 0)))


def _has_unit_vectors(rows: Array) -> bool:
    lengths = np.linalg.norm(rows, axis=1)
    return bool(np.all((abs(lengths - 1) < 0.02) | (lengths == 0)))


LOGGED_FRACTIONS = {
    count: Layout(
        style, "variant", count + 2, lambda rows: bool(are_fractions(rows)[0] and rows.any())
    )
    for count, style in ((6, "bcc/hcp/variant"), (12, "b2/b19prime/variant"))
}
"""By the number of variants."""
VARIANT = Layout(
    "bcc/hcp/variant",
    "variant",
    21,
    lambda rows: bool(np.isin(rows[:, 0], range(-1, 13)).all()) and _has_unit_vectors(rows[:, 18:]),
)
MICROSTRUCTURE = Layout(
    "bcc/hcp/microstructure",
    "micro",
    17,
    lambda rows: bool(np.isin(rows[:, 0], range(5)).all()) and _has_unit_vectors(rows[:, 12:16]),
)


def _by_width(columns: Columns, layout: Layout) -> list[str]:
    widths: dict[str, int] = {}
    for match in filter(None, map(_INDEXED.fullmatch, columns)):
        widths[match[1]] = max(widths.get(match[1], 0), int(match[2]))
    return [compute for compute, width in widths.items() if width == layout.width]


def _runs_with_new_names(columns: Columns, layout: Layout) -> list[tuple[str, list[str]]]:
    """Runs of columns that fit, in which each has its own name or one that a user chose."""
    found, names = [], list(columns)
    for start in range(len(names) - layout.width + 1):
        run = names[start : start + layout.width]
        kept = next(filter(None, map(_INDEXED.fullmatch, run)), None)
        compute = kept[1] if kept else "renamed"
        others = [name for k, name in enumerate(run, 1) if name != f"c_{compute}[{k}]"]
        if not others or any(_STOCK.fullmatch(name) for name in others):
            continue
        rows = np.column_stack([columns[name] for name in run])
        if rows.dtype.kind in "if" and (len(rows) == 0 or layout.fits(rows)):
            found.append((compute, run))
    return found


def find_computes(columns: Columns, layout: Layout) -> list[str]:
    """Their IDs. Gives a renamed column its own name too, if there is no doubt about it."""
    found = _by_width(columns, layout)
    runs = _runs_with_new_names(columns, layout)
    runs = [run for run in runs if run[0] != "renamed"] or ([] if found else runs)
    for compute, run in runs:
        if [other for other, _ in runs].count(compute) == 1:
            columns.update({f"c_{compute}[{k}]": columns[name] for k, name in enumerate(run, 1)})
    found = _by_width(columns, layout)
    # martensite label keeps the columns of an earlier labelling behind its own.
    start = ["id", "type", "x", "y", "z", "c_variant[1]"]
    is_relabelled = len(found) > 1 and list(columns)[:6] == start and layout.usual_id in found
    return [layout.usual_id] if is_relabelled else found


def _is_by_orientation(columns: Columns, compute: str) -> bool:
    """Compute martensite/variant ends with three whole numbers, where the others have none."""
    last = [columns.get(f"c_{compute}[{k}]") for k in (3, 4, 5)]
    if f"c_{compute}[6]" in columns or any(values is None for values in last):
        return False
    return not np.any(np.array(last) % 1) and "micro" not in compute


def find_partial(columns: Columns, layout: Layout, name: str) -> str | None:
    """A compute of which a dump has only some columns, such as the label.

    Its first column alone could as well be that of compute ptm/atom. So its ID must match the
    pattern `name`, and its values must fit.
    """
    for match in filter(None, map(_INDEXED.fullmatch, columns)):
        if match[2] == "1" and re.search(name, match[1], re.IGNORECASE):
            values = columns[match[0]][:10_000]
            if _is_by_orientation(columns, match[1]):
                continue
            rows = np.zeros((len(values), layout.width))
            rows[:, 0] = values
            if layout.fits(rows):
                return match[1]
    return None


def the_compute(columns: Columns, layout: Layout, given: str | None, file: str) -> str:
    found = find_computes(columns, layout)
    if given is None and len(found) != 1:
        raise ValueError(
            f"{file} has {len(found)} computes with {layout.width} columns. Write all columns of "
            f"compute {layout.style} as c_ID[*], or name the compute"
        )
    return given or found[0]
