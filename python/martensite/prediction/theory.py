"""What the two cells predict: stretches, twins, habit planes, and the work of a load."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations
from itertools import product as all_tuples
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..crystallography.phases import FCC
from ..crystallography.transformation import symmetries_of
from ..crystallography.variants import COMPONENTS, symmetric_tensor
from ..io.arrays import Array
from ..io.table import Table
from .compatibility import (
    angle_of,
    cofactor_conditions,
    connections,
    laminate_fractions,
    nearest_rotation,
    stretch_of,
)
from .correspondence import Correspondence, correspondence_of
from .indices import nearest_indices
from .settings import in_usual_setting, require_martensitic

_HALF_TURNS = [turn for turn in symmetries_of(FCC) if np.trace(turn) == -1]
_TYPES = {(True, True): "compound", (True, False): "I", (False, True): "II"}
_TWIN_COLUMNS = "first second type shear nx ny nz ax ay az K1 K1_off eta1 eta1_off"
_HABIT_COLUMNS = "first second type fraction mx my mz strain bx by bz plane plane_off"


@dataclass(frozen=True)
class Twin:
    """Q U_second - U_first = a (x) n, in the parent's axes."""

    first: int
    second: int
    a: Array
    n: Array
    type: str
    shear: float
    rotation: Array


@dataclass(frozen=True)
class Theory:
    correspondence: Correspondence
    parent: float
    cell: tuple[float, ...]
    vectors: Array
    """For each variant, the parent's vectors that become its cell's edges, as columns."""
    stretches: Array
    """Each variant's U, in the parent's axes."""

    @property
    def principal_stretches(self) -> Array:
        return np.linalg.eigvalsh(self.stretches[0])

    @property
    def lambda2(self) -> float:
        """If it is 1, a variant meets the parent without twins."""
        return float(self.principal_stretches[1])

    @property
    def volume_change(self) -> float:
        return float(self.principal_stretches.prod() - 1)

    def edges(self, variant: int) -> Array:
        """Of its cell, as columns, if it has not turned."""
        return np.asarray(self.stretches[variant - 1] @ self.vectors[variant - 1])

    def twins_between(self, first: int, second: int) -> list[Twin]:
        own, other = self.stretches[first - 1], self.stretches[second - 1]
        swaps = [turn for turn in _HALF_TURNS if np.allclose(turn @ own @ turn, other, 0, 1e-10)]

        def is_axis(vector: Array) -> bool:
            return any(
                np.allclose(turn @ vector, vector, 0, 1e-6 * abs(vector).max()) for turn in swaps
            )

        return [
            Twin(
                first,
                second,
                a,
                n,
                _TYPES.get((is_axis(n), is_axis(np.linalg.solve(own, a))), "other"),
                float(np.linalg.norm(a) * np.linalg.norm(np.linalg.solve(own, n))),
                (own + np.outer(a, n)) @ np.linalg.inv(other),
            )
            for a, n in connections(own, other)
        ]

    def elements(self, twin: Twin) -> tuple[str, float, str, float]:
        """K1 and eta1 in the first variant's indices, each with its angle from them."""
        edges, is_hexagonal = self.edges(twin.first), self.correspondence.is_hexagonal
        normal = np.linalg.solve(self.stretches[twin.first - 1], twin.n)
        plane = nearest_indices(normal, edges, True, is_hexagonal)
        return *plane, *nearest_indices(twin.a, edges, False, is_hexagonal)

    @property
    def variants(self) -> range:
        return range(1, len(self.stretches) + 1)

    @cached_property
    def twins(self) -> Table:
        """A row for each of the two solutions of each pair that has any."""
        rows = [
            (
                *(twin.first, twin.second, twin.type, twin.shear, *twin.n, *twin.a),
                *self.elements(twin),
                *cofactor_conditions(self.stretches[twin.first - 1], twin.a, twin.n),
            )
            for pair in combinations(self.variants, 2)
            for twin in self.twins_between(*pair)
        ]
        return Table.of_rows([*_TWIN_COLUMNS.split(), "cofactor", "cofactor_bound"], rows)

    def _laminates(self) -> Iterator[tuple[int, int, str, float, Array]]:
        for variant in self.variants:
            yield variant, variant, "untwinned", 0.0, self.stretches[variant - 1]
        for first, second in permutations(self.variants, 2):
            stretch = self.stretches[first - 1]
            for twin in self.twins_between(first, second):
                for fraction in laminate_fractions(stretch, twin.a, twin.n):
                    mean = stretch + fraction * np.outer(twin.a, twin.n)
                    if fraction < 0.5 or first < second:
                        yield first, second, twin.type, fraction, mean

    @cached_property
    def habit_planes(self) -> Table:
        """A row for each plane on which a laminate meets the parent: Q F = 1 + b (x) m. `fraction`
        is that of the second variant, which is the lesser."""
        rows = [
            (*laminate, *m, np.linalg.norm(b), *b, *nearest_indices(m, np.eye(3), True))
            for *laminate, mean in self._laminates()
            for b, m in connections(np.eye(3), np.asarray(mean))
        ]
        return Table.of_rows(_HABIT_COLUMNS.split(), rows)

    def work(self, stress: ArrayLike, held: bool = False) -> Array:
        """For each variant, per volume of the parent, in the unit of the stress.

        That is a first Piola-Kirchhoff stress in the parent's axes, with tension positive: 3 x 3,
        or xx yy zz xy xz yz. The variant turns as the load wants, unless it is `held`.
        """
        load = np.asarray(stress, float)
        load = symmetric_tensor(load) if load.shape == (6,) else load
        if load.shape != (3, 3) or not np.isfinite(load).all():
            raise ValueError(f"a stress is 3 x 3 numbers, or the six {' '.join(COMPONENTS)}")
        if held:
            return np.asarray(np.einsum("ij,kij->k", load, self.stretches) - np.trace(load))
        if np.linalg.eigvalsh(load + load.T)[:2].sum() < -1e-9 * abs(load).max():
            warnings.warn(
                "this dead load gains most by turning the crystal over, as any compression does. "
                "For a crystal that cannot, give held=True",
                stacklevel=2,
            )
        pulls = load @ self.stretches
        return np.array([np.sum(nearest_rotation(own) * own) - np.trace(load) for own in pulls])

    def strains_along(self, direction: ArrayLike) -> Array:
        """Each variant's, of a line with this direction in the parent's axes."""
        along = np.asarray(direction, float)
        return np.asarray(
            np.linalg.norm(self.stretches @ along, axis=1) / np.linalg.norm(along) - 1
        )

    def gap(self, triplet: Sequence[int]) -> float:
        """In degrees: the rotation that is left after the three mirror twins around a junction."""
        ring = [(triplet[k], triplet[(k + 1) % 3]) for k in range(3)]
        choices = (
            [twin for twin in self.twins_between(*pair) if twin.type != "II"] for pair in ring
        )
        angles = [
            angle_of(first.rotation @ second.rotation @ third.rotation)
            for first, second, third in all_tuples(*choices)
            if abs(np.linalg.det([first.n, second.n, third.n])) < 1e-6
        ]
        if not angles:
            raise ValueError(f"the variants {tuple(triplet)} have no three twins that share a line")
        return min(angles)

    def _repr_html_(self) -> str:
        head = f"<p>λ₂ = {self.lambda2:.4f}, change of volume {self.volume_change:+.2%}</p>"
        return head + self.twins._repr_html_() + self.habit_planes._repr_html_()


