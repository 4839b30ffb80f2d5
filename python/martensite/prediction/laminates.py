"""The spacing and the fraction of twins, beside the fraction that theory predicts."""

import numpy as np

from ..analysis.microstructure import Microstructure
from ..analysis.oriented import OrientedAnalysis
from ..crystallography.variants import ALPHA
from ..io.arrays import Integers
from ..io.table import Table
from .interfaces import twin_name
from .theory import Theory


def variants_and_grains(result: Microstructure | OrientedAnalysis) -> tuple[Integers, Integers]:
    """Each atom's variant, or 0, and its grain."""
    if isinstance(result, OrientedAnalysis):
        return result.labels.clip(0), result.grains
    return result.variants * (result.phases == ALPHA), result.grains


def laminate_table(
    result: Microstructure | OrientedAnalysis, theory: Theory, interfaces: Table
) -> Table:
    """A row for each grain, pair of variants and kind of twin. `spacing` is the distance from one
    twin to the next of its variant, and `fraction` that of the lesser variant."""
    variants, grains = variants_and_grains(result)
    volume, areas = result.body.spacing**3, dict[tuple[int, int, int, str], float]()
    if not any(result.body.is_open):
        volume = abs(np.linalg.det(result.cell)) / len(variants)
    keys = zip(
        *(interfaces[name].tolist() for name in ("grain", "first", "second", "name")), strict=True
    )
    shears = {}
    for key, area, shear in zip(keys, interfaces["area"], interfaces["shear"], strict=True):
        if key[3].endswith("twin"):
            areas[key], shears[key] = areas.get(key, 0) + area, shear
    counts = np.zeros((grains.max(initial=0) + 1, variants.max(initial=0) + 1))
    np.add.at(counts, (grains, variants), 1)
    # The fraction depends only on the kind of twin, which its type and its shear tell.
    habits = theory.habit_planes
    predicted = {
        (twin_name(twin), round(twin.shear, 6)): fraction
        for first, second, kind, fraction in zip(
            *(habits[k] for k in ("first", "second", "type", "fraction")), strict=True
        )
        if first == habits["first"][0]
        for twin in theory.twins_between(first, second)
        if twin.type == kind
    }
    rows = []
    for key, area in areas.items():
        pair = counts[key[0], list(key[1:3])]
        expected = predicted.get((key[3], round(shears[key], 6)), np.nan)
        rows.append((*key, area, 2 * volume * pair.sum() / area, pair.min() / pair.sum(), expected))
    return Table.of_rows(
        ("grain", "first", "second", "name", "area", "spacing", "fraction", "predicted"), rows
    )
