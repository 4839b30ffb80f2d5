"""Each atom's parent crystal, from a frame before the transformation or from one after it."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ..crystallography.phases import STRUCTURES
from ..crystallography.rotations import degrees_of
from ..crystallography.transformation import Transformation, TransformationFile
from ..io.arrays import Array, Integers
from .configuration import Configuration
from .crystallites import mean_c_over_a
from .observe import Observation
from .prior_grains import prior_grains
from .request import Specimen

# In degrees, as in the compute: it separates the thermal noise of an atom from a bent grain.
_THERMAL_SPREAD = 5.0
# In nearest distances.
_WIDEST_BOUNDARY = 4


@dataclass(frozen=True)
class Parents:
    transformation: Transformation
    ids: Integers
    grains: Integers
    """Each atom's, from 1 and the largest first. 0 for none."""
    quaternions: Array
    """Each atom's."""
    candidates: list[Array]
    """For each grain, the orientations that may have been its own. The chosen one is first."""
    lattice_constant: float | None = None
    """If they were seen, and not rebuilt."""
    origin: Configuration | None = None
    """The atoms that they were seen in."""


def transformation_for(file: TransformationFile, seen: Observation) -> Transformation:
    """With the twins of its commonest structure, and its c/a if that is the parent's."""
    commonest = max(STRUCTURES.values(), key=lambda structure: seen.shares[structure.number])
    parent = file.sides[0].structure if file.sides else commonest
    if not parent.is_hexagonal:
        return Transformation.of(file, parent)
    return Transformation.of(file, parent, mean_c_over_a(seen.arrays["crystallites"]))


def _by_atom(seen: Observation, by_crystallite: Integers) -> Integers:
    names = np.concatenate([[0], seen.arrays["crystallites"][:, 0]])
    return np.asarray(np.append(0, by_crystallite)[np.searchsorted(names, seen.crystallites)])


def _means(candidates: list[Array], grains: Integers) -> Array:
    return np.asarray(np.array([(1, 0, 0, 0), *(own[0] for own in candidates)])[grains])


def parents_in(source: Specimen, transformation: Transformation) -> Parents:
    """Its own crystallites of the parent's structure."""
    seen = source.seen
    rows, structure = seen.arrays["crystallites"], transformation.parent
    own = np.flatnonzero(rows[:, 1] == structure.number)
    own = own[np.argsort(-rows[own, 2], kind="stable")]
    numbers = np.zeros(len(rows), np.int64)
    numbers[own] = np.arange(len(own)) + 1
    grains, candidates = _by_atom(seen, numbers), list(structure.reduced(rows[own, 3:7])[:, None])

    quaternions = _means(candidates, grains)
    local = structure.nearest(seen.quaternions, quaternions)
    is_bent = (grains > 0) & (degrees_of((local * quaternions).sum(axis=1)) > _THERMAL_SPREAD)
    quaternions[is_bent] = local[is_bent]
    constant = float(structure.a_per_distance * rows[own[0], 8]) if len(own) else None
    return Parents(
        transformation, source.atoms.ids, grains, quaternions, candidates, constant, source.atoms
    )


def parents_behind(seen: Observation, transformation: Transformation) -> Parents:
    """Rebuilt from its product. An atom of a boundary goes to the nearest grain."""
    prior = prior_grains(seen, transformation)
    grains = _by_atom(seen, prior.of_crystallites)
    if grains.any() and not grains.all():
        points, sources = seen.with_images(_WIDEST_BOUNDARY * seen.body.distance)
        known = np.flatnonzero(grains[sources] > 0)
        tree = KDTree(points[known], balanced_tree=False, compact_nodes=False)
        nearest = tree.query(points[: len(grains)][grains == 0])[1]
        grains[grains == 0] = grains[sources[known[nearest]]]
    quaternions = _means(prior.candidates, grains)
    ids = seen["id"].astype(np.int64)
    return Parents(transformation, ids, grains, quaternions, prior.candidates)
