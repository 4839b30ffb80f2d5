"""Finds the output of the variant computes in LAMMPS's logs and dumps."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from ..io.arrays import Array, Columns
from ..io.box import positions_in
from ..io.columns import (
    B19PRIME_FRACTIONS,
    FRACTIONS,
    VARIANT,
    Output,
    are_fractions,
    find_computes,
    renamed,
    the_compute,
)
from ..io.files import Advance, File, Files
from ..io.frame import Frame, Rename
from ..io.series import Series
from ..io.table import Table as NamedColumns
from ..io.thermo import Table, read_tables
from .body import Body
from .crystal import B19PRIME, HCP, Product, symmetric_tensor
from .products import product_in, product_named

PARENT, UNDEFINED = 0, -1


class MissingColumnsError(ValueError):
    def __init__(self, wanted: str, present: str = "") -> None:
        super().__init__(f"there is no column {wanted}" + (f", only {present}" * bool(present)))
        self.wanted = wanted


@dataclass(frozen=True)
class ComputeOutput:
    """The columns of a log or a dump, among them those of one compute."""

    columns: Mapping[str, Array]
    compute: str

    def __getitem__(self, name: str) -> Array:
        """Any column, by LAMMPS's name for it."""
        if name not in self.columns:
            raise MissingColumnsError(name, ", ".join(self.columns))
        return self.columns[name]

    def _of_compute(self, first: int, last: int, compute: str | None = None) -> Array:
        compute = compute or self.compute
        names = [f"c_{compute}[{k}]" for k in range(first, last + 1)]
        if first < last and not set(names) <= set(self.columns):
            raise MissingColumnsError(f"c_{compute}[{first}*{last}]", ", ".join(self.columns))
        # column_stack takes several times as long.
        return np.array([self[name] for name in names]).T


@dataclass(frozen=True)
class History(ComputeOutput):
    """The thermo output of one run, or of several."""

    @property
    def product(self) -> Product:
        return B19PRIME if f"c_{self.compute}[14]" in self.columns else HCP

    @property
    def fractions(self) -> Array:
        """A row for each output: the variants, parent, undefined."""
        return self._of_compute(1, len(self.product.variants) + 2)


@dataclass(frozen=True)
class Atoms(ComputeOutput):
    """One frame of a dump."""

    step: int
    positions: Array
    """From the corner of the box."""
    cell: Array
    """The edges of the box, as rows."""
    periodic: tuple[bool, ...] = (True, True, True)
    product_name: str | None = field(default=None, kw_only=True)
    """Without it, the columns decide."""

    @cached_property
    def product(self) -> Product:
        return product_named(self.product_name) if self.product_name else self._guess_product()

    def _guess_product(self) -> Product:
        return product_in(self.columns)

    def _repr_html_(self) -> str:
        """For a notebook."""
        shares = getattr(self, "phase_fractions", None) or getattr(self, "fractions", None)
        shares = shares if isinstance(shares, dict) else {}
        row = {"step": self.step, "atoms": len(self.positions), **shares}
        table = NamedColumns({name: np.array([value]) for name, value in row.items()})
        picture = ""
        with suppress(ValueError):
            # The plots stand on the analysis, and not the reverse.
            picture = import_module("martensite.plots.notebook").picture_of(self)
        return table._repr_html_() + picture

    @property
    def fractional_positions(self) -> Array:
        """Along the edges of the box, from 0 to 1."""
        scaled = self.positions @ np.linalg.inv(self.cell)
        np.subtract(scaled, np.floor(scaled), out=scaled, where=np.array(self.periodic))
        return np.asarray(scaled)

    def with_images(self, reach: float) -> tuple[Array, NDArray[np.int64]]:
        """The atoms in the box, and then their images this near to it. And the atom of each."""
        scaled, sources = self.fractional_positions, np.arange(len(self.positions))
        margins = reach * np.linalg.norm(np.linalg.inv(self.cell), axis=0)
        for axis in np.flatnonzero(self.periodic):
            most = int(margins[axis]) + 1
            shifts = (0, *range(-most, 0), *range(1, most + 1))
            near = [abs(scaled[:, axis] + shift - 0.5) <= 0.5 + margins[axis] for shift in shifts]
            parts = zip(near, shifts, strict=True)
            scaled = np.concatenate([scaled[own] + shift * np.eye(3)[axis] for own, shift in parts])
            sources = np.concatenate([sources[own] for own in near])
        return scaled @ self.cell, sources

    @cached_property
    def body(self) -> Body:
        if len(self.positions) == 0:
            if any(len(values) for values in self.columns.values()):
                raise MissingColumnsError("x y z")
            raise ValueError(f"the frame of step {self.step} has no atoms to draw")
        # The computes of one frame each have their own Atoms, and share its body.
        content = sha256(np.ascontiguousarray(self.positions).data).digest()
        place = content, self.cell.tobytes(), *self.periodic
        if (body := _bodies.get(place)) is None:
            body = _bodies[place] = Body.of(self.fractional_positions, self.cell, self.periodic)
        return body


_bodies: WeakValueDictionary[tuple[object, ...], Body] = WeakValueDictionary()


