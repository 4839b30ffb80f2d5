"""The crystallography of the six variants, in the parent's cubic axes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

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
