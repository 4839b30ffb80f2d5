"""Rotations as arrays whose last axis is w x y z. They broadcast, which scipy's do not."""

from typing import Any

import numpy as np

from ..io.arrays import Array


def from_rotations(rotations: Any) -> Array:
    """From scipy's, with w not negative."""
    return with_positive_w(np.roll(rotations.as_quat(), 1, axis=-1))


def from_matrix(matrix: Array) -> Array:
    from scipy.spatial.transform import Rotation

    return from_rotations(Rotation.from_matrix(matrix))


def to_rotations(quaternions: Array) -> Any:
    from scipy.spatial.transform import Rotation

    return Rotation.from_quat(np.roll(quaternions, -1, axis=-1))


def with_positive_w(quaternions: Array) -> Array:
    return np.asarray(np.where(quaternions[..., :1] < 0, -quaternions, quaternions))


def inverse(quaternions: Array) -> Array:
    return np.asarray(quaternions * (1, -1, -1, -1))


def product(first: Array, second: Array) -> Array:
    """The rotation `second`, and then `first`."""
    (a, u), (b, v) = ((q[..., :1], q[..., 1:]) for q in (first, second))
    w = a * b - (u * v).sum(axis=-1, keepdims=True)
    return np.concatenate([w, a * v + b * u + np.cross(u, v)], axis=-1)


def degrees_of(w: Array) -> Array:
    """The angle of a rotation with this w."""
    return np.asarray(np.degrees(2 * np.arccos(np.minimum(abs(w), 1))))
