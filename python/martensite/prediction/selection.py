"""Why this variant: the work of the load on each, beside the fraction that formed."""

import numpy as np

from ..analysis.microstructure import Microstructure
from ..analysis.oriented import OrientedAnalysis
from ..crystallography.rotations import to_matrix
from ..crystallography.variants import ALPHA, BETA
from ..io.arrays import Array
from ..io.table import Table
from .compatibility import nearest_rotation
from .interfaces import stretches_behind
from .laminates import variants_and_grains
from .theory import Theory

# Of the spread of the work in a grain. Variants that differ by less have one rank.
_EQUAL = 0.05
_MOST_ATOMS = 200_000


def parent_axes(result: Microstructure | OrientedAnalysis) -> Array:
    """For each grain, its cubic axes in the box, as columns."""
    if isinstance(result, OrientedAnalysis):
        return to_matrix(result.parent_quaternions)
    own = np.flatnonzero(np.isin(result.phases, (ALPHA, BETA)))
    own = own[:: len(own) // _MOST_ATOMS + 1]
    frames = np.array([np.eye(3), *map(result.product.frame, result.product.variants)])
    axes = to_matrix(result.quaternions[own]) @ frames[result.variants[own]]
    sums = np.zeros((result.grains.max(initial=0) + 1, 3, 3))
    np.add.at(sums, result.grains[own], axes)
    return np.array([nearest_rotation(total + 1e-9 * np.eye(3)) for total in sums[1:]]).reshape(
        -1, 3, 3
    )


def _stretches_of_labels(
    result: Microstructure | OrientedAnalysis, theory: Theory
) -> list[list[int]]:
    """From 0. Several variants by orientation share a stretch, or one may have had several."""
    if not isinstance(result, OrientedAnalysis):
        return [[variant - 1] for variant in theory.variants]
    found = (stretches_behind(axes, result, theory) for axes in result.transformation.axes)
    return [[variant - 1 for variant in own or theory.variants] for own in found]


def work_table(result: Microstructure | OrientedAnalysis, theory: Theory, stress: Array) -> Table:
    """A row for each grain and variant. `stress` is 3 x 3 in the box's axes, with tension positive,
    and `fraction` is of the grain's martensite."""
    variants, grains = variants_and_grains(result)
    stretches = _stretches_of_labels(result, theory)
    rows: list[tuple[object, ...]] = []
    for grain, axes in enumerate(parent_axes(result), 1):
        counts = np.bincount(variants[grains == grain], minlength=len(stretches) + 1)[1:]
        by_stretch = theory.work(axes.T @ stress @ axes, held=True)
        work = np.array([by_stretch[own].max() for own in stretches])
        ranks = 1 + (work - work[:, None] > _EQUAL * np.ptp(work) + 1e-12).sum(axis=1)
        shares = counts / max(counts.sum(), 1)
        rows += zip(
            [grain] * len(work), range(1, len(work) + 1), work, ranks, shares, counts, strict=True
        )
    return Table.of_rows(("grain", "variant", "work", "rank", "fraction", "atoms"), rows)


def allowed_strains(axes: Array, theory: Theory, stress: Array) -> Array:
    """For each grain, the most that one variant strains it along the largest principal stress."""
    values, directions = np.linalg.eigh(stress - np.trace(stress) / 3 * np.eye(3))
    main = abs(values).argmax()
    strains = np.array([theory.strains_along(own.T @ directions[:, main]) for own in axes])
    return np.asarray(strains.max(axis=1) if values[main] > 0 else strains.min(axis=1))
