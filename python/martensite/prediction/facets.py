"""Finds the flat parts of a boundary, and their normals."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from ..analysis.microstructure import Microstructure
from ..crystallography.variants import OTHER
from ..io.arrays import Array, Integers
from ..io.workers import THREADS

# In degrees. The local normals of a plane with steps are this near to its own.
_FACET = 25.0
# Of a pair's area. With less in one direction, the rest is curved.
_LEAST_FACET, _MOST_FACETS = 0.2, 4
# In nearest distances.
_RIM = 2.6
# The rms of a plane's atoms across it and along it, in the same unit.
_THICKEST, _NARROWEST = 0.6, 2.5
_FEWEST_FOR_PLANE = 100


def flat_parts(
    normals: Array, areas: Array, trust: Array
) -> Iterator[tuple[Integers, Array | None]]:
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


def trust_in(atoms: Microstructure, own: Integers) -> Array:
    """A boundary bends where it ends in a surface or a grain boundary."""
    reach, points = _RIM * atoms.body.distance, atoms.body.points
    ends = KDTree(points[(atoms.phases == OTHER) | atoms.at_junction], balanced_tree=False)
    distances = ends.query(points[own], distance_upper_bound=reach, workers=THREADS)[0]
    return np.where(distances < reach, 0.01, 1)


def normal_through_atoms(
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
