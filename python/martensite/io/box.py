"""The box of a frame, and the positions in it."""

import re
import warnings
from dataclasses import dataclass

import numpy as np

from .arrays import Array, Columns


@dataclass(frozen=True)
class Box:
    origin: Array
    cell: Array
    """The edges, as rows."""
    periodic: tuple[bool, ...]


def _overhang(xy: float, xz: float, yz: float) -> Array:
    """A tilted box is written as the bounds that enclose it. They lie so far beyond its own."""
    corners = np.array([[0, xy, xz, xy + xz], [0, 0, yz, yz], [0, 0, 0, 0]])
    return np.column_stack([corners.min(axis=1), corners.max(axis=1)])


def tilted_cell(lengths: Array, xy: float, xz: float, yz: float) -> Array:
    lx, ly, lz = lengths
    return np.array([[lx, 0, 0], [xy, ly, 0], [xz, yz, lz]])


def is_in_lammps_axes(cell: Array) -> bool:
    """With the first edge along x, and the second in the xy plane."""
    return bool(not np.triu(cell, 1).any() and np.diag(cell).min() > 0)


def parse_bounds(flags: list[str], numbers: Array) -> Box:
    """Of a dump's ITEM: BOX BOUNDS."""
    ends = [flag for flag in flags if re.fullmatch("[pfsm]{2}", flag)] or ["pp"] * 3
    periodic = tuple(ends[k] == "pp" for k in range(3))
    if "abc" in flags:
        return Box(numbers[:, 3], numbers[:, :3], periodic)
    tilts = numbers[:, 2] if "xy" in flags else np.zeros(3)
    low, high = (numbers[:, :2] - _overhang(*tilts)).T
    return Box(low, tilted_cell(high - low, *tilts), periodic)


def bounds_text(box: Box) -> str:
    flags = ["pp" if wraps else "ff" for wraps in box.periodic]
    tilts = box.cell[(1, 2, 2), (0, 0, 1)]
    rows = np.column_stack([box.origin, box.origin + np.diag(box.cell)]) + _overhang(*tilts)
    if not is_in_lammps_axes(box.cell):
        rows, flags = np.column_stack([box.cell, box.origin]), ["abc origin", *flags]
    elif tilts.any():
        rows, flags = np.column_stack([rows, tilts]), ["xy xz yz", *flags]
    lines = "".join(" ".join(f"{value:.16e}" for value in row) + "\n" for row in rows)
    return f"ITEM: BOX BOUNDS {' '.join(flags)}\n{lines}"


def box_around(positions: Array, cell: Array, periodic: tuple[bool, ...]) -> Box:
    """For a cell that may lack the edges along which it is not periodic, as in ASE."""
    missing = ~cell.any(axis=1)
    if not missing.any() or (missing & np.array(periodic)).any() or len(positions) == 0:
        return Box(np.zeros(3), cell, periodic)
    across = np.eye(3) if missing.all() else np.linalg.svd(cell)[2][-missing.sum() :]
    heights = positions @ across.T
    margin = 0.05 * (np.ptp(positions, axis=0).max() or 1)
    whole = cell.copy()
    whole[missing] = across * (np.ptp(heights, axis=0) + 2 * margin)[:, None]
    return Box((heights.min(axis=0) - margin) @ across, whole, periodic)


def warn_of_missing_cell(file: object) -> None:
    warnings.warn(
        f"{file} has no cell, so its atoms are taken as a particle with free surfaces. For a "
        "periodic sample, write a dump, or extended XYZ with a Lattice",
        stacklevel=2,
    )


def position_names(names: list[str]) -> list[str]:
    """The three columns that give the positions, or none."""
    by_lower_name = {name.lower(): name for name in names} | {name: name for name in names}
    for suffix in ("", "s", "u", "su"):
        if all(axis + suffix in by_lower_name for axis in "xyz"):
            return [by_lower_name[axis + suffix] for axis in "xyz"]
    return []


def positions_if_any(columns: Columns, box: Box, source: str) -> Array:
    """A dump with only labels has none."""
    return positions_in(columns, box, source) if position_names(list(columns)) else np.empty((0, 3))


def positions_in(columns: Columns, box: Box, source: str) -> Array:
    """From the corner of the box."""
    names = position_names(list(columns))
    if not names:
        raise ValueError(
            f"{source} has no positions among {' '.join(columns)}. Dump x y z, or if they were "
            "renamed, say so with rename"
        )
    for name in (name for name in names if columns[name].dtype.kind == "O"):
        raise ValueError(
            f"{source} has {columns[name][0]!r} in its column {name}, which is not a number with "
            "a decimal point"
        )
    values = np.column_stack([columns[name] for name in names]).astype(float, copy=False)
    return np.asarray(values @ box.cell if "s" in names[0].lower() else values - box.origin)
