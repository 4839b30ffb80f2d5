"""The method that assumes no parent, and the result that the others add to."""

from collections.abc import Callable

import numpy as np

from ...crystallography.phases import DISORDERED
from ...crystallography.products import AnyProduct
from ...io.arrays import Array, Integers
from ..atoms import Atoms, fractions_to_publish
from ..microstructure import Microstructure
from ..observe import Observation
from ..request import Specimen

Source = Callable[[slice], Array]
"""Gives some rows of a compute, rounded for a dump."""


class Result:
    """What a method finds in one frame. Each part is worked out when it is first asked for, which
    must be before the method's next frame, or else after keep()."""

    has_variants = False
    has_labels_at_hand = True
    """Whether they cost nothing more than the fractions do."""

    def __init__(self, specimen: Specimen) -> None:
        self.specimen = specimen

    def keep(self) -> None:
        pass

    @property
    def seen(self) -> Observation | None:
        return self.specimen.seen

    @property
    def atoms(self) -> Atoms:
        """All that is known of them."""
        return self.specimen.seen

    @property
    def micro(self) -> Microstructure | None:
        return None

    @property
    def labels(self) -> Integers:
        """Each atom's variant, or its structure if there are none."""
        return self.specimen.seen.kinds

    @property
    def fractions(self) -> dict[str, float] | None:
        """Those to publish."""
        disordered = self.labels[self.specimen.atoms.chosen] == DISORDERED
        none = np.zeros_like(disordered)
        return fractions_to_publish(none, none, disordered)

    @property
    def complete(self) -> "Result":
        """Itself, unless it is read from a dump that lacks the microstructure."""
        return self

    def sources(self, microstructure: bool, crystal: bool) -> dict[str, Source]:
        """For a labelled dump, by the ID of the compute."""
        arrays = self.specimen.seen.arrays
        return {
            "crystal": lambda part: np.round(arrays["crystal"][part], 15),
            "map": lambda part: np.round(arrays["map"][part], 6),
        }


class Method:
    """Follows the atoms of a run through its frames."""

    product: AnyProduct | None = None

    def result(self, specimen: Specimen) -> Result:
        return Result(specimen)

    def finish(self) -> None:
        """After the last frame. Stops if the run was not what the method describes."""

    def close(self) -> None:
        pass
