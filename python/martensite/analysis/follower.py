"""Follows the atoms of a run through its frames, for variants by orientation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..io.arrays import Array
from ..io.frame import Frame
from .analyse import parents_for, tolerance_in
from .configuration import Configuration
from .identify import has_crystal
from .observe import Observation, observation_of
from .oriented import OrientedAnalysis, variant_rows
from .transformation import TransformationFile

# Of the ordered atoms. With less of the parent, a first frame has begun to transform.
_UNTRANSFORMED = 0.8


class Follower:
    """The parents are those of a reference, or else of a first frame that has not transformed.
    Otherwise they are rebuilt: from the first frame for twins, and else from the last."""

    def __init__(
        self,
        file: TransformationFile,
        reference: Frame | None,
        first: Frame,
        last: Observation,
        types: Sequence[str],
        keywords: Mapping[str, float],
        say: Callable[[str], object],
    ) -> None:
        self._types, self._tolerance = types, tolerance_in(keywords)
        start = reference or first
        atoms = Configuration.of(start, None if reference else types)
        if reference:
            places = np.minimum(np.searchsorted(last["id"], atoms.ids), len(last["id"]) - 1)
            if np.mean(last["id"][places] == atoms.ids) < 0.5:
                raise ValueError(f"most atom IDs of {reference.source} are not in {first.source}")
            atoms = replace(atoms, box=replace(atoms.box, periodic=last.periodic))
        is_last = np.array_equal(atoms.positions, last.positions)
        seen = last if is_last else observation_of(atoms, start.step)
        share = file.sides and seen.fractions[file.sides[0].structure.name]
        if reference or (
            share and share > _UNTRANSFORMED * (1 - seen.fractions["disordered"]) and not is_last
        ):
            self.parents = parents_for(file, seen, last)
            say(f"The parent is that of step {start.step}.")
        else:
            source = seen if has_crystal(seen) and not file.sides else last
            self.parents = parents_for(file, None, source)
            say(f"The parent grains are rebuilt from step {source.step}.")

    def rows(self, atoms: Configuration) -> Array:
        return variant_rows(atoms, self.parents, self._tolerance)

    def analysis(self, frame: Frame, seen: Observation | None = None) -> OrientedAnalysis:
        atoms = Configuration.of(frame, self._types)
        seen = seen or observation_of(atoms, frame.step)
        return OrientedAnalysis.of(atoms, seen, self.parents, self._tolerance)
