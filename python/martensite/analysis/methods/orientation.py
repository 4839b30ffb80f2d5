"""Variants by orientation: each atom against the orientation of its parent."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ...crystallography.transformation import TransformationFile
from ...io.arrays import Array, Integers
from ..atoms import Output
from ..choice import require_transformation
from ..description import has_crystal
from ..oriented import DEFAULT_TOLERANCE, OrientedAnalysis, fractions_by_phase, variant_rows
from ..parents import Parents, parents_behind, parents_in, transformation_for
from ..request import Request, Specimen
from .crystal import Method, Result, Source

# Of the ordered atoms. With less of the parent, a first frame has begun to transform.
_UNTRANSFORMED = 0.8


def tolerance_in(thresholds: Mapping[str, float]) -> float:
    for unknown in set(thresholds) - {"tolerance"}:
        raise ValueError(f"{unknown} is no threshold of a transformation, which has only tolerance")
    return thresholds.get("tolerance", DEFAULT_TOLERANCE)


class _Oriented(Result):
    has_variants = True

    def __init__(self, specimen: Specimen, parents: Parents, tolerance: float) -> None:
        super().__init__(specimen)
        self._parents, self._tolerance = parents, tolerance
        self.has_labels_at_hand = parents.transformation.parent == parents.transformation.product

    @cached_property
    def _rows(self) -> Array:
        return variant_rows(self.specimen.atoms, self._parents, self._tolerance)

    @cached_property
    def atoms(self) -> OrientedAnalysis:
        seen, variant = self.specimen.seen, Output.of_rows("variant", self._rows)
        own = self.specimen.atoms.fields(seen.step, {**seen.columns, **variant.named()})
        return OrientedAnalysis(**own, variant=variant, parents=self._parents, seen=seen)

    @property
    def labels(self) -> Integers:
        return self._rows[:, 0].astype(np.int64)

    @property
    def fractions(self) -> dict[str, float]:
        if self.has_labels_at_hand:
            return self.atoms.phase_fractions
        return fractions_by_phase(self.specimen.seen, self._parents.transformation)

    def sources(self, microstructure: bool, crystal: bool) -> dict[str, Source]:
        rows = self._rows
        return {"variant": lambda part: np.round(rows[part], 4), **super().sources(False, True)}


class ByOrientation(Method):
    """The parents are those of a reference, or else of a first frame that has not transformed.
    Otherwise they are rebuilt: from the first frame for twins, and else from the last."""

    def __init__(
        self, file: TransformationFile, first: Specimen, last: Specimen, request: Request
    ) -> None:
        self.product, self._tolerance = file, tolerance_in(request.keywords)
        start = request.reference or first
        is_last = np.array_equal(start.atoms.positions, last.atoms.positions)
        start = last if is_last else start
        shares = start.seen.shares
        share = shares[file.sides[0].structure.number] if file.sides else shares[1:].max()
        is_whole = share > _UNTRANSFORMED * shares[1:].sum() and has_crystal(start.seen)
        if request.reference or (is_whole and not is_last):
            transformation = transformation_for(file, start.seen)
            require_transformation(transformation, start, True)
            self.parents = parents_in(start, transformation)
            request.say(f"The parent is that of step {start.step}.")
        else:
            source = start if has_crystal(start.seen) and not file.sides else last
            transformation = transformation_for(file, source.seen)
            require_transformation(transformation, source, False)
            self.parents = parents_behind(source.seen, transformation)
            request.say(f"The parent grains are rebuilt from step {source.step}.")

    def result(self, specimen: Specimen) -> Result:
        return _Oriented(specimen, self.parents, self._tolerance)
