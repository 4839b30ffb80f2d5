"""Hands the compute's orientations to orix, which takes seconds to import."""

from functools import cache
from typing import Any

import numpy as np

from ..io.arrays import Array
from .crystal import Product
from .microstructure import ALPHA, BETA, FCC
from .quaternions import degrees_of, inverse, normalized
from .quaternions import product as quaternion_product


def symmetry_of(phase: int, product: Product) -> Any:
    from orix.quaternion import symmetry

    if phase == ALPHA and product.is_monoclinic:
        return symmetry.C2y
    if phase == ALPHA and not product.is_hexagonal:
        return symmetry.D2h
    return symmetry.Oh if phase in (BETA, FCC) else symmetry.D6h


def orientations(quaternions: Array, phase: int, product: Product) -> Any:
    """As an orix Orientation, which leads the other way: from the sample to the crystal."""
    from orix.quaternion import Orientation

    return Orientation(inverse(quaternions), symmetry_of(phase, product))


def principal_axes(vectors: Array, weights: Array, groups: Any) -> Array:
    """For each group from 0, the mean of vectors whose sign means nothing. They may be normals or
    quaternions."""
    size = vectors.shape[1]
    moments = [
        np.bincount(groups, weights * vectors[:, i] * vectors[:, j])
        for i in range(size)
        for j in range(size)
    ]
    axes = np.linalg.eigh(np.transpose(moments).reshape(-1, size, size))[1][..., -1]
    leading = axes[np.arange(len(axes)), np.argmax(abs(axes) > 0.2, axis=1)]
    return np.asarray(axes * np.sign(leading)[:, None])


def mean_quaternion(quaternions: Array) -> Array:
    count = len(quaternions)
    return np.asarray(principal_axes(quaternions, np.ones(count), np.zeros(count, dtype=int))[0])


@cache
def _rotations_of(phase: int, product: Product) -> Array:
    return np.asarray(symmetry_of(phase, product).proper_subgroup.data)


def misorientation(
    first: Array, first_phase: int, second: Array, second_phase: int, product: Product
) -> float:
    """The smallest angle between two crystals, in degrees."""
    a, b = (
        quaternion_product(normalized(quaternion), _rotations_of(phase, product))
        for quaternion, phase in ((first, first_phase), (second, second_phase))
    )
    return float(degrees_of(abs(a @ b.T).max()))
