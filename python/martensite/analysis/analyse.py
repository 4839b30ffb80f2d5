"""The whole analysis in one call, on atoms in memory."""

import warnings
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..io.arrays import Array, Columns, Integers
from .analyser import Analyser
from .configuration import Configuration
from .crystal import Product
from .microstructure import Microstructure
from .products import product_named
from .read import Snapshot
from .rows import WIDTHS

ASTRAY_TO_WARN = 0.2


@dataclass(frozen=True)
class Analysis(Snapshot, Microstructure):
    """One frame with the columns of both computes."""

    astray: float = 0.0
    """The share of the atoms that has left the reference."""
    parents: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    """For each grain, the number of parents that fit it equally well."""

    @property
    def undetermined(self) -> Integers:
        """The grains with a single variant, whose parent is one of three."""
        return np.flatnonzero(self.parents > 2) + 1

    def _micro(self, first: int, last: int) -> Array:
        return self._of_compute(first, last, "micro")


def analysis_of(analyser: Analyser, atoms: Configuration, step: int = 0) -> Analysis:
    """Of the atoms that it has loaded."""
    columns: Columns = {"id": atoms.ids}
    rows = analyser.rows(WIDTHS)
    for compute in WIDTHS:
        columns |= {f"c_{compute}[{k}]": values for k, values in enumerate(rows(compute).T, 1)}
    box = atoms.box
    return Analysis(
        columns,
        "variant",
        step,
        atoms.positions,
        box.cell,
        box.periodic,
        analyser.astray,
        analyser.parents,
        product_name=analyser.product.name,
    )


def analyse_against(
    atoms: Configuration, reference: Configuration, product: Product, thresholds: dict[str, float]
) -> Analysis:
    reference = replace(reference, box=replace(reference.box, periodic=atoms.box.periodic))
    atoms.require_numbering_of(reference, "the atoms and the reference")
    with closing(Analyser(reference, product, thresholds)) as analyser:
        analyser.load(atoms)
        return analysis_of(analyser, atoms)


def analyse_alone(atoms: Configuration, product: Product, thresholds: dict[str, float]) -> Analysis:
    with closing(Analyser(atoms, product, thresholds)) as analyser:
        analyser.load(atoms)
        return analysis_of(analyser, atoms)


def analyse(
    atoms: Any,
    reference: Any = None,
    product: str = "hcp",
    *,
    only: ArrayLike | None = None,
    **thresholds: float,
) -> Analysis:
    """The variants and the microstructure, in the order and the axes of `atoms`.

    `atoms` and `reference` are each ASE's Atoms, or a tuple (positions, cell, pbc) with the cell's
    vectors as rows. They match by their order. Without a reference, the parent is recovered from
    the atoms themselves. `product` is "hcp" or "b19prime". `only` is True for the atoms to
    analyse.
    """
    named = product_named(product)
    now = Configuration.in_memory(atoms, only, "atoms")
    if reference is None:
        return analyse_alone(now, named, thresholds)

    before = Configuration.in_memory(reference, None, "reference")
    if len(before.ids) != len(now.ids):
        raise ValueError(
            f"there are {len(now.ids)} atoms, and {len(before.ids)} in the reference. They match "
            "by their order, so give the same ones, or no reference"
        )
    result = analyse_against(now, replace(before, chosen=now.chosen), named, thresholds)
    if result.astray > ASTRAY_TO_WARN:
        warnings.warn(
            f"{result.astray:.0%} of the atoms have left the reference, and are undefined. "
            "Leave the reference out",
            stacklevel=2,
        )
    return result
