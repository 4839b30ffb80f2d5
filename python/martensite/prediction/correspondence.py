"""Which vectors of the cubic parent become the edges of each variant's cell."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..crystallography.phases import FCC
from ..crystallography.products import product_or_file
from ..crystallography.transformation import Transformation, TransformationFile, symmetries_of
from ..crystallography.variants import HCP, Product
from ..io.arrays import Array
from ..io.files import File

_FORMS = {1: "(a,)", 2: "(a, c)", 3: "(a, b, c)", 4: "(a, b, c, degrees)"}


@dataclass(frozen=True)
class Correspondence:
    name: str
    vectors: Array
    """For each variant, as columns, in units of the parent's lattice constant."""
    parameters: tuple[int, ...]
    """How many the cell may have."""
    is_hexagonal: bool = False
    is_numbered: bool = True
    """Or else the variants are yet to be made by the parent's symmetry."""

    def edges(self, cell: Sequence[float]) -> Array:
        """Those of the product as columns, with a along x and b in the xy plane."""
        if len(cell) not in self.parameters or not all(0 < value < np.inf for value in cell):
            forms = " or ".join(_FORMS[count] for count in self.parameters)
            raise ValueError(
                f"the cell of {self.name} is {forms}, each positive, not {tuple(cell)}"
            )
        a, b, c = (cell[0], cell[0], cell[-1]) if len(cell) < 3 else cell[:3]
        if self.is_hexagonal:
            return np.array([[a, -a / 2, 0], [0, a * 0.75**0.5, 0], [0, 0, c]])
        degrees = cell[3] if len(cell) == 4 else 90.0
        if not 30 < degrees < 150:
            raise ValueError(f"the monoclinic angle is in degrees, from 30 to 150, not {degrees}")
        turn = np.radians(90 - degrees)
        return np.array([[a, 0, c * np.sin(turn)], [0, b, 0], [0, 0, c * np.cos(turn)]])


def _columns(*vectors: Array) -> Array:
    return np.column_stack(vectors)


def _of_product(product: Product, cell: Sequence[float]) -> Correspondence:
    frames = [product.frame(k) * np.sqrt([[1], [2], [2]]) for k in product.variants]
    if product.is_hexagonal:
        vectors = [_columns(x, (y - x) / 2, z) for x, y, z in frames]
        return Correspondence(product.name, np.array(vectors), (2,), True)
    if product.is_monoclinic:
        return Correspondence(product.name, np.array(frames).swapaxes(1, 2), (4,))
    # The longer diagonal lies in the shuffled plane. That is b in alpha'', and c in B19.
    is_b19 = len(cell) == 3 and cell[2] > cell[1]
    vectors = [_columns(x, z, -y) if is_b19 else _columns(x, y, z) for x, y, z in frames]
    return Correspondence(product.name, np.array(vectors), (3,))


def _of_file(file: TransformationFile) -> Correspondence:
    pair = tuple(side.structure.name for side in file.sides)
    if file.correspondence:
        is_hexagonal = pair[1] == "HCP"
        return _own(file.name, np.reshape(file.correspondence, (3, 3)), is_hexagonal)
    if pair in (("FCC", "BCC"), ("BCC", "FCC")):
        # Bain's: the variant is the cube axis that stays one.
        size, axes = (0.5 if pair[0] == "FCC" else 1.0), np.eye(3)
        turns = (np.roll(axes, -k - 1, axis=0) for k in range(3))
        vectors = [_columns(size * (x - y), size * (x + y), z) for x, y, z in turns]
        return Correspondence(file.name, np.array(vectors), (1, 2))
    if pair == ("BCC", "HCP"):
        return Correspondence(file.name, _of_product(HCP, ()).vectors, (2,), True)
    if pair == ("FCC", "HCP"):
        # Every second {111} slips by one of its three partial dislocations.
        first = _columns(
            np.array([1, -1, 0]) / 2, np.array([0, 1, -1]) / 2, np.array([1, 1, 2]) / 2
        )
        return Correspondence(file.name, (symmetries_of(FCC) @ first)[::2], (2,), True)
    raise ValueError(
        f"{file.name} has no lattice correspondence from a cubic parent. A file can give one, in "
        "a line correspondence"
    )


def _own(name: str, rows: Array, is_hexagonal: bool) -> Correspondence:
    if rows.shape != (3, 3) or not abs(np.linalg.det(rows)) > 1e-6:
        raise ValueError("a correspondence is three vectors that do not lie in a plane")
    columns = rows.T * np.sign(np.linalg.det(rows))
    counts = (2,) if is_hexagonal else (1, 2, 3, 4)
    return Correspondence(name, symmetries_of(FCC) @ columns, counts, is_hexagonal, False)


def correspondence_of(
    product: File | ArrayLike | Product | Transformation, cell: Sequence[float]
) -> Correspondence:
    """A product's name or file, or as rows the three vectors that become a, b and c."""
    if isinstance(product, Transformation):
        return _of_file(product.file)
    if isinstance(product, str) or hasattr(product, "__fspath__"):
        found = product_or_file(str(product))
        return _of_product(found, cell) if isinstance(found, Product) else _of_file(found)
    if isinstance(product, Product):
        return _of_product(product, cell)
    return _own("this correspondence", np.asarray(product, float), False)
