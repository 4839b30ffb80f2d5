"""Measures the cells of the parent and the product in the atoms, away from boundaries."""

from dataclasses import dataclass

import numpy as np

from ..analysis.atoms import some_of
from ..analysis.microstructure import Analysis, Microstructure
from ..analysis.oriented import OrientedAnalysis
from ..analysis.snapshot import Snapshot
from ..crystallography.variants import ALPHA, BETA, symmetric_tensor
from ..io.arrays import Array
from .bonds import edge_lengths
from .correspondence import correspondence_of
from .parts import FEWEST_ATOMS, mean_and_error, octants, parts_by
from .theory import Theory, theory_of

# Of c / a - 1 in a cubic product. Stress alone makes up to this.
_TETRAGONAL = 0.05


@dataclass(frozen=True)
class Cells:
    """The errors are standard errors, from the scatter between parts of the sample."""

    cell: tuple[float, ...]
    errors: tuple[float, ...]
    parent: float
    parent_error: float | None
    """Nothing if the parent was not measured here, but given, or taken to have the same volume."""
    theory: Theory

    def __str__(self) -> str:
        names = {1: "a", 2: "ac", 3: "abc", 4: "abcβ"}[len(self.cell)]
        values = zip(names, self.cell, self.errors, strict=True)
        error = " (assumed)" if self.parent_error is None else f" ± {self.parent_error:.2g}"
        parts = ", ".join(f"{name} = {value:.5g} ± {error:.2g}" for name, value, error in values)
        return f"the product has {parts}; the parent has a = {self.parent:.5g}{error}"


def _middle(values: Array) -> Array:
    """The mean of the middle half of each column. Some fits reach across a boundary."""
    quarter = len(values) // 4
    return np.asarray(np.sort(values, axis=0)[quarter : len(values) - quarter].mean(axis=0))


def _parameters(edges: Array, count: int) -> Array:
    a, b, c = np.linalg.norm(edges, axis=0)
    if count == 2:
        return np.array([(a + b + np.linalg.norm(edges[:, 0] + edges[:, 1])) / 3, c])
    return np.array([a, b, c, np.degrees(np.arccos(edges[:, 0] @ edges[:, 2] / (a * c)))])[:count]


def _by_correspondence(atoms: Snapshot, micro: Microstructure) -> tuple[Array, Array, Array | None]:
    """In the reference's lattice constant: the cell, its errors, and the parent with its error."""
    correspondence = correspondence_of(atoms.product, ())
    count = correspondence.parameters[0]
    is_own = (micro.phases == ALPHA) & (atoms.labels == micro.variants)
    is_inside = is_own & (micro.kinds == 0)
    own = some_of(is_inside if is_inside.sum() >= FEWEST_ATOMS else is_own)
    if len(own) < FEWEST_ATOMS:
        raise ValueError("too few atoms are martensite to measure its cell")
    stretch, labels = atoms.stretch, atoms.labels[own]
    parts = parts_by([micro.grains[own], labels, octants(atoms, own)])
    edges = (
        symmetric_tensor(_middle(stretch[own[part]])) @ correspondence.vectors[labels[part[0]] - 1]
        for part in parts
    )
    cell, errors = mean_and_error([_parameters(found, count) for found in edges], parts)

    own = some_of((micro.phases == BETA) & (micro.kinds == 0) & (atoms.labels == 0))
    if len(own) < 10 * FEWEST_ATOMS:
        return cell, errors, None
    parts = parts_by([octants(atoms, own)])
    return (
        cell,
        errors,
        np.ravel(
            mean_and_error([stretch[own[part], :3].mean(keepdims=True)[0] for part in parts], parts)
        ),
    )


def _by_orientation(result: OrientedAnalysis) -> tuple[Array, Array, Array | None]:
    own = result.transformation
    if (found := edge_lengths(result.seen, own.product)) is None:
        raise ValueError("too few atoms are martensite to measure its cell")
    lengths, parts = np.array(found[0]), found[1]
    if own.product.is_hexagonal:
        values = np.column_stack([lengths[:, :2].mean(axis=1), (8 / 3) ** 0.5 * lengths[:, 2]])
    else:
        low, middle, high = np.sort(lengths).T
        is_long = mean_and_error(list(high + low - 2 * middle), parts)[0] > 0
        values = np.column_stack(
            [(low + middle) / 2, high] if is_long else [(high + middle) / 2, low]
        )
        a, c = mean_and_error(list(values), parts)[0]
        values = values if abs(c / a - 1) > _TETRAGONAL else lengths.mean(axis=1, keepdims=True)
    parent = edge_lengths(result.seen, own.parent)
    measured = parent and np.ravel(
        mean_and_error([part.mean(keepdims=True) for part in parent[0]], parent[1])
    )
    return *mean_and_error(list(values), parts), measured


def measure_cells(
    result: Snapshot | OrientedAnalysis,
    parent: float | None = None,
    micro: Microstructure | None = None,
) -> Cells:
    """Measures them in the result of analyse().

    The parent's lattice constant is `parent`, or else that of the parent that is left, or else the
    reference's. With none of these, the parent has the product's volume.
    """
    if isinstance(result, OrientedAnalysis):
        product: object = result.transformation
        (cell, errors, left), assumed = _by_orientation(result), result.parents.lattice_constant
    else:
        found = micro or result
        if not isinstance(found, Microstructure):
            raise ValueError("to measure a cell needs the microstructure too")
        product, (cell, errors, left) = result.product, _by_correspondence(result, found)
        if isinstance(result, Analysis):
            assumed = float(np.mean(result.lattice_constants[found.grains[found.grains > 0] - 1]))
        else:
            # A dump does not have the reference's lattice constant, but has the atoms' volume.
            volume = np.median(np.linalg.det(result.gradient[some_of(result.labels >= 0)]))
            size = abs(np.linalg.det(result.cell)) / len(result.labels)
            size = result.body.spacing**3 if any(result.body.is_open) else size
            assumed = float(np.cbrt(2 * size / volume))
        scales = np.array([assumed] * 3 + [1])[: len(cell)]
        cell, errors, left = (
            scales * cell,
            scales * errors,
            None if left is None else assumed * left,
        )

    values = tuple(cell.tolist())
    if assumed is None:
        own = correspondence_of(result.transformation, values)  # type: ignore[union-attr]
        assumed = float(np.cbrt(np.linalg.det(own.edges(values)) / np.linalg.det(own.vectors[0])))
    is_measured = parent is None and left is not None
    constant, error = (
        map(float, left) if is_measured and left is not None else (parent or assumed, None)
    )
    return Cells(
        values, tuple(errors.tolist()), constant, error, theory_of(product, constant, values)
    )
