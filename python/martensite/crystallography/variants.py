"""The crystallography of the variants of each product, in the parent's cubic axes."""

from dataclasses import dataclass, field
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ..io.arrays import Array
from . import phases
from .phases import Phase

PARENT, UNDEFINED = 0, -1
OTHER, BETA, ALPHA, OMEGA, GAMMA = range(5)
"""The part that a phase has in a transformation of BCC, as compute bcc/hcp/microstructure numbers
it: BETA is the parent, ALPHA the martensite, and GAMMA is FCC."""
VARIANTS = (1, 2, 3, 4, 5, 6)
TRIPLETS = ((1, 3, 6), (1, 4, 5), (2, 3, 5), (2, 4, 6))
"""The sets of three variants that share a <111> direction."""
COMPONENTS = ("xx", "yy", "zz", "xy", "xz", "yz")

_NORMALS = ((0, 1, 1), (0, 1, -1), (1, 0, 1), (1, 0, -1), (1, 1, 0), (1, -1, 0))
_PLACES = ((0, 3, 4), (3, 1, 5), (4, 5, 2))


def symmetric_tensor(components: ArrayLike) -> Array:
    """The 3x3 tensors of components that are in the order of COMPONENTS along the last axis."""
    return np.asarray(components, dtype=float)[..., _PLACES]


def variant_axes(variant: int) -> Array:
    """The unit vectors e, t and n of a variant, as rows."""
    if variant not in VARIANTS:
        raise ValueError(f"a variant is a number from 1 to 6, not {variant}")
    n = np.array(_NORMALS[variant - 1]) / np.sqrt(2)
    e = np.eye(3)[(variant - 1) // 2]
    return np.array([e, np.cross(n, e), n])


def ideal_stretch(variant: int, stretches: ArrayLike) -> Array:
    """The stretch tensor U of a variant, from its principal stretches along e, t and n."""
    axes = variant_axes(variant)
    return np.asarray(axes.T @ np.diag(np.asarray(stretches, dtype=float)) @ axes)


def nearest_plane(normal: ArrayLike, within: float = 5) -> tuple[int, ...]:
    """The parent's plane of the lowest indices within so many degrees, or else the nearest."""
    planes = np.array([plane for plane in product(range(-5, 6), repeat=3) if plane > (0, 0, 0)])
    lengths = np.linalg.norm(planes, axis=1)
    cosines = abs(planes @ np.asarray(normal)) / lengths / np.linalg.norm(np.asarray(normal))
    far = cosines < min(np.cos(np.radians(within)), cosines.max() - 1e-9)
    return tuple(planes[np.lexsort((-cosines, lengths, far))[0]].tolist())


_MIRRORS = np.array([*np.eye(3), *(np.rint(np.sqrt(2) * variant_axes(k)[2]) for k in VARIANTS)])


@dataclass(frozen=True)
class Product:
    """A martensite of BCC whose variants go by correspondence."""

    name: str
    id: int
    """In a labelled dump. It never changes."""
    style: str
    """Of its compute."""
    variants: tuple[int, ...]
    phases: tuple[str, ...]
    """The names of OTHER, BETA, ALPHA, OMEGA and GAMMA."""
    parent: Phase = field(repr=False)
    martensite: Phase = field(repr=False)

    def phase_of(self, part: int) -> Phase:
        others = {OMEGA: phases.OMEGA_PHASE, GAMMA: phases.FCC, BETA: self.parent}
        return others.get(part, self.martensite)

    @property
    def is_monoclinic(self) -> bool:
        return len(self.variants) > len(VARIANTS)

    @property
    def is_hexagonal(self) -> bool:
        return self.martensite.is_hexagonal

    def axes(self, variant: int) -> Array:
        """The unit vectors e, t and n of a variant, as rows."""
        if variant not in self.variants:
            raise ValueError(f"a variant is a number from 1 to {self.variants[-1]}, not {variant}")
        return variant_axes((variant + 1) // 2 if self.is_monoclinic else variant)

    def frame(self, variant: int) -> Array:
        """As rows, the parent's directions that become the X, Y and Z of the crystal."""
        e, t, n = self.axes(variant)
        z = (-t if variant % 2 else t) if self.is_monoclinic else n
        return np.array([e, np.cross(z, e), z])

    def _signature(self, variant: int) -> Array:
        e, _, z = self.frame(variant)
        return np.outer(e, z) + np.outer(z, e) if self.is_monoclinic else np.outer(z, z)

    def twin_planes(self, first: int, second: int) -> list[Array]:
        """The indices of the parent's mirror planes that swap two variants. A compound twin has
        two, and a twin of type I has one."""
        own, other = self._signature(first), self._signature(second)
        mirrors = (np.eye(3) - 2 * np.outer(plane, plane) / (plane @ plane) for plane in _MIRRORS)
        return [
            plane
            for plane, mirror in zip(_MIRRORS, mirrors, strict=True)
            if first != second and np.allclose(mirror @ own @ mirror, other)
        ]

    def indices(self, plane: ArrayLike, variant: int) -> tuple[int, ...]:
        """Those that a plane (h k l) of the parent has in a variant: (h k i l) in HCP."""
        x, y, z = self.frame(variant) * np.sqrt([[1], [2], [2]])
        # Twice the parent's vectors that become the cell's.
        cell = [2 * x, y - x, -y - x, 2 * z] if self.is_hexagonal else 2 * np.array([x, y, z])
        indices = np.rint(np.asarray(cell) @ np.asarray(plane)).astype(int)
        return tuple((indices // np.gcd.reduce(indices)).tolist())


HCP = Product(
    "hcp",
    1,
    "bcc/hcp/variant",
    VARIANTS,
    ("other", "beta", "alpha", "omega", "fcc"),
    phases.BCC,
    phases.HCP,
)
B19PRIME = Product(
    "b19prime",
    2,
    "b2/b19prime/variant",
    tuple(range(1, 13)),
    ("other", "B2", "B19'", "omega", "fcc"),
    phases.B2,
    phases.MONOCLINIC_PHASE,
)
ORTHORHOMBIC = Product(
    "orthorhombic",
    3,
    "bcc/orthorhombic/variant",
    VARIANTS,
    ("other", "parent", "martensite", "omega", "fcc"),
    phases.BCC,
    phases.ORTHORHOMBIC_PHASE,
)
