"""Finds the output of the variant computes in LAMMPS's dumps."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..crystallography.products import AnyProduct, product_with_id
from ..crystallography.variants import B19PRIME, HCP, VARIANTS, Product, symmetric_tensor
from ..io.arrays import Array, Columns, Integers
from ..io.box import positions_in
from ..io.columns import MICROSTRUCTURE, VARIANT, Layout, find_computes, find_partial, the_compute
from ..io.files import Advance, Files
from ..io.frame import Frame, Rename
from ..io.series import Series
from .atoms import Output
from .microstructure import Microstructure
from .snapshot import Snapshot

PRODUCT_COLUMN = "i_product"
"""martensite label writes the product's ID here. It leaves the column out for HCP."""


def marked_product(columns: Columns) -> AnyProduct | None:
    marks = columns.get(PRODUCT_COLUMN, np.zeros(0))
    return product_with_id(marks[0]) if len(marks) else None


def _product_of_stretches(labels: Integers, stretches: Array) -> Product:
    """In either martensite, t is the longest axis of a variant's stretch."""
    tensors = symmetric_tensor(stretches)
    hcp, own = (np.array([p.axes(k) for k in VARIANTS])[labels - 1] for p in (HCP, B19PRIME))
    gain = np.einsum("ni,nij,nj", own[:, 1], tensors, own[:, 1]) - np.einsum(
        "ni,nij,nj", hcp[:, 1], tensors, hcp[:, 1]
    )
    # Variant 1 has the same axes in both. Only its shear U_et tells them apart.
    shears = np.einsum("ni,nij,nj->n", own[:, 0], tensors, own[:, 1]) * (-1.0) ** (labels + 1)
    return B19PRIME if gain >= 0 and np.mean(shears > 0) > 0.98 and shears.mean() > 0.005 else HCP


def _product_in(columns: Columns, variant: Output, micro: Output) -> Product:
    """LAMMPS does not write which compute it was, so the values must tell. HCP if they cannot."""
    if isinstance(marked := marked_product(columns), Product):
        return marked
    labels = variant.values.get(1, np.zeros(0))
    if max(labels.max(initial=0), micro.values.get(2, labels).max(initial=0)) > VARIANTS[-1]:
        return B19PRIME
    if (some := np.flatnonzero(labels > 0)).size and set(range(4, 10)) <= set(variant.values):
        some = some[:: len(some) // 2000 + 1]
        stretches = np.column_stack([variant[k][some] for k in range(4, 10)])
        return _product_of_stretches(labels[some].astype(int), stretches)
    return HCP


def variant_compute(columns: Columns) -> str | None:
    """The first that the columns have, whole or in part."""
    found = find_computes(columns, VARIANT)
    return found[0] if found else find_partial(columns, VARIANT, "var|^v$")


def micro_compute(columns: Columns) -> str | None:
    found = find_computes(columns, MICROSTRUCTURE)
    return found[0] if found else find_partial(columns, MICROSTRUCTURE, "micro|^m$")


def fields_of(
    frame: Frame, columns: Columns, positions: Array, variant: Output, micro: Output
) -> dict[str, Any]:
    """Those of a Snapshot or a Microstructure."""
    place = {"step": frame.step, "cell": frame.box.cell, "periodic": frame.box.periodic}
    computes = {"variant": variant, "micro": micro, "product": _product_in(columns, variant, micro)}
    return {"columns": columns, "positions": positions, **place, **computes}


def _read(frame: Frame, layout: Layout, compute: str | None) -> dict[str, Any]:
    columns = frame.parse()
    positions = positions_in(columns, frame.box, frame.source)
    compute = the_compute(columns, layout, compute, frame.source)
    variant = Output.among(columns, compute if layout is VARIANT else variant_compute(columns))
    micro = Output.among(columns, micro_compute(columns) if layout is VARIANT else compute)
    return fields_of(frame, columns, positions, variant, micro)


def read_microstructure(
    file: Files, compute: str | None = None, frame: int = -1, rename: Rename = None
) -> Microstructure:
    """Reads one frame of a dump or a series of dumps, by default the last."""
    return Microstructure(**_read(Series.of(file, rename).frame(frame), MICROSTRUCTURE, compute))


def read_dump(
    file: Files, compute: str | None = None, frame: int = -1, rename: Rename = None
) -> Snapshot:
    """Reads one frame of a dump or a series of dumps, by default the last."""
    return Snapshot(**_read(Series.of(file, rename).frame(frame), VARIANT, compute))


def iter_frames(
    file: Files, compute: str | None = None, rename: Rename = None, advance: Advance = int
) -> Iterator[Snapshot]:
    """Reads the frames one at a time. Calls `advance` with the bytes of each read."""
    frames = Series.of(file, rename).frames(advance)
    return (Snapshot(**_read(frame, VARIANT, compute)) for frame in frames)


def read_frames(file: Files, compute: str | None = None, rename: Rename = None) -> list[Snapshot]:
    """Reads all frames into memory."""
    frames = list(iter_frames(file, compute, rename))
    if not frames:
        raise ValueError(f"{file} has no whole frame of a LAMMPS text dump")
    return frames
