"""Looks at the ends of a run, before any variant is sought in it."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..analysis.configuration import Configuration, require_types
from ..analysis.crystal import B19PRIME, HCP, ORTHORHOMBIC, Product
from ..analysis.identify import Finding, has_crystal, without_bcc_parent
from ..analysis.observe import Observation, observation_of
from ..analysis.order import is_ordered_binary
from ..analysis.suitability import likeness_of
from ..analysis.transformation import TransformationFile
from ..io.frame import Frame
from ..io.series import Series
from .request import Labelling

_GLANCE = 100_000


@dataclass(frozen=True)
class FirstLook:
    last: Observation
    finding: Finding | None
    """Nothing if the sample may have a BCC parent."""
    has_crystal: bool
    frame: Frame
    """The last."""
    atoms: Configuration
    first: Observation
    """Of a large sample, perhaps only a slab."""

    @classmethod
    def of(cls, ends: tuple[Frame, Frame], asked: Labelling, glance: bool = False) -> "FirstLook":
        # A reference may lack the names of the types.
        first = ends[0] if asked.reference is None or asked.types else asked.reference
        return cls.at(first, ends[1], asked.types, glance)

    @classmethod
    def at(
        cls, first: Frame, last: Frame, types: Sequence[str] | None = None, glance: bool = False
    ) -> "FirstLook":
        """A glance is content with a slab of a large sample, if that may have a BCC parent."""
        if types and last.count > 0:
            require_types(last, types)
        after = Configuration.of(last, types)
        before = after if first is last else Configuration.of(first, types)
        if glance and len(after.ids) > 2 * _GLANCE:
            look = cls._of(before.slab(_GLANCE), after.slab(_GLANCE), last)
            if look.has_crystal and not look.finding:
                return look
        return cls._of(before, after, last)

    @classmethod
    def _of(cls, before: Configuration, after: Configuration, last: Frame) -> "FirstLook":
        seen = seen_before = observation_of(after, last.step)
        if not np.array_equal(before.positions, after.positions):
            # A slab is enough to bear out a BCC parent.
            is_large = len(before.ids) > 2 * _GLANCE
            seen_before = observation_of(before.slab(_GLANCE) if is_large else before)
            if is_large and (without_bcc_parent(seen_before, seen) or not has_crystal(seen_before)):
                seen_before = observation_of(before)
        finding = without_bcc_parent(seen_before, seen)
        return cls(
            seen, finding, has_crystal(seen_before) or has_crystal(seen), last, after, seen_before
        )

    @property
    def description(self) -> str:
        nothing = "a liquid, a glass, or a crystal that is not FCC, HCP or BCC"
        return self.finding.text if self.finding else nothing

    def choice(self) -> Product | TransformationFile | None:
        """The product that describes the run, if any does."""
        if self.finding:
            return TransformationFile.read(self.finding.product) if self.finding.product else None
        return self.product() or (HCP if self.has_crystal else None)

    def product(self) -> Product | None:
        """The one that suits the last frame, if that is not HCP."""
        likeness = likeness_of(self.atoms, HCP)
        if likeness == "b19prime":
            return B19PRIME
        if self.last.fractions["HCP"] < 0.2:
            return ORTHORHOMBIC if likeness == "orthorhombic" else None
        if likeness != "orthorhombic" and not is_ordered_binary(self.frame, self.atoms):
            return None
        # Thin twins hide the monoclinic shear from the rule of HCP.
        return ORTHORHOMBIC if likeness_of(self.atoms, B19PRIME) == "orthorhombic" else B19PRIME


def ends_of(series: Series, step: int | None = None) -> tuple[Frame, Frame] | None:
    """The first frame, and the last or that of `step`. Nothing if either cannot be read: whoever
    reads the whole run then says why."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            sizes: list[int] = []
            frames = series.frames(sizes.append)
            if (first := next(frames, None)) is None:
                return None
            # A second frame may be large, and is read only if nothing else tells that it is there.
            has_unread = sum(sizes) < sum(path.stat().st_size for path in series.paths)
            has_others = has_unread or next(frames, None) is not None
            del frames
            if step is not None:
                return first, series.at_step(step)
            return first, series.frame(-1) if has_others else first
        except ValueError:
            return None
