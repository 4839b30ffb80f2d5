"""The edges of a crystal's cell, from the bonds of its atoms."""

import numpy as np

from ..analysis.atoms import some_of
from ..analysis.observe import Observation
from ..crystallography.phases import Phase
from ..crystallography.rotations import normalized, to_matrix
from ..io.arrays import Array, Integers
from .parts import FEWEST_ATOMS, octants, parts_by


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
    count = 14 if structure.name == "BCC" else 12
    neighbors, bonds = seen.neighbors.of(own, count)
    is_inside = (seen.crystallites[neighbors] == seen.crystallites[own, None]).all(axis=1)
    is_inside &= (seen.structures[neighbors] == structure.number).mean(axis=1) > 0.5
    own = own[is_inside]
    if len(own) < FEWEST_ATOMS:
        return None
    rows = seen.arrays["crystallites"]
    means = rows[np.searchsorted(rows[:, 0], seen.crystallites[own]).clip(max=len(rows) - 1), 3:7]
    bonds = bonds[is_inside] @ to_matrix(structure.nearest(seen.quaternions[own], means))
    ideals = _ideal_bonds(structure)
    ideal = ideals[(bonds @ normalized(ideals).T).argmax(axis=2)]
    parts = parts_by([seen.crystallites[own], octants(seen, own)])
    return [
        (bonds * ideal)[part].sum(axis=(0, 1)) / (ideal**2)[part].sum(axis=(0, 1)) for part in parts
    ], parts