@dataclass(frozen=True)
class Snapshot(Atoms):
    """One frame with the columns of a variant compute."""

    def _guess_product(self) -> Product:
        has_more = self.labels.max(initial=0) > HCP.variants[-1]
        return B19PRIME if has_more else super()._guess_product()

    @property
    def fractions(self) -> Array:
        """The variants, parent, undefined."""
        labels, kinds = self.labels, (*self.product.variants, PARENT, UNDEFINED)
        return np.array([np.mean(labels == label) for label in kinds])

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

    def mean_stretch(self, variant: int) -> Array:
        """The mean U of a variant's atoms, as a 3 x 3 tensor."""
        own = self.labels == variant
        if not own.any():
            raise ValueError(f"no atom is of variant {variant}")
        return symmetric_tensor(self.stretch[own].mean(axis=0))

    def principal_stretches(self, variant: int) -> Array:
        """The mean stretches of a variant's atoms along its e, t and n."""
        axes = self.product.axes(variant)
        return np.diag(axes @ self.mean_stretch(variant) @ axes.T)


def _kind_of_fractions(columns: Columns, compute: str | None) -> Output:
    """Twelve variants only where no compute has the six."""
    six, twelve = (find_computes(dict(columns), kind) for kind in (FRACTIONS, B19PRIME_FRACTIONS))
    is_twelve = compute in twelve if compute else twelve and not six
    return B19PRIME_FRACTIONS if is_twelve else FRACTIONS


def _history(table: Table, compute: str | None, rename: Rename, file: File) -> History:
    columns = renamed(dict(zip(table.names, np.array(table.rows).T, strict=True)), rename)
    kind = _kind_of_fractions(columns, compute)
    history = History(columns, the_compute(columns, kind, compute, str(file)))

    # A line of fix print can have the very layout of a row, but hardly its fractions too.
    if all(f"c_{history.compute}[{k}]" in columns for k in range(1, kind.width + 1)):
        real = are_fractions(history.fractions)
        if real[0]:
            return History({name: rows[real] for name, rows in columns.items()}, history.compute)
    return history


class NoComputeError(ValueError):
    pass


def _joined(tables: list[Table], compute: str | None, rename: Rename, file: File) -> History:
    def computes_in(table: Table) -> list[str]:
        columns = renamed(dict(zip(table.names, np.array(table.rows).T, strict=True)), rename)
        return find_computes(columns, _kind_of_fractions(columns, compute))

    runs = [
        _history(table, compute, rename, file)
        for table in tables
        if (found := computes_in(table)) and (compute is None or compute in found)
    ]
    if not runs:
        raise NoComputeError(
            f"{file} has 0 computes with 8 columns. Write the fractions of compute "
            f"bcc/hcp/variant as c_{compute or 'ID'}[*]"
        )
    # A later stage may have defined the compute anew, under another ID.
    name, parts = runs[-1].compute, []
    for run in (run for run in runs if run.product == runs[-1].product):
        fractions = {f"c_{name}[{k}]": values for k, values in enumerate(run.fractions.T, 1)}
        parts.append({**run.columns, **fractions})
    columns = {
        column: np.concatenate(
            [part.get(column, np.full(len(part[f"c_{name}[1]"]), np.nan)) for part in parts]
        )
        for column in {column: None for part in parts for column in part}
    }
    return History(columns, name)


def read_log(
    file: File, compute: str | None = None, run: int | None = -1, rename: Rename = None
) -> History:
    """Reads one run of a log, by default the last. `compute` is needed if there are several.

    With run=None it joins all runs that have the compute. A column is NaN in those that lack it.
    """
    tables = read_tables(Path(file))
    if not -len(tables) <= (run or 0) < len(tables):
        raise ValueError(f"{file} has the thermo output of {len(tables)} runs")
    if run is None:
        return _joined(tables, compute, rename, file)
    return _history(tables[run], compute, rename, file)


def snapshot(frame: Frame, compute: str | None = None) -> Snapshot:
    columns = frame.parse()
    positions = positions_in(columns, frame.box, frame.source)
    compute = the_compute(columns, VARIANT, compute, frame.source)
    return Snapshot(columns, compute, frame.step, positions, frame.box.cell, frame.box.periodic)


def read_dump(
    file: Files, compute: str | None = None, frame: int = -1, rename: Rename = None
) -> Snapshot:
    """Reads one frame of a dump or a series of dumps, by default the last."""
    return snapshot(Series.of(file, rename).frame(frame), compute)


def iter_frames(
    file: Files, compute: str | None = None, rename: Rename = None, advance: Advance = int
) -> Iterator[Snapshot]:
    """Reads the frames one at a time. Calls `advance` with the bytes of each read."""
    return (snapshot(frame, compute) for frame in Series.of(file, rename).frames(advance))


def read_frames(file: Files, compute: str | None = None, rename: Rename = None) -> list[Snapshot]:
    """Reads all frames into memory."""
    frames = list(iter_frames(file, compute, rename))
    if not frames:
        raise ValueError(f"{file} has no whole frame of a LAMMPS text dump")
    return frames
