"""Rebuilds the parent grains from the crystallites of one frame, as is done for EBSD maps.

A crystallite's evidence for a parent is the logarithm of how much likelier its orientation is as a
variant of that parent than at random. Grains grow from the surest crystallites, trade crystallites
at their borders, and are dissolved where their neighbours explain nearly as much.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..crystallography.rotations import degrees_of, inverse, normalized, product
from ..crystallography.transformation import Transformation
from ..io.arrays import Array, Integers
from .observe import Observation

# In degrees, about each axis. The scatter that explains the sample best is taken.
_SCATTERS, _SCATTERS_OF_TWINS = (1.5, 2.0, 2.8, 4.0), (2.5,)
# A crystallite has some 14 neighbours. With less evidence, a grain could spread by chance alone.
_TO_JOIN = 1.5
# Of a seed's parents, so many are tried: those that its neighbours support most.
_TRIED = 4
# The evidence of a crystallite that a parent does not explain at all.
_UNEXPLAINED = -3.0
# For having all of its boundary with one grain.
_ENCLOSED = 8.0
# What a grain must gain: among its many possible parents, one always explains a few neighbours.
_COST_OF_GRAIN = 6.0
# With fewer atoms that no neighbour explains, it is part of a boundary.
_FEWEST_ATOMS = 200
# Another parent with less evidence by this much is a seventh as likely.
_DECISIVE = 2.0
# What is left of the parent shows it directly, whatever the relationship is.
_TRUST_IN_RETAINED = 8.0
# In degrees. Parents that are nearer to each other are one.
_SAME_PARENT = 9.0
# Neighbouring grains are told apart from this many scatters on, if that is less.
_RESOLVED = 2.6


@dataclass(frozen=True)
class PriorGrains:
    """The grains are numbered from 1, the largest first."""

    of_crystallites: Integers
    """In the order of the observation's. 0 for one of a third structure."""
    candidates: list[Array]
    """For each grain, the orientations that fit it about as well. The chosen one is first."""


