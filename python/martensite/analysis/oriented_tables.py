"""The grains, the boundaries and the orientation relationship of variants by orientation."""

import numpy as np

from ..crystallography.relations import shipped_files, shipped_transformation
from ..crystallography.rotations import degrees_of, orientation_columns
from ..crystallography.variants import PARENT
from ..io.arrays import Array, Integers
from ..io.table import Table
from .atoms import once
from .crystallites import misorientation_table
from .oriented import OrientedAnalysis


def shares_by_grain(result: OrientedAnalysis) -> Array:
    """A row for each grain: its atoms that are undefined, parent, and of each variant."""
    width, count = len(result.transformation.variants) + 2, len(result.candidates)
    codes = result.grains * width + result.labels + 1
    return np.bincount(codes, minlength=(count + 1) * width).reshape(-1, width)[1:].astype(float)


def prior_grain_table(result: OrientedAnalysis) -> Table:
    """A row for each parent grain, with the fractions of its atoms."""
    counts = shares_by_grain(result)
    shares = counts / counts.sum(axis=1, keepdims=True).clip(1)
    return Table(
        {
            "grain": np.arange(len(counts)) + 1,
            "atoms": counts.sum(axis=1).astype(np.int64),
            "parent": shares[:, 1],
            "twinned" if result.modes else "martensite": shares[:, 2:].sum(axis=1),
            "candidates": np.array([len(own) for own in result.candidates], np.int64),
            **orientation_columns(result.parent_quaternions),
            **{f"variant{k}": shares[:, k + 1] for k in result.transformation.variants},
        }
    )


def candidate_table(result: OrientedAnalysis) -> Table:
    """A row for each parent that a grain may have had. Its first is the chosen one."""
    counts = [len(own) for own in result.candidates]
    return Table(
        {
            "grain": np.repeat(np.arange(len(counts)) + 1, counts),
            "candidate": np.concatenate([np.arange(count) + 1 for count in counts]),
            **orientation_columns(np.concatenate(result.candidates)),
        }
    )


@once
def crystallite_states(result: OrientedAnalysis) -> tuple[Integers, Integers]:
    """The grain and the label that most atoms of each crystallite have."""
    names, width = result.seen.arrays["crystallites"][:, 0], len(result.transformation.variants) + 2
    own = result.seen.crystallites > 0
    places = np.searchsorted(names, result.seen.crystallites[own])
    states = (len(result.candidates) + 1) * width
    codes = places * states + (result.grains * width + result.labels + 1)[own]
    codes, counts = np.unique(codes, return_counts=True)
    commonest = np.zeros(len(names), np.int64)
    for_crystallite, state = np.divmod(codes[np.argsort(counts, kind="stable")], states)
    commonest[for_crystallite] = state
    return commonest // width, commonest % width - 1


def pair_table(result: OrientedAnalysis) -> Table:
    """A row for each grain and each pair of variants that touch in it. The parent is variant 0."""
    grains, labels = crystallite_states(result)
    table, names = misorientation_table(result.seen), result.seen.arrays["crystallites"][:, 0]
    first, second = (np.searchsorted(names, table[side]) for side in ("first", "second"))
    pairs = np.sort([labels[first], labels[second]], axis=0)
    own = (grains[first] == grains[second]) & (pairs[0] >= PARENT) & (pairs[1] > PARENT)
    keys = np.column_stack([grains[first], *pairs])[own]
    found, groups = np.unique(keys, axis=0, return_inverse=True)
    areas = np.bincount(groups.ravel(), table["area"][own], len(found))
    angles = np.bincount(groups.ravel(), (table["area"] * table["angle"])[own], len(found))
    order = np.argsort(-areas, kind="stable")
    columns = dict(zip(("grain", "first", "second"), found[order].T, strict=True))
    return Table(columns | {"area": areas[order], "angle": (angles / areas.clip(1e-9))[order]})


@once
def deviations_by_relationship(result: OrientedAnalysis) -> dict[str, Array]:
    """The angles of the product's atoms from each relationship between these two structures.
    A parent that was rebuilt under one favours it, and so has only that."""
    own, orientations = result.transformation, result.in_parent_axes()
    files = [file for file in shipped_files() if file.sides and file.name != own.name]
    others = [shipped_transformation(file.name) for file in files if result.parents.origin]
    rivals = [
        other for other in others if (other.parent, other.product) == (own.parent, own.product)
    ]
    return {
        rival.file.title: degrees_of(abs(orientations @ rival.equivalents.T).max(axis=1))
        for rival in (own, *rivals)
        if len(orientations)
    }


def relationship_table(result: OrientedAnalysis) -> Table:
    """A row for each relationship, the best first, with the quartiles of the angles from it."""
    angles = deviations_by_relationship(result)
    quartiles = np.array([np.percentile(own, (25, 50, 75)) for own in angles.values()]).reshape(
        -1, 3
    )
    order = np.argsort(quartiles[:, 1], kind="stable")
    low, median, high = quartiles[order].T
    names = np.array(list(angles), str)[order]
    return Table(
        {"relationship": names, "median": median, "lower_quartile": low, "upper_quartile": high}
    )
