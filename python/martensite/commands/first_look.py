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
from ..io.frame import Frame
from ..io.series import Series


@dataclass(frozen=True)
class FirstLook:
    last: Observation
    finding: Finding | None
    """Nothing if the sample may have a BCC parent."""
    has_crystal: bool
    frame: Frame
    """The last."""
    atoms: Configuration

    @classmethod
    def at(cls, first: Frame, last: Frame, types: Sequence[str] | None = None) -> "FirstLook":
        if types and last.count > 0:
            require_types(last, types)
        before, after = (Configuration.of(frame, types) for frame in (first, last))
        seen = seen_before = observation_of(after, last.step)
        if not np.array_equal(before.positions, after.positions):
            seen_before = observation_of(before, first.step)
        finding = without_bcc_parent(seen_before, seen)
        return cls(seen, finding, has_crystal(seen_before) or has_crystal(seen), last, after)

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
            return series.frame(0), series.frame(-1) if step is None else series.at_step(step)
        except ValueError:
            return None