class _Crystallites:
    def __init__(self, seen: Observation, transformation: Transformation, scatter: float) -> None:
        rows, self._own = seen.arrays["crystallites"], transformation
        self.atoms, self.quaternions = rows[:, 2], rows[:, 3:7]
        # A small crystallite is bent by its neighbours, and so says less.
        usual = np.exp(self.atoms @ np.log(self.atoms) / max(self.atoms.sum(), 1))
        self.weights = np.sqrt(self.atoms / usual).clip(max=2)
        self._scatter = scatter
        self.resolution = min(_SAME_PARENT, _RESOLVED * scatter)
        self._kinds = (
            (rows[:, 1] == transformation.parent.number, transformation.parent.symmetries),
            (rows[:, 1] == transformation.product.number, transformation.equivalents),
        )
        self.is_usable = self._kinds[0][0] | self._kinds[1][0]
        self._backwards = transformation.parents
        self.areas: list[dict[int, float]] = [{} for _ in rows]
        boundaries = seen.arrays["boundaries"]
        pairs = np.searchsorted(rows[:, 0], boundaries[:, :2]).tolist()
        for (first, second), area in zip(pairs, boundaries[:, 2], strict=True):
            if self.is_usable[first] and self.is_usable[second]:
                self.areas[first][second] = self.areas[second][first] = area + 1e-9

    @staticmethod
    def _evidence(cosines: Array, ideals: int, scatter: float) -> Array:
        volume = (2 * np.pi * np.radians(scatter) ** 2) ** 1.5 / (8 * np.pi**2)
        return np.asarray(-np.log(ideals * volume) - 0.5 * (degrees_of(cosines) / scatter) ** 2)

    def support(self, seed: int) -> Array:
        """For each of its guesses, from its neighbours. Both scatter, and so add their variance."""
        around = list(self.areas[seed])
        between = product(inverse(self.guesses(seed))[:, None], self.quaternions[around])
        support = np.zeros(len(between))
        for is_kind, ideals in self._kinds:
            cosines = abs(between[:, is_kind[around]] @ ideals.T).max(axis=2)
            evidence = self._evidence(cosines, len(ideals), 2**0.5 * self._scatter)
            support += evidence.clip(0) @ self.weights[around][is_kind[around]]
        return support

    def evidence(self, parents: Array, members: Any) -> Array:
        """Each one's, for parents that broadcast against the members."""
        between = product(inverse(parents), self.quaternions[members])
        evidence = np.full(between.shape[:-1], _UNEXPLAINED)
        for is_kind, ideals in self._kinds:
            if (own := is_kind[members]).any():
                cosines = abs(between @ ideals.T).max(axis=-1)
                found = self._evidence(cosines, len(ideals), self._scatter)
                evidence = np.where(own & (found > evidence), found, evidence)
        return evidence

    def score(self, parent: Array, members: list[int]) -> float:
        return float(self.evidence(parent, members) @ self.weights[members])

    def refined(self, parent: Array, members: list[int]) -> Array:
        own, ideals = self.quaternions[members], np.concatenate([kind[1] for kind in self._kinds])
        counts = [len(kind[1]) for kind in self._kinds]
        is_possible = np.repeat([kind[0][members] for kind in self._kinds], counts, axis=0).T
        for _ in range(3):
            # The parent that would explain each one exactly.
            cosines = abs(product(inverse(parent), own) @ ideals.T) * is_possible
            exact = product(own, inverse(ideals[cosines.argmax(axis=1)]))
            trust = np.sqrt(self.atoms[members]) * (self.evidence(parent, members) - _UNEXPLAINED)
            trust *= np.sign(exact @ parent)
            trust *= np.where(self._kinds[0][0][members], _TRUST_IN_RETAINED, 1)
            parent = normalized(trust @ exact) if trust.any() else parent
        return parent

    def guesses(self, seed: int) -> Array:
        """A crystal of the parent's structure is taken for the parent, if it can be."""
        if self._kinds[0][0][seed]:
            return self.quaternions[[seed]]
        return product(self.quaternions[seed], self._backwards)

    def apart(self, parents: Array, other: Array) -> Array:
        same = product(other, self._own.parent.symmetries)
        return degrees_of(abs(parents @ same.T).max(axis=1))

    def distinct(self, parents: Array, degrees: float) -> Array:
        kept = []
        while len(parents):
            kept.append(parents[0])
            parents = parents[self.apart(parents, parents[0]) > degrees]
        return np.array(kept)

    def grown(self, parent: Array, seed: int, is_free: Integers) -> list[int]:
        members, ring, tried = [seed], [seed], {seed}
        while around := sorted({j for i in ring for j in self.areas[i] if is_free[j]} - tried):
            tried.update(around)
            evidence = self.evidence(parent, around)
            ring = [j for j, value in zip(around, evidence, strict=True) if value > _TO_JOIN]
            members += ring
        return members


