"""The odds that the crystallites of one frame are variants, against their being so by chance.

They are taken one at a time, and the orientation of each is predicted from the parents that its
earlier neighbours may have had. The odds are the product of how much likelier than chance those
predictions made what was found. If the orientations are random, the mean of that product is about
1, so it passes N in at most one sample in N. A texture is given the same chance to predict them,
and the odds are divided by its own.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush

import numpy as np
from scipy.special import logsumexp

from ..crystallography.phases import STRUCTURES, Phase
from ..crystallography.rotations import degrees_of, product, to_matrix
from ..crystallography.transformation import Transformation
from ..io.arrays import Array
from .crystallites import TOLERANCE, misorientation_table
from .observe import Observation

DECISIVE = 100.0
"""The odds that decide. Chance gives them at most once in so many samples."""

# The odds are averaged over these, so none is chosen to suit a sample. Angles are in degrees, about
# each axis.
SCATTERS = np.array([0.4, 1, 2, 3])
_SHARING = np.array([0.4, 0.9])[:, None]
"""The chance that a crystallite has the parent of its neighbour."""
_FIBRE_WIDTHS = np.radians([0.5, 1.5, 4, 10])[:, None]
_MOSAIC_WIDTHS = np.radians([6, 9, 13, 18])[:, None]
SAME_VARIANT = 10.0
"""In degrees. No two variants are so near to each other."""
# The usual limit of a low-angle boundary.
_LOW_ANGLE = 15.0
# Deformation makes the other twins, but hardly this one, which the variants of titanium have.
TRANSFORMATION_TWIN = "{10-11} twin"
# No more variants of one parent share a direction, so with more it is a fibre's.
_PACKET = 6
_MOST_CRYSTALLITES = 80


@dataclass(frozen=True)
class _Crystallite:
    phase: Phase
    quaternion: Array
    neighbors: list[int]
    """The earlier ones that it may share a parent with."""
    is_new: bool
    """Or else it needs no parent to explain it: it is a twin, or nearly like an earlier one."""


def _angles(first: Array, second: Array, phase: Phase) -> Array:
    """In radians, between each of the first and each of the second."""
    equivalents = product(second[:, None], phase.symmetries)
    return np.radians(degrees_of(abs(equivalents @ first.T).max(axis=1).T))


def _density(angles: Array, widths: Array, phase: Phase) -> Array:
    """Of orientations that scatter about one, over that of random ones."""
    peak = 8 * np.pi**2 / len(phase.symmetries) / (2 * np.pi * widths**2) ** 1.5
    return np.asarray(peak * np.exp(-0.5 * (angles / widths) ** 2))


def _in_turn(seen: Observation, parent: Phase | None, child: Phase) -> list[_Crystallite]:
    """What is left of the parent first, and then always the largest neighbour."""
    rows, table = seen.arrays["crystallites"], misorientation_table(seen)
    is_child = rows[:, 1] == child.number
    is_used = is_child | (rows[:, 1] == (parent.number if parent else -1))
    first, second = (np.searchsorted(rows[:, 0], table[side]) for side in ("first", "second"))
    relations = table["relation"]
    is_twin = np.char.endswith(relations, "twin") & (relations != TRANSFORMATION_TWIN)
    is_link = is_used[first] & is_used[second] & (is_child[first] | is_child[second])
    ends, twins = np.column_stack([first, second])[is_link], is_twin[is_link]

    waiting = sorted((True, is_child[k], -rows[k, 2], k) for k in np.unique(ends).tolist())
    places: dict[int, int] = {}
    found: list[_Crystallite] = []
    while waiting and len(found) < _MOST_CRYSTALLITES:
        if (k := heappop(waiting)[3]) in places:
            continue
        own = np.flatnonzero((ends == k).any(axis=1))
        around = dict(zip((ends[own].sum(axis=1) - k).tolist(), twins[own], strict=True))
        earlier = [j for j in around if j in places]
        phase, quaternion = STRUCTURES[int(rows[k, 1])], rows[k, 3:7]
        alike = np.reshape([other.quaternion for other in found if other.phase is phase], (-1, 4))
        nearest = _angles(alike, quaternion[None], phase).min(initial=np.pi)
        is_repeat = nearest < np.radians(SAME_VARIANT if is_child[k] else _LOW_ANGLE)
        is_new = bool(earlier) and not is_repeat and not any(around[j] for j in earlier)
        places[k] = len(found)
        found.append(_Crystallite(phase, quaternion, [places[j] for j in earlier], is_new))
        for j in around:
            heappush(waiting, (False, is_child[j], -rows[j, 2], j))
    return found


def _log_gains_as_variants(crystallites: Sequence[_Crystallite], own: Transformation) -> Array:
    """For each scatter."""
    parents: list[Array] = []
    beliefs: list[Array] = []
    """In each of those parents, for each scatter and each chance of sharing."""
    gains = np.zeros((len(SCATTERS), len(_SHARING)))
    for crystallite in crystallites:
        guesses = crystallite.quaternion[None]
        if crystallite.phase is own.product:
            guesses = product(guesses, own.parents)
        belief, predicted, weights = np.ones((*gains.shape, len(guesses))), 0 * gains, 0 * gains
        for k in crystallite.neighbors:
            # Two variants both scatter about their parent.
            count = sum(other.phase is own.product for other in (crystallite, crystallites[k]))
            widths = np.radians(SCATTERS)[:, None, None] * np.sqrt(count)
            fits = _density(_angles(parents[k], guesses, own.parent), widths, own.parent)
            prediction = 1 - _SHARING + _SHARING * (beliefs[k] @ fits)
            # A neighbour counts by how sure it is of its parent.
            weight = (beliefs[k] ** 2).sum(axis=2)
            predicted, weights = predicted + weight * prediction.mean(axis=2), weights + weight
            belief *= prediction / prediction.max(axis=2, keepdims=True)
            beliefs[k] *= 1 - _SHARING + _SHARING * fits.mean(axis=2)[:, None]
            beliefs[k] /= beliefs[k].sum(axis=2, keepdims=True)
        if crystallite.is_new:
            gains += np.log(predicted / weights)
        parents.append(guesses)
        beliefs.append(belief / belief.sum(axis=2, keepdims=True))
    return np.asarray(logsumexp(gains, axis=1) - np.log(len(_SHARING)))


def _low_indices(phase: Phase) -> Array:
    cubic, hexagonal = (
        [(1, 0, 0), (1, 1, 0), (1, 1, 1)],
        [(0, 0, 0, 1), (1, 1, -2, 0), (1, 0, -1, 0)],
    )
    return np.array([phase.direction(own) for own in (hexagonal if phase.is_hexagonal else cubic)])


def _count_distinct(crystallites: Sequence[_Crystallite]) -> int:
    """The orientations of those with the first one's structure."""
    phase = crystallites[0].phase
    own = np.array([other.quaternion for other in crystallites if other.phase is phase])
    return int(np.sum(~np.tril(_angles(own, own, phase) < np.radians(TOLERANCE), -1).any(axis=1)))


