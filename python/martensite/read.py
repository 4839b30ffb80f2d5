"""Finds the output of compute bcc/hcp/variant in LAMMPS's logs and dumps."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike, fspath

import ase.io
import lammps_logfile
import numpy as np
from numpy.typing import NDArray

from .crystal import Array, symmetric_tensor, variant_axes

PARENT, UNDEFINED = 0, -1


def _find_compute(names: Iterable[str], width: int, file: str) -> str:
    """The ID of the one compute that has exactly this many columns."""
    widths: dict[str, int] = {}
    for name in names:
        if match := re.fullmatch(r"c_(\w+)\[(\d+)\]", name):
            widths[match[1]] = max(widths.get(match[1], 0), int(match[2]))
    found = [compute for compute, columns in widths.items() if columns == width]
    if len(found) != 1:
        raise ValueError(
            f"{file} has {len(found)} computes with {width} columns. Write all columns of "
            "compute bcc/hcp/variant as c_ID[*], or name the compute"
        )
    return found[0]


@dataclass(frozen=True)
class _Table:
    columns: Mapping[str, Array]
    compute: str

    def __getitem__(self, name: str) -> Array:
        """Any column, by LAMMPS's name for it."""
        if name not in self.columns:
            raise ValueError(f"there is no column {name}, only {', '.join(self.columns)}")
        return self.columns[name]

    def _of_compute(self, first: int, last: int) -> Array:
        return np.column_stack([self[f"c_{self.compute}[{k}]"] for k in range(first, last + 1)])


@dataclass(frozen=True)
class History(_Table):
    """The thermo output of one run."""

    @property
    def fractions(self) -> Array:
        """A row for each output: the six variants, parent, undefined."""
        return self._of_compute(1, 8)


@dataclass(frozen=True)
class Snapshot(_Table):
    """One frame of a dump."""

    step: int
    positions: Array
    """From the corner of the box."""
    cell: Array
    """The edges of the box, as rows."""

    @property
    def labels(self) -> NDArray[np.int_]:
        return self._of_compute(1, 1)[:, 0].astype(int)

    @property
    def shuffle(self) -> Array:
        return self._of_compute(3, 3)[:, 0]

    @property
    def stretch(self) -> Array:
        """U, in the order of COMPONENTS."""
        return self._of_compute(4, 9)

    @property
    def gradient(self) -> Array:
        """F, as 3x3 matrices."""
        return self._of_compute(10, 18).reshape(-1, 3, 3)

    @property
    def c_axes(self) -> Array:
        return self._of_compute(19, 21)

    @property
    def fractional_positions(self) -> Array:
        """Along the edges of the box, from 0 to 1."""
        return np.mod(self.positions @ np.linalg.inv(self.cell), 1.0)

    def mean_stretch(self, variant: int) -> Array:
        """The mean U of a variant's atoms, as a 3 x 3 tensor."""
        own = self.labels == variant
        if not own.any():
            raise ValueError(f"no atom is of variant {variant}")
        return symmetric_tensor(self.stretch[own].mean(axis=0))

    def principal_stretches(self, variant: int) -> Array:
        """The mean stretches of a variant's atoms along its e, t and n."""
        axes = variant_axes(variant)
        return np.diag(axes @ self.mean_stretch(variant) @ axes.T)


def read_log(file: str | PathLike[str], compute: str | None = None, run: int = -1) -> History:
    """Reads one run of a log, by default the last. `compute` is needed if there are several."""
    path = fspath(file)
    runs = lammps_logfile.File(path).partial_logs
    if not -len(runs) <= run < len(runs):
        raise ValueError(f"{path} has the thermo output of {len(runs)} runs")
    try:
        columns = {name: np.asarray(values, dtype=float) for name, values in runs[run].items()}
    except ValueError as error:
        raise ValueError(f"{path} has text among its thermo output: {error}") from error
    return History(columns, compute or _find_compute(columns, 8, path))


def _read_frames(file: str | PathLike[str], compute: str | None, which: slice) -> list[Snapshot]:
    path = fspath(file)
    try:
        frames = ase.io.read(
            path, index=which, format="lammps-dump-text", do_not_split_by_at_sign=True
        )
    except (ValueError, LookupError, StopIteration, RuntimeError) as error:
        raise ValueError(f"{path} is not a complete LAMMPS text dump: {error}") from error
    if not frames:
        raise ValueError(f"{path} does not have that frame of a LAMMPS text dump")

    def snapshot(atoms: ase.Atoms) -> Snapshot:
        columns = {name: np.ravel(values) for name, values in atoms.arrays.items() if "_" in name}
        positions = atoms.positions - np.ravel(atoms.get_celldisp())
        compute_id = compute or _find_compute(columns, 21, path)
        return Snapshot(columns, compute_id, atoms.info["timestep"], positions, atoms.cell.array)

    return [snapshot(atoms) for atoms in frames]


def read_dump(file: str | PathLike[str], compute: str | None = None, frame: int = -1) -> Snapshot:
    """Reads one frame of a custom dump, by default the last. It needs id, type and positions."""
    return _read_frames(file, compute, slice(frame, frame + 1 or None))[0]


def read_frames(file: str | PathLike[str], compute: str | None = None) -> list[Snapshot]:
    """Reads all frames of a custom dump."""
    return _read_frames(file, compute, slice(None))
