"""Follows the atoms of a run through its frames, and keeps a reference that suits them."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..io.frame import Frame
from .analyse import ASTRAY_TO_WARN, Analysis, analysis_of
from .analyser import Analyser, Keywords
from .configuration import Configuration, require_types
from .crystal import HCP, Product
from .instance import NoParentError
from .order import is_ordered_binary
from .rows import Rows
from .suitability import require_own_product

# Of atoms that the reference lacks, as after deposition.
_NEW_TO_RENEW = 0.05


class Labeller:
    """Without a reference it starts from the first frame that is a crystal, and renews."""

    def __init__(
        self,
        reference: Frame | None,
        product: Product | None,
        keywords: Keywords,
        types: Sequence[str] | None,
        say: Callable[[str], object],
    ) -> None:
        self._reference, self._keywords, self._types, self._say = reference, keywords, types, say
        self._product, self._may_suggest = product or HCP, product is None
        self._is_asked_for = product is not None
        self._is_fixed, self._has_warned = reference is not None, False
        self._analyser: Analyser | None = None
        self._refusal: str | None = None

    def close(self) -> None:
        if self._analyser:
            self._analyser.close()

    def load(self, frame: Frame) -> Configuration:
        """Makes this the frame to analyse."""
        atoms = self._atoms = Configuration.of(frame, self._types)
        self._step = frame.step
        if self._analyser is None and frame.count > 0:
            if self._types:
                require_types(frame, self._types)
            if self._may_suggest and is_ordered_binary(frame, atoms):
                self._may_suggest = False
                self._say(
                    "this is an ordered crystal of two species. If it is B2 or B19', as NiTi is, "
                    "add --product b19prime"
                )
            self._analyser = self._start(frame)
        if self._analyser is None:
            return atoms

        try:
            is_renewed = self._take_in_new_atoms(self._analyser) | self._analyser.load(atoms)
        except ValueError as error:
            raise ValueError(f"{frame} cannot be labelled: {error}") from error
        if is_renewed:
            self._say(f"renewed the reference at step {frame.step}{_doubt(self._analyser)}")
        if self._analyser.astray > ASTRAY_TO_WARN and not self._has_warned:
            self._has_warned = True
            warnings.warn(
                f"at step {frame.step}, {self._analyser.astray:.0%} of the atoms have left the "
                "reference, and are undefined. "
                + (
                    "Without --reference, it is renewed as they do"
                    if self._is_fixed
                    else "No new reference did better, as in a melt"
                ),
                stacklevel=2,
            )
        return atoms

    def _start(self, frame: Frame) -> Analyser | None:
        if self._reference is not None:
            given, self._reference = self._reference, None
            return self._start_from(given, frame)
        try:
            analyser = Analyser(self._atoms, self._product, self._keywords, renews=True)
        except NoParentError as error:
            self._refusal = self._refusal or f"{frame} has no parent to find: {error}"
            return None
        if self._refusal:
            self._say(f"the frames before step {frame.step} are undefined. {self._refusal}")
        if doubt := _doubt(analyser):
            self._say(f"took the reference from step {frame.step}{doubt}")
        return analyser

    def _start_from(self, given: Frame, frame: Frame) -> Analyser:
        atoms, reference = self._atoms, Configuration.of(given, None)
        places = atoms.places_of(reference.ids)
        if (places >= 0).sum() < len(atoms.ids) / 2:
            raise ValueError(f"most atom IDs of {frame.source} are not in {given.source}")
        # A data file may lack the names of the types, and never says what is periodic.
        reference = replace(
            reference,
            chosen=np.where(places >= 0, atoms.chosen[places], not self._types),
            box=replace(reference.box, periodic=atoms.box.periodic),
        )
        atoms.require_numbering_of(reference, f"{frame.source} and {given.source}")
        try:
            return Analyser(reference, self._product, self._keywords)
        except NoParentError as error:
            raise ValueError(f"{given} has no parent to find: {error}{_TYPES_HINT}") from error

    def _take_in_new_atoms(self, analyser: Analyser) -> bool:
        atoms = self._atoms
        is_new = atoms.chosen & (analyser.reference.places_of(atoms.ids) < 0)
        if self._is_fixed or is_new.sum() <= _NEW_TO_RENEW * atoms.chosen.sum():
            return False
        try:
            self._analyser = Analyser(atoms, self._product, self._keywords, renews=True)
        except NoParentError:
            return False
        analyser.close()
        return True

    def _require_analyser(self) -> Analyser:
        if self._analyser is None:
            raise ValueError(self._refusal + _TYPES_HINT if self._refusal else "no frame has atoms")
        return self._analyser

    def finish(self) -> None:
        """Stops if no frame had a parent, or if the last is not of the product asked for."""
        analyser = self._require_analyser()
        if self._is_asked_for:
            require_own_product(analyser)

    def rows(self, computes: Iterable[str]) -> Rows:
        if self._analyser is None:
            return Rows(np.full(len(self._atoms.ids), -1))
        return self._analyser.rows(computes)

    def analysis(self) -> Analysis:
        return analysis_of(self._require_analyser(), self._atoms, self._step)


_TYPES_HINT = ". If some types of atom are such a crystal, label only them, with --types"


def _doubt(analyser: Analyser) -> str:
    count = int((analyser.parents > 2).sum())
    if count == 0:
        return ""
    where = f" in {count} of {len(analyser.parents)} grains" * (len(analyser.parents) > 1)
    return f". The parent is undetermined{where}: a single variant fits three"
