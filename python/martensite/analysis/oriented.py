"""Variants by orientation: compute martensite/variant on atoms from outside."""

from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray

from ..io.arrays import Array, Integers
from .configuration import Configuration
from .instance import Instance
from .microstructure import FRACTIONS
from .observe import Observation
from .parents import Parents
from .quaternions import from_matrix, inverse, product
from .read import PARENT, UNDEFINED, Atoms
from .transformation import Transformation

WIDTH = 5
DEFAULT_TOLERANCE = 15.0


def variant_rows(atoms: Configuration, parents: Parents, tolerance: float) -> Array:
    """The compute's. An atom that is not chosen is undefined."""
    rows = np.zeros((len(atoms.ids), WIDTH))
    rows[:, 0] = UNDEFINED
    own, transformation = atoms.with_only(atoms.chosen), parents.transformation
    if len(own.ids) == 0:
        return rows
    placement = own.placed()
    places = np.minimum(np.searchsorted(parents.ids, own.ids), len(parents.ids) - 1)
    turned = product(inverse(from_matrix(placement.rotation)), parents.quaternions[places])
    structure = f"structure {transformation.parent.name.lower()}" * bool(transformation.modes)
    with closing(Instance()) as instance, TemporaryDirectory(prefix="martensite-") as folder:
        (file := Path(folder) / "transformation").write_text(transformation.file.text, "utf-8")
        instance.create(own, placement)
        instance.run("fix parents all property/atom d2_parents 5")
        instance.held("x")[:] = placement.positions
        given = instance.held("d2_parents")
        given[:, 0], given[:, 1:] = (
            parents.grains[places] * (parents.ids[places] == own.ids),
            turned,
        )
        instance.run(
            f'compute variant all martensite/variant """{file}""" parents d2_parents {structure} '
            f"tolerance {float(tolerance)!r} c/a {transformation.c_over_a!r}"
        )
        rows[atoms.chosen] = instance.array("variant")[: len(own.ids)]
    return rows


def fractions_of(labels: Integers, transformation: Transformation) -> Array:
    """The variants, parent, undefined."""
    counts = np.bincount(labels + 1, minlength=len(transformation.variants) + 2)
    return np.asarray(np.concatenate([counts[2:], counts[1::-1]]) / max(len(labels), 1))


@dataclass(frozen=True)
class OrientedAnalysis(Atoms):
    """One frame with the columns of compute martensite/variant."""

    parents: Parents = field(kw_only=True, repr=False)
    seen: Observation = field(kw_only=True, repr=False)
    """The same frame with no parent assumed."""
    chosen: NDArray[np.bool_] = field(kw_only=True, repr=False)

    @classmethod
    def of(
        cls, atoms: Configuration, seen: Observation, parents: Parents, tolerance: float
    ) -> "OrientedAnalysis":
        rows = variant_rows(atoms, parents, tolerance)
        columns = {f"c_variant[{k}]": values for k, values in enumerate(rows.T, 1)}
        place = seen.step, seen.positions, seen.cell, seen.periodic
        columns = {**seen.columns, **columns}
        return cls(columns, "variant", *place, parents=parents, seen=seen, chosen=atoms.chosen)

    def _whole(self, column: int) -> Integers:
        return self[f"c_variant[{column}]"].astype(np.int64)

    @property
    def transformation(self) -> Transformation:
        return self.parents.transformation

    @property
    def labels(self) -> Integers:
        """The variant from 1, 0 for parent, and -1 for undefined."""
        return self._whole(1)

    @property
    def deviations(self) -> Array:
        """In degrees, from the nearest variant or from the parent, whatever the tolerance."""
        return self["c_variant[2]"]

    @property
    def packets(self) -> Integers:
        """For twins, the place in `modes` from 1."""
        return self._whole(3)

    @property
    def bain_groups(self) -> Integers:
        return self._whole(4)

    @property
    def grains(self) -> Integers:
        return self._whole(5)

    @property
    def modes(self) -> list[str]:
        return self.transformation.modes

    @property
    def fractions(self) -> Array:
        """The variants, parent, undefined."""
        return fractions_of(self.labels[self.chosen], self.transformation)

    @property
    def phase_fractions(self) -> dict[str, float]:
        """Parent, martensite, other and disordered, which add up to 1. Between two structures they
        go by the phase, so that they depend neither on the tolerance nor on the parent."""
        own, phases = self.transformation, self.seen.phases
        kinds = [phases == own.parent.number, phases == own.product.number, phases > 0]
        if own.parent == own.product:
            kinds[:2] = self.labels == PARENT, self.labels > 0
        counts = np.bincount(np.select(kinds, [0, 1, 2], 3)[self.chosen], minlength=4)
        return dict(zip(FRACTIONS, (counts / max(counts.sum(), 1)).tolist(), strict=True))

    @property
    def parent_quaternions(self) -> Array:
        """A row for each grain: w x y z, from the parent's axes to the caller's."""
        return np.array([own[0] for own in self.parents.candidates]).reshape(-1, 4)

    @property
    def candidates(self) -> list[Array]:
        """For each grain, all the parents that its atoms allow. The chosen one is first."""
        return self.parents.candidates

    @property
    def undetermined(self) -> Integers:
        """The grains with several candidates, as those of one packet are."""
        return np.flatnonzero([len(own) > 1 for own in self.candidates]) + 1

    def in_parent_axes(self, most: int = 20_000) -> Array:
        """The orientations of some of the product's atoms, each in the axes of its grain."""
        is_product = (self.seen.phases == self.transformation.product.number) & (self.grains > 0)
        own = np.flatnonzero(is_product & (self.labels != PARENT))
        own = np.random.default_rng(0).permutation(own)[:most]
        parents = self.parent_quaternions[self.grains[own] - 1]
        return product(inverse(parents), self.seen.quaternions[own])