def theory(product: Any, parent: float, cell: float | Sequence[float]) -> Theory:
    """The theory of Ball and James for a cubic parent with this lattice constant.

    `product` is as for analyse(), or has as rows the parent's three vectors that become a, b and c.
    `cell` is (a,), (a, c), (a, b, c) or (a, b, c, degrees), with the angle between a and c.
    A cell of B19', B19 or alpha'' may have its axes in any order.
    """
    given = tuple(np.atleast_1d(np.asarray(cell, float)).tolist())
    correspondence_of(product, given).edges(given)
    values, renamed = in_usual_setting(product, parent, given)
    if renamed:
        warnings.warn(f"the cell's axes are in another setting: {renamed}", stacklevel=2)
    return theory_of(product, parent, values)


def theory_of(product: Any, parent: float, values: tuple[float, ...]) -> Theory:
    """With the cell's axes as they are."""
    if not 0 < parent < np.inf:
        raise ValueError(f"the parent's lattice constant must be positive, not {parent}")
    correspondence = correspondence_of(product, values)
    vectors, edges = parent * correspondence.vectors, correspondence.edges(values)
    stretches = np.array([stretch_of(edges @ np.linalg.inv(own)) for own in vectors])
    require_martensitic(np.linalg.eigvalsh(stretches[0]), correspondence, parent)
    if not correspondence.is_numbered:
        firsts = (abs(stretches[:, None] - stretches).max(axis=(2, 3)) < 1e-10).argmax(axis=1)
        vectors, stretches = vectors[np.unique(firsts)], stretches[np.unique(firsts)]
    return Theory(correspondence, float(parent), values, vectors, stretches)
