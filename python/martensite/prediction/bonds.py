"""The edges of a crystal's cell, from the bonds of its atoms."""

import numpy as np
from scipy.spatial import KDTree

from ..analysis.observe import Observation
from ..crystallography.phases import Phase
from ..crystallography.rotations import normalized, to_matrix
from ..io.arrays import Array, Integers
from .parts import FEWEST_ATOMS, octants, parts_by, some_of


def _ideal_bonds(structure: Phase) -> Array:
    """In lattice constants. HCP has those of both sublattices."""
    if structure.is_hexagonal:
        angles = np.radians(np.arange(6) * 60)
        ring, between = (
            np.column_stack([np.cos(a), np.sin(a), 0 * a]) for a in (angles, angles + np.pi / 6)
        )
        layer = between / 3**0.5
        return np.concatenate(
            [ring, layer + np.eye(3)[2] * (2 / 3) ** 0.5, layer - np.eye(3)[2] * (2 / 3) ** 0.5]
        )
    steps = np.indices((3, 3, 3)).reshape(3, -1).T - 1
    if structure.name == "FCC":
        return np.asarray(steps[abs(steps).sum(axis=1) == 2] / 2)
    # Heat mixes the first two shells, and the shortest eight bonds alone would be too short.
    return np.concatenate([steps[abs(steps).sum(axis=1) == 3] / 2, np.eye(3), -np.eye(3)])


def edge_lengths(seen: Observation, structure: Phase) -> tuple[list[Array], list[Integers]] | None:
    """For parts of each crystallite: its cell along its own axes, as if that were the ideal one."""
    own = some_of((seen.phases == structure.number) & (seen.structures == seen.phases))
    if len(own) < FEWEST_ATOMS:
        return None
    points, sources = seen.with_images(2 * seen.body.distance)
    tree = KDTree(points, balanced_tree=False, compact_nodes=False)
    neighbors = tree.query(points[own], k=range(2, 16 if structure.name == "BCC" else 14))[1]
    is_inside = (seen.crystallites[sources[neighbors]] == seen.crystallites[own, None]).all(axis=1)
    is_inside &= (seen.structures[sources[neighbors]] == structure.number).mean(axis=1) > 0.5
    own, neighbors = own[is_inside], neighbors[is_inside]
    if len(own) < FEWEST_ATOMS:
        return None
    rows = seen.arrays["crystallites"]
    means = rows[np.searchsorted(rows[:, 0], seen.crystallites[own]).clip(max=len(rows) - 1), 3:7]
    bonds = (points[neighbors] - points[own, None]) @ to_matrix(
        structure.nearest(seen.quaternions[own], means)
    )
    ideals = _ideal_bonds(structure)
    ideal = ideals[(bonds @ normalized(ideals).T).argmax(axis=2)]
    parts = parts_by([seen.crystallites[own], octants(seen, own)])
    return [
        (bonds * ideal)[part].sum(axis=(0, 1)) / (ideal**2)[part].sum(axis=(0, 1)) for part in parts
    ], parts
