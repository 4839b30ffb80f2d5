"""The whole analysis in one call, on atoms in memory."""

import warnings
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..io.arrays import Array, Columns, Integers
from ..io.files import File
from .analyser import Analyser
from .configuration import Configuration
from .crystal import Product, symmetric_tensor
from .microstructure import ALPHA, Microstructure
from .observe import Observation, observation_of
from .oriented import DEFAULT_TOLERANCE, OrientedAnalysis
from .parents import Parents, parents_behind, parents_in, transformation_for
from .products import product_or_file
from .read import Snapshot
from .rows import WIDTHS
from .suitability import (
    WrongProductError,
    require_bcc_parent,
    require_own_product,
    require_transformation,
)
from .transformation import TransformationFile

ASTRAY_TO_WARN = 0.2


@dataclass(frozen=True)
class Analysis(Snapshot, Microstructure):
    """One frame with the columns of both computes."""

    astray: float = 0.0
    """The share of the atoms that has left the reference."""
    parents: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    """For each grain, the number of parents that fit it equally well."""
    lattice_constants: Array = field(default_factory=lambda: np.empty(0))
    """For each grain, its parent's."""
    chosen: NDArray[np.bool_] | None = field(default=None, repr=False)

    def _analysed(self) -> NDArray[np.bool_]:
        return super()._analysed() if self.chosen is None else self.chosen

    @property
    def product_cell(self) -> Array:
        """The mean lengths that a cube axis e and the face diagonals t and n have become."""
        own = self._inside_variants()
        axes = np.array([self.product.axes(k) for k in self.product.variants])[self.labels[own] - 1]
        stretched = axes @ symmetric_tensor(self.stretch[own])
        sizes = self.lattice_constants[self.grains[own] - 1, None] * np.sqrt([1, 2, 2])
        return np.asarray(np.median(np.linalg.norm(stretched, axis=2) * sizes, axis=0))

    @property
    def product_shuffle(self) -> float:
        """The size of the shuffle s, which is 1 in HCP."""
        own = self._inside_variants()
        return float(abs(np.mean(self.shuffle[own] * self.signs[own])))

    def _inside_variants(self) -> NDArray[np.bool_]:
        own = (self.labels > 0) & (self.phases == ALPHA) & (self.labels == self.variants)
        if not own.any():
            raise ValueError("no atom is martensite")
        inside = own & (self.kinds == 0)
        return np.asarray(inside if inside.any() else own)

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
        analyser.lattice_constants,
        atoms.chosen,
        product_name=analyser.product.name,
    )


def analyse_against(
    atoms: Configuration, reference: Configuration, product: Product, thresholds: dict[str, float]
) -> Analysis:
    reference = replace(reference, box=replace(reference.box, periodic=atoms.box.periodic))
    atoms.require_numbering_of(reference, "the atoms and the reference")
    require_bcc_parent(reference, atoms, product)
    with closing(Analyser(reference, product, thresholds)) as analyser:
        analyser.load(atoms)
        require_own_product(analyser)
        return analysis_of(analyser, atoms)


def analyse_alone(atoms: Configuration, product: Product, thresholds: dict[str, float]) -> Analysis:
    require_bcc_parent(atoms, atoms, product)
    with closing(Analyser(atoms, product, thresholds)) as analyser:
        analyser.load(atoms)
        require_own_product(analyser)
        return analysis_of(analyser, atoms)


def analyse_again(atoms: Configuration, product: Product) -> Analysis:
    """For atoms that a run has labelled with this product. It only warns of another."""
    with closing(Analyser(atoms, product, {})) as analyser:
        analyser.load(atoms)
        try:
            require_own_product(analyser)
        except WrongProductError as error:
            warnings.warn(f"{error}. Heat alone may have made some of its twins", stacklevel=2)
        return analysis_of(analyser, atoms)


def parents_for(
    file: TransformationFile, reference: Observation | None, seen: Observation
) -> Parents:
    """Those of the reference, or else rebuilt. Refuses a sample that the file does not describe."""
    first = reference or seen
    transformation = transformation_for(file, first)
    require_transformation(transformation, first, seen)
    return parents_in(first, transformation) if reference else parents_behind(seen, transformation)


def tolerance_in(thresholds: Mapping[str, float]) -> float:
    for unknown in set(thresholds) - {"tolerance"}:
        raise ValueError(f"{unknown} is no threshold of a transformation, which has only tolerance")
    return thresholds.get("tolerance", DEFAULT_TOLERANCE)


def analyse_oriented(
    atoms: Configuration,
    reference: Configuration | None,
    file: TransformationFile,
    thresholds: Mapping[str, float],
) -> OrientedAnalysis:
    tolerance, seen = tolerance_in(thresholds), observation_of(atoms)
    parents = parents_for(file, observation_of(reference) if reference else None, seen)
    return OrientedAnalysis.of(atoms, seen, parents, tolerance)


def analyse(
    atoms: Any,
    reference: Any = None,
    product: File = "hcp",
    *,
    only: ArrayLike | None = None,
    **thresholds: float,
) -> Any:
    """The variants and the microstructure, in the order and the axes of `atoms`.

    `atoms` and `reference` are each ASE's Atoms, or a tuple (positions, cell, pbc) with the cell's
    vectors as rows. They match by their order. Without a reference, the parent is recovered from
    the atoms themselves. `only` is True for the atoms to analyse.

    The products "hcp", "b19prime" and "orthorhombic" give an Analysis. The name or the file of a
    transformation, such as "ks" or "twins", gives an OrientedAnalysis. A sample that the product
    does not describe raises a ValueError.
    """
    named = product_or_file(product)
    now = Configuration.in_memory(atoms, only, "atoms")
    if reference is None:
        if isinstance(named, TransformationFile):
            return analyse_oriented(now, None, named, thresholds)
        return analyse_alone(now, named, thresholds)

    before = Configuration.in_memory(reference, None, "reference")
    if len(before.ids) != len(now.ids):
        raise ValueError(
            f"there are {len(now.ids)} atoms, and {len(before.ids)} in the reference. They match "
            "by their order, so give the same ones, or no reference"
        )
    before = replace(before, chosen=now.chosen)
    if isinstance(named, TransformationFile):
        return analyse_oriented(now, before, named, thresholds)
    result = analyse_against(now, before, named, thresholds)
    if result.astray > ASTRAY_TO_WARN:
        warnings.warn(
            f"{result.astray:.0%} of the atoms have left the reference, and are undefined. "
            "Leave the reference out",
            stacklevel=2,
        )
    return result
