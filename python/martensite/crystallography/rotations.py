"""Rotations as arrays whose last axis is w x y z.

scipy converts them. Their product is here, since scipy's neither broadcasts nor keeps the sign, and
takes ten times as long for one pair.
"""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from ..io.arrays import Array, Integers

# Row i has the products of unit i with 1, i, j and k.
_W, _X, _Y, _Z = np.eye(4)
_TABLE = np.reshape(
    [[_W, _X, _Y, _Z], [_X, -_W, _Z, -_Y], [_Y, -_Z, -_W, _X], [_Z, _Y, -_X, -_W]], (4, 16)
)


def from_rotations(rotations: Any) -> Array:
    """From scipy's, with w not negative."""
    return with_positive_w(np.roll(rotations.as_quat(), 1, axis=-1))


def from_matrix(matrix: Array) -> Array:
    rows = np.array(matrix).reshape(-1, 3, 3)
    found = from_rotations(Rotation.from_matrix(rows)) if len(rows) else rows
    return found.reshape(*matrix.shape[:-2], 4)


def _converted(quaternions: Array, convert: Callable[[Any], Array], *shape: int) -> Array:
    """Zeros for a quaternion of zeros, which an atom with no orientation has."""
    found = np.zeros((*quaternions.shape[:-1], *shape))
    if (known := quaternions.any(axis=-1)).any():
        found[known] = convert(Rotation.from_quat(np.roll(quaternions[known], -1, axis=-1)))
    return found


def to_matrix(quaternions: Array) -> Array:
    """The columns are the crystal's axes."""
    return _converted(quaternions, Rotation.as_matrix, 3, 3)


def orientation_columns(quaternions: Array) -> dict[str, Array]:
    """For a table, with Bunge's angles in degrees."""
    with warnings.catch_warnings():
        # Without a tilt, only the sum of the other two angles is defined.
        warnings.filterwarnings("ignore", "Gimbal lock")
        angles = _converted(quaternions, lambda own: own.as_euler("ZXZ", degrees=True), 3)
    names = ("qw", "qx", "qy", "qz", "phi1", "Phi", "phi2")
    return dict(zip(names, (*quaternions.T, *(angles.round(10) % 360).T), strict=True))


def normalized(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def with_positive_w(quaternions: Array) -> Array:
    return np.asarray(np.where(quaternions[..., :1] < 0, -quaternions, quaternions))


def inverse(quaternions: Array) -> Array:
    return np.asarray(quaternions * (1, -1, -1, -1))


def product(first: Array, second: Array) -> Array:
    """The rotation `second`, and then `first`."""
    on_the_left = (first @ _TABLE).reshape(*first.shape, 4)
    return np.asarray((second[..., None, :] @ on_the_left)[..., 0, :])


def degrees_of(w: Array) -> Array:
    """The angle of a rotation with this w."""
    return np.asarray(np.degrees(2 * np.arccos(np.minimum(abs(w), 1))))


def principal_axes(vectors: Array, weights: Array, groups: Integers) -> Array:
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