def _log_gain_as_texture(crystallites: Sequence[_Crystallite], cell: Array) -> float:
    """The best of random grains, grains that scatter about a few orientations, and a fibre along an
    edge of the box. With enough of them, the fibre may have any axis."""
    axes = np.concatenate([cell, np.linalg.inv(cell).T])
    if _count_distinct(crystallites) > _PACKET:
        phase, turn = crystallites[0].phase, to_matrix(crystallites[0].quaternion)
        axes = np.concatenate([axes, *(phase.poles(own) @ turn.T for own in _low_indices(phase))])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    poles = axes @ to_matrix(np.array([own.quaternion for own in crystallites]))
    fibres, mosaic = np.zeros((len(axes), len(_FIBRE_WIDTHS))), np.zeros(len(_MOSAIC_WIDTHS))
    for k, own in enumerate(crystallites):
        if not own.is_new:
            continue
        # It is like an earlier one, or with the weight of half of one it is random.
        phase, earlier = own.phase, [j for j in range(k) if crystallites[j].phase is own.phase]
        known = np.reshape([crystallites[j].quaternion for j in earlier], (-1, 4))
        fits = _density(_angles(own.quaternion[None], known, phase), _MOSAIC_WIDTHS, phase)
        mosaic += np.log((0.5 + fits.sum(axis=1)) / (0.5 + len(earlier)))

        centres = poles[earlier].transpose(1, 2, 0)
        cosines = abs((poles[k] @ to_matrix(phase.symmetries)).swapaxes(0, 1) @ centres)
        widths = _FIBRE_WIDTHS[..., None] ** 2
        fits = (np.exp((cosines[:, None] - 1) / widths) / widths).mean(axis=2)
        fibres += np.log((0.5 + fits.sum(axis=2)) / (0.5 + len(earlier)))
    gains = logsumexp([*fibres, mosaic], axis=1) - np.log(len(mosaic))
    return max(float(gains.max()), 0.0)


def log_odds(
    seen: Observation, relationships: Collection[Transformation], has_parent: bool
) -> Array:
    """For each of these, which are between the same two structures, and for each scatter. With
    `has_parent`, crystals of the parent's structure may be what is left of it."""
    own = next(iter(relationships))
    crystallites = _in_turn(seen, own.parent if has_parent else None, own.product)
    if not any(crystallite.is_new for crystallite in crystallites):
        return np.zeros((len(relationships), len(SCATTERS)))
    texture = _log_gain_as_texture(crystallites, seen.cell)
    return np.array([_log_gains_as_variants(crystallites, own) - texture for own in relationships])