class _Grouping:
    def __init__(self, crystallites: _Crystallites, are_twins: bool) -> None:
        self.all = crystallites
        self.grain_of = np.full(len(crystallites.atoms), -1)
        self.parents: list[Array] = []
        seeds = np.flatnonzero(crystallites.is_usable).tolist()
        supports = {seed: crystallites.support(seed) for seed in seeds}
        # Of two twins, the larger is the parent.
        keys = crystallites.atoms if are_twins else {k: own.max() for k, own in supports.items()}
        for seed in sorted(seeds, key=lambda seed: -keys[seed]):
            if self.grain_of[seed] < 0:
                best = np.argsort(-supports[seed], kind="stable")[:_TRIED]
                self._start(seed, crystallites.guesses(seed)[best])
        for _ in range(3):
            self._trade()
            self._dissolve()

    def members(self, grain: int) -> list[int]:
        return list(np.flatnonzero(self.grain_of == grain).tolist())

    def _start(self, seed: int, guesses: Array) -> None:
        every, is_free = self.all, (self.grain_of < 0).astype(np.int64)
        trials = []
        for guess in guesses:
            parent = every.refined(guess, every.grown(guess, seed, is_free))
            members = every.grown(parent, seed, is_free)
            gain = every.score(parent, members) - _TO_JOIN * every.weights[members].sum()
            trials.append((gain, parent, members))
        _, parent, members = max(trials, key=lambda trial: trial[0])
        self.grain_of[members] = len(self.parents)
        self.parents.append(every.refined(parent, members))

    def _move(self, i: int, grains: list[int], evidence: Array) -> None:
        """To the one that explains and encloses it best."""
        areas, inside = self.all.areas[i], dict.fromkeys(grains, 0.0)
        for grain, area in zip(self.grain_of[list(areas)].tolist(), areas.values(), strict=True):
            if grain in inside:
                inside[grain] += area
        enclosed = _ENCLOSED * np.array(list(inside.values())) / max(sum(areas.values()), 1e-9)
        self.grain_of[i] = grains[int(np.argmax(evidence + enclosed))]

    def _trade(self) -> None:
        parents = np.array(self.parents)
        for i in np.flatnonzero(self.grain_of >= 0).tolist():
            grains = sorted(set(self.grain_of[[i, *self.all.areas[i]]].tolist()))
            if len(grains) > 1:
                self._move(i, grains, self.all.evidence(parents[grains], [i]))
        for grain in np.unique(self.grain_of[self.grain_of >= 0]):
            self.parents[grain] = self.all.refined(self.parents[grain], self.members(grain))

    def _worth(self, grain: int) -> float:
        """A parent of its own explains any one crystallite, so that is no evidence."""
        members = self.members(grain)
        merits = self.all.evidence(self.parents[grain], members) * self.all.weights[members]
        return float(merits.sum() - max(merits.max(), 0) - _COST_OF_GRAIN)

    def worth(self) -> float:
        return sum(map(self._worth, np.unique(self.grain_of[self.grain_of >= 0])))

    def _dissolve(self) -> None:
        every, is_used = self.all, self.grain_of >= 0
        sizes = np.bincount(self.grain_of[is_used], every.atoms[is_used])
        for grain in np.argsort(sizes, kind="stable").tolist():
            members = self.members(grain)
            others = sorted({self.grain_of[j] for i in members for j in every.areas[i]} - {grain})
            if not others:
                continue
            parents = np.array([self.parents[k] for k in others])
            is_same = every.apart(parents, self.parents[grain]) <= every.resolution
            if same := np.array(others)[is_same].tolist():
                self.grain_of[members] = same[0]
                self.parents[same[0]] = every.refined(self.parents[same[0]], self.members(same[0]))
                continue
            theirs = every.evidence(parents[:, None], members)
            atoms = every.atoms[members]
            if atoms[theirs.max(axis=0) <= _UNEXPLAINED].sum() > max(
                _FEWEST_ATOMS, atoms.sum() / 2
            ):
                continue
            if self._worth(grain) < every.weights[members] @ theirs.max(axis=0):
                for i, evidence in zip(members, theirs.T, strict=True):
                    self._move(i, others, evidence)

    def candidates(self, grain: int) -> Array:
        every, members = self.all, self.members(grain)
        best = self.parents[grain]
        merits = every.evidence(best, members) * every.weights[members]
        rivals = [
            every.refined(guess, members) for guess in every.guesses(members[merits.argmax()])
        ]
        scored = sorted(
            ((every.score(parent, members), parent) for parent in (best, *rivals)),
            key=lambda pair: -round(pair[0], 3),
        )
        close = [parent for score, parent in scored if score > scored[0][0] - _DECISIVE]
        return every.distinct(np.array(close), _SAME_PARENT)


def prior_grains(seen: Observation, transformation: Transformation) -> PriorGrains:
    are_twins = bool(transformation.modes)
    scatters = _SCATTERS_OF_TWINS if are_twins else _SCATTERS
    tries = (
        _Grouping(_Crystallites(seen, transformation, own), are_twins) for own in scatters[::-1]
    )
    grouping = max(tries, key=_Grouping.worth)
    every = grouping.all
    is_used = grouping.grain_of >= 0
    sizes = np.bincount(grouping.grain_of[is_used], every.atoms[is_used])
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    # The last entry is for those in no grain.
    numbers = np.zeros(len(sizes) + 1, np.int64)
    numbers[order] = np.arange(len(order)) + 1
    grains = numbers[grouping.grain_of]
    reduced = transformation.parent.reduced
    return PriorGrains(grains, [reduced(grouping.candidates(grain)) for grain in order])
