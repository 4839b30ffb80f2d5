"""Sets each boundary beside the twins of its own pair of variants, or beside the habit planes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..analysis.crystallites import misorientation_table
from ..analysis.microstructure import (
    ALPHA,
    BETA,
    BETWEEN_PHASES,
    GENERAL,
    OTHER,
    TWIN,
    Microstructure,
)
from ..analysis.orientations import mean_quaternion
from ..analysis.oriented import OrientedAnalysis
from ..analysis.oriented_tables import crystallite_states
from ..analysis.quaternions import to_matrix
from ..analysis.read import PARENT
from ..analysis.tables import Table
from ..io.arrays import Array, Integers
from .compatibility import angle_of, connections, nearest_rotation
from .indices import nearest_indices
from .theory import Theory, Twin

TOLERANCE = 5.0
"""In degrees: how near a normal must be to a predicted one to get its name."""
NO_FIT = "no fit"
# In degrees. The local normals of a plane with steps are this near to its own.
_FACET = 25.0
# Of a pair's area. With less in one direction, the rest is curved.
_LEAST_FACET, _MOST_FACETS = 0.2, 4
# In degrees. A variant's stretch turns it by up to 20 from its parent, and another's by 40 or more.
_OWN_STRETCH = 25.0
# Of lambda2 - 1. Elastic strain takes up this much, and one variant meets the parent untwinned.
_NEARLY_COMPATIBLE = 0.01
# In nearest distances.
_RIM = 2.6
# The rms of a plane's atoms across it and along it, in the same unit.
_THICKEST, _NARROWEST = 0.6, 2.5
_FEWEST_FOR_PLANE = 100
_COLUMNS = (
    *("grain", "first", "second", "area", "nx", "ny", "nz", "name", "angle", "chance"),
    *("nearest", "K1", "eta1", "shear", "px", "py", "pz"),
)


@dataclass(frozen=True)
class _Prediction:
    name: str
    normal: Array
    elements: tuple[str, str, float]
    """K1, eta1 and the shear; for a habit plane its indices, and the size of the shape strain."""


def _name_of(twin: Twin) -> str:
    return {"compound": "compound twin", "other": "twin"}.get(twin.type, f"type {twin.type} twin")


def _of_twin(theory: Theory, twin: Twin, normal: Array) -> _Prediction:
    plane, _, direction, _ = theory.elements(twin)
    return _Prediction(
        _name_of(twin), normal / np.linalg.norm(normal), (plane, direction, twin.shear)
    )


def _habit_planes(theory: Theory, variants: list[int]) -> list[_Prediction]:
    """Of the laminates that have one of these variants."""
    table = theory.habit_planes
    normals = np.column_stack([table[name] for name in ("mx", "my", "mz")])
    own = np.flatnonzero(np.isin(table["first"], variants) | np.isin(table["second"], variants))
    found = [
        _Prediction("habit plane", normals[k], (table["plane"][k], "", table["strain"][k]))
        for k in own
    ]
    for variant in variants if abs(theory.lambda2 - 1) < _NEARLY_COMPATIBLE else ():
        stretches, axes = np.linalg.eigh(theory.stretches[variant - 1])
        stretches[1] = 1
        for b, m in connections(np.eye(3), axes * stretches @ axes.T):
            elements = nearest_indices(m, np.eye(3), True)[0], "", float(np.linalg.norm(b))
            found.append(_Prediction("habit plane", m, elements))
    return found


def _chance(predictions: list[_Prediction], tolerance: float) -> float:
    """The share of all directions that is so near to one of them, on a Fibonacci grid."""
    heights = (np.arange(8000) + 0.5) / 8000
    turns, radii = 2.399963229728653 * np.arange(8000), np.sqrt(1 - heights**2)
    grid = np.column_stack([radii * np.cos(turns), radii * np.sin(turns), heights])
    cosines = abs(grid @ np.array([own.normal for own in predictions]).T).max(axis=1)
    return float(np.mean(cosines > np.cos(np.radians(tolerance))))


def _row(
    sides: tuple[int, ...],
    area: float,
    normal: Array | None,
    predictions: list[_Prediction],
    tolerance: float,
) -> tuple[object, ...]:
    nothing = (np.nan,) * 3
    normal = None if normal is None else normal * np.sign(normal[np.argmax(abs(normal) > 0.2)])
    start = (*sides, area, *(nothing if normal is None else normal))
    if normal is None or not predictions:
        return (
            *start,
            "curved" if normal is None else NO_FIT,
            np.nan,
            0.0,
            "",
            "",
            "",
            np.nan,
            *nothing,
        )
    best = max(predictions, key=lambda own: abs(own.normal @ normal))
    angle = np.degrees(np.arccos(min(abs(best.normal @ normal), 1)))
    name = best.name if angle <= tolerance else NO_FIT
    return (
        *start,
        name,
        angle,
        _chance(predictions, tolerance),
        best.name,
        *best.elements,
        *best.normal,
    )


def _facets(normals: Array, areas: Array, trust: Array) -> Iterator[tuple[Integers, Array | None]]:
    """The atoms and the normal of each flat part, which no prediction guides. Then the rest."""
    places = np.arange(len(areas))
    total, near = areas.sum(), np.cos(np.radians(_FACET))
    for _ in range(_MOST_FACETS):
        if len(areas) == 0:
            return
        probes = normals[:: len(normals) // 100 + 1]
        some = slice(None, None, len(normals) // 5000 + 1)
        normal = probes[((abs(probes @ normals[some].T) > near) @ areas[some]).argmax()]
        for _ in range(4):
            own = abs(cosines := normals @ normal) > near
            # As vectors, the steps of an irrational plane add up to it.
            normal = (np.sign(cosines) * areas * trust)[own] @ normals[own]
            normal /= np.linalg.norm(normal)
        if areas[own].sum() < _LEAST_FACET * total:
            break
        yield places[own], normal
        normals, areas, trust, places = (of[~own] for of in (normals, areas, trust, places))
    if len(areas):
        yield places, None


def _trust(atoms: Microstructure, own: Integers) -> Array:
    """A boundary bends where it ends in a surface or a grain boundary."""
    from scipy.spatial import KDTree

    reach, points = _RIM * atoms.body.distance, atoms.body.points
    ends = KDTree(points[(atoms.phases == OTHER) | atoms.at_junction], balanced_tree=False)
    return np.where(ends.query(points[own], distance_upper_bound=reach)[0] < reach, 0.01, 1)


def _gradient(quaternions: Array, theory: Theory, variant: int) -> Array:
    """From the parent's axes to the box, in a variant whose atoms have these orientations."""
    axes = to_matrix(mean_quaternion(quaternions[:: len(quaternions) // 2000 + 1]))
    return np.asarray(
        axes @ theory.correspondence.edges(theory.cell) @ np.linalg.inv(theory.vectors[variant - 1])
    )


def _through_atoms(
    atoms: Microstructure, own: Integers, weights: Array, normal: Array, gradient: Array | None
) -> Array:
    """Of the parallel planes through these atoms, if they lie in such. A few steps of an irrational
    plane do not add up to its normal, but their places show it."""
    if gradient is None or len(own) < _FEWEST_FOR_PLANE:
        return normal
    points = atoms.body.points[own] @ np.linalg.inv(gradient).T
    heights = points @ normal
    order = np.argsort(heights)
    sheets = np.empty(len(own), int)
    sheets[order] = np.cumsum(np.diff(heights[order], prepend=heights.min()) > atoms.body.distance)
    totals = np.bincount(sheets, weights)
    centres = np.column_stack([np.bincount(sheets, weights * along) / totals for along in points.T])
    apart = points - centres[sheets]
    variances, axes = np.linalg.eigh((weights * apart.T) @ apart / weights.sum())
    thickness, width = np.sqrt(variances[:2].clip(0)) / atoms.body.distance
    return np.asarray(axes[:, 0]) if thickness < _THICKEST and width > _NARROWEST else normal


def _by_correspondence(
    atoms: Microstructure, theory: Theory, tolerance: float
) -> Iterator[tuple[object, ...]]:
    phases, kinds, others = atoms.phases, atoms.kinds, atoms.other_variants
    interiors = np.where((phases == ALPHA) & (kinds == 0), atoms.grains * 100 + atoms.variants, 0)
    quaternions = atoms.quaternions
    is_twin = np.isin(kinds, (TWIN, GENERAL)) & (phases == ALPHA)
    is_front = (kinds == BETWEEN_PHASES) & ((phases == BETA) | ((phases == ALPHA) & (others == 0)))
    own = np.flatnonzero((is_twin | is_front) & (atoms.areas > 0))
    pairs = np.sort([atoms.variants[own], others[own]], axis=0)
    codes = (atoms.grains[own] * 100 + pairs[0]) * 100 + pairs[1]
    normals, areas, trust = atoms.normals[own], atoms.areas[own], _trust(atoms, own)
    for code in np.unique(codes).tolist():
        sides = grain, first, second = code // 10_000, code // 100 % 100, code % 100
        if second not in theory.variants or grain == 0:
            continue
        twins = theory.twins_between(first, second) if first else []
        predictions = (
            [_of_twin(theory, twin, twin.n) for twin in twins]
            if first
            else _habit_planes(theory, [second])
        )
        members = np.flatnonzero(codes == code)
        for facet, normal in _facets(normals[members], areas[members], trust[members]):
            chosen = members[facet]
            if normal is not None:
                inside = quaternions[interiors == grain * 100 + second]
                gradient = _gradient(inside, theory, second) if len(inside) else None
                weights = (areas * trust)[chosen]
                normal = _through_atoms(atoms, own[chosen], weights, normal, gradient)
            yield _row(sides, areas[chosen].sum(), normal, predictions, tolerance)


def stretches_behind(axes: Array, result: OrientedAnalysis, theory: Theory) -> dict[int, Array]:
    """The theory's variants that can have made a crystal with these axes in its parent's, each
    with its rotation."""
    ideal = theory.correspondence.edges(theory.cell)
    equivalents = axes @ to_matrix(result.transformation.product.symmetries)
    found = {}
    for variant in theory.variants:
        turns = equivalents @ nearest_rotation(ideal @ np.linalg.inv(theory.edges(variant)))
        turn = turns[np.trace(turns, 0, 1, 2).argmax()]
        if angle_of(turn) < _OWN_STRETCH:
            found[variant] = turn
    return found


def _by_orientation(
    result: OrientedAnalysis, theory: Theory, tolerance: float
) -> Iterator[tuple[object, ...]]:
    grains, labels = crystallite_states(result)
    table, rows = misorientation_table(result.seen), result.seen.arrays["crystallites"]
    ends = np.column_stack(
        [np.searchsorted(rows[:, 0], table[side]) for side in ("first", "second")]
    )
    normals = np.column_stack([table[name] for name in ("nx", "ny", "nz")])
    for pair, normal, area, flatness in zip(
        ends, normals, table["area"], table["flatness"], strict=True
    ):
        first, second = sorted(pair, key=lambda k: labels[k])
        if grains[first] != grains[second] or labels[first] < PARENT or labels[second] == PARENT:
            continue
        turn = result.parent_quaternions[grains[first] - 1]
        if labels[first] == PARENT:
            # What is left of the parent has turned since.
            turn = result.transformation.parent.nearest(rows[[first], 3:7], turn[None])[0]
        parent = to_matrix(turn)
        own, other = (
            stretches_behind(parent.T @ to_matrix(rows[k, 3:7]), result, theory)
            for k in (first, second)
        )
        predictions = _habit_planes(theory, list(other))
        if labels[first] != PARENT:
            twins = (twin for i in own for j in other for twin in theory.twins_between(i, j))
            # This boundary is seen after the stretch, and its crystals must be turned as twins are.
            predictions = [
                _of_twin(
                    theory,
                    twin,
                    own[twin.first] @ np.linalg.solve(theory.stretches[twin.first - 1], twin.n),
                )
                for twin in twins
                if angle_of(other[twin.second].T @ own[twin.first] @ twin.rotation) < 2 * tolerance
            ]
        sides = grains[first], labels[first], labels[second]
        yield _row(
            sides, area, parent.T @ normal if flatness > 0.6 else None, predictions, tolerance
        )


def interface_table(
    result: Microstructure | OrientedAnalysis, theory: Theory, tolerance: float = TOLERANCE
) -> Table:
    """A row for each flat part of the boundaries between two variants, or between one and its
    parent, which is variant 0. Normals are in the parent's axes, and the largest area is first."""
    if isinstance(result, OrientedAnalysis):
        rows = list(_by_orientation(result, theory, tolerance))
    else:
        rows = list(_by_correspondence(result, theory, tolerance))
    return Table.of_rows(_COLUMNS, sorted(rows, key=lambda row: -np.float64(row[3])))  # type: ignore[arg-type]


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
        (_name_of(twin), round(twin.shear, 6)): fraction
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
