"""The output of compute bcc/hcp/microstructure in a dump."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..io.arrays import Array, Integers
from ..io.box import positions_in
from ..io.columns import MICROSTRUCTURE, find_computes, find_partial, the_compute
from ..io.files import Files
from ..io.frame import Rename
from ..io.series import Series
from .crystal import B19PRIME, HCP, Product
from .read import Atoms

OTHER, BETA, ALPHA, OMEGA, FCC = range(5)
PHASES = HCP.phases
FRACTIONS = ("parent", "martensite", "other", "disordered")
TWIN, GENERAL, BASAL_FAULT, ANTIPHASE, BETWEEN_PHASES = range(1, 6)
KINDS = ("none", "twin", "general", "basal fault", "antiphase", "between phases")


@dataclass(frozen=True)
class Microstructure(Atoms):
    """One frame with the columns of compute bcc/hcp/microstructure."""

    def _micro(self, first: int, last: int) -> Array:
        return self._of_compute(first, last)

    def _guess_product(self) -> Product:
        variants = self.columns.get(f"c_{self.compute}[2]", np.zeros(0))
        is_own = type(self) is Microstructure
        return B19PRIME if is_own and variants.max(initial=0) > 6 else super()._guess_product()

    def _whole(self, column: int) -> Integers:
        return np.rint(self._micro(column, column)[:, 0]).astype(np.int64)

    @property
    def phases(self) -> Integers:
        """Places in PHASES."""
        return self._whole(1)

    @property
    def variants(self) -> Integers:
        """The variant in alpha, and the axis in omega and FCC."""
        return self._whole(2).clip(0)

    @property
    def is_disordered(self) -> NDArray[np.bool_]:
        """As in a grain boundary. Such an atom has the phase 0, as other crystals have."""
        return self._whole(2) < 0

    def _analysed(self) -> NDArray[np.bool_]:
        return np.ones(len(self.phases), bool)

    @property
    def phase_fractions(self) -> dict[str, float]:
        """Parent, martensite, other and disordered, which add up to 1."""
        kinds = np.select(
            [self.phases == BETA, self.phases == ALPHA, self.is_disordered], [0, 1, 3], 2
        )
        counts = np.bincount(kinds[self._analysed()], minlength=len(FRACTIONS))
        return dict(zip(FRACTIONS, (counts / max(counts.sum(), 1)).tolist(), strict=True))

    @property
    def signs(self) -> Integers:
        return self._whole(3)

    @property
    def domains(self) -> Integers:
        return self._whole(4)

    @property
    def kinds(self) -> Integers:
        """Of boundary: places in KINDS."""
        return self._whole(5)

    @property
    def areas(self) -> Array:
        return self._micro(6, 6)[:, 0]

    @property
    def normals(self) -> Array:
        """In the parent's cubic axes."""
        return self._micro(7, 9)

    @property
    def other_variants(self) -> Integers:
        return self._whole(10)

    @property
    def at_junction(self) -> NDArray[np.bool_]:
        return self._whole(11) >= 3

    @property
    def grains(self) -> Integers:
        return self._whole(12)

    @property
    def quaternions(self) -> Array:
        """Each turns the box's axes into the crystal's."""
        return self._micro(13, 16)

    @property
    def turns(self) -> Array:
        return self._micro(17, 17)[:, 0]


def microstructure_in(atoms: Atoms) -> Microstructure | None:
    """Of a frame that was read for another compute. The first, if it has several."""
    columns = dict(atoms.columns)
    partial = find_partial(columns, MICROSTRUCTURE, "micro|^m$")
    for compute in filter(None, [*find_computes(columns, MICROSTRUCTURE), partial]):
        return Microstructure(
            columns,
            compute,
            atoms.step,
            atoms.positions,
            atoms.cell,
            atoms.periodic,
            product_name=atoms.product.name,
        )
    return None


def read_microstructure(
    file: Files, compute: str | None = None, frame: int = -1, rename: Rename = None
) -> Microstructure:
    """Reads one frame of a dump or a series of dumps, by default the last."""
    found = Series.of(file, rename).frame(frame)
    columns = found.parse()
    return Microstructure(
        columns,
        the_compute(columns, MICROSTRUCTURE, compute, found.source),
        found.step,
        positions_in(columns, found.box, found.source),
        found.box.cell,
        found.box.periodic,
    )
