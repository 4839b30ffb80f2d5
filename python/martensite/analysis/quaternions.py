"""Rotations as arrays whose last axis is w x y z. They broadcast, which scipy's do not."""

from typing import Any

import numpy as np

from ..io.arrays import Array

# Row i has the products of unit i with 1, i, j and k.
_W, _X, _Y, _Z = np.eye(4)
_TABLE = np.reshape(
    [[_W, _X, _Y, _Z], [_X, -_W, _Z, -_Y], [_Y, -_Z, -_W, _X], [_Z, _Y, -_X, -_W]], (4, 16)
)


def from_rotations(rotations: Any) -> Array:
    """From scipy's, with w not negative."""
    return with_positive_w(np.roll(rotations.as_quat(), 1, axis=-1))


def from_matrix(matrix: Array) -> Array:
    """Without scipy, which takes a second to import."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = np.moveaxis(matrix, (-2, -1), (0, 1))
    # Row k is the quaternion times four times its component k.
    rows = np.moveaxis(
        np.array(
            [
                [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
                [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
                [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
                [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
            ]
        ),
        (0, 1),
        (-2, -1),
    )
    largest = np.diagonal(rows, 0, -2, -1).argmax(axis=-1)
    return with_positive_w(
        normalized(np.take_along_axis(rows, largest[..., None, None], -2)[..., 0, :])
    )


def normalized(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def to_rotations(quaternions: Array) -> Any:
    from scipy.spatial.transform import Rotation

    return Rotation.from_quat(np.roll(quaternions, -1, axis=-1))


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


def euler_angles(quaternions: Array) -> Array:
    """Bunge's, in degrees."""
    w, x, y, z = quaternions.T
    half_sum, half_difference = np.arctan2(z, w), np.arctan2(y, x)
    tilt = 2 * np.arctan2(np.hypot(x, y), np.hypot(w, z))
    return np.asarray(
        np.degrees([half_sum + half_difference, tilt, half_sum - half_difference]) % 360
    )


def to_matrix(quaternions: Array) -> Array:
    """The columns are the crystal's axes."""
    own = quaternions[..., None, :]
    axes = product(product(own, np.eye(4)[1:]), inverse(own))
    return np.swapaxes(axes[..., 1:], -1, -2)
