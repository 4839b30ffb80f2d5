"""The equations of Ball and James, Arch. Ration. Mech. Anal. 100, 13 (1987)."""

import numpy as np

from ..io.arrays import Array

# Of an eigenvalue. Rounding leaves about 1e-15, and its square root in a solution.
_EXACT = 1e-9


def stretch_of(gradient: Array) -> Array:
    _, values, right = np.linalg.svd(gradient)
    return np.asarray(right.T * values @ right)


def nearest_rotation(matrix: Array) -> Array:
    left, _, right = np.linalg.svd(matrix)
    return np.asarray(left * (1, 1, np.linalg.det(left @ right)) @ right)


def angle_of(rotation: Array) -> float:
    return float(np.degrees(np.arccos(np.clip((np.trace(rotation) - 1) / 2, -1, 1))))


def connections(first: Array, second: Array) -> list[tuple[Array, Array]]:
    """Each a and unit n for which a rotation Q gives Q second - first = a (x) n."""
    between = second @ np.linalg.inv(first)
    (low, middle, high), axes = np.linalg.eigh(between.T @ between)
    if abs(middle - 1) > _EXACT or high - low < _EXACT:
        return []
    below, above = (np.sqrt(gap) if gap > _EXACT else 0.0 for gap in (1 - low, high - 1))
    found = []
    # With two eigenvalues of 1, the two solutions are one.
    for sign in (1, -1) if below and above else (1,):
        a = np.sqrt(high) * below * axes[:, 0] + sign * np.sqrt(low) * above * axes[:, 2]
        n = first.T @ (sign * above * axes[:, 2] - below * axes[:, 0])
        size = (np.sqrt(high) - np.sqrt(low)) / (high - low) * np.linalg.norm(n)
        # The sign of n is free.
        leading = np.sign(n[np.argmax(abs(n) > 1e-6 * abs(n).max())])
        found.append((leading * size * a, leading * n / np.linalg.norm(n)))
    return found


def _mismatch(stretch: Array, a: Array, n: Array, fraction: float) -> float:
    mean = stretch + fraction * np.outer(a, n)
    return float(np.linalg.det(mean.T @ mean - np.eye(3)))


def laminate_fractions(stretch: Array, a: Array, n: Array) -> list[float]:
    """The shares of the twin, above 0 and up to a half, with which a laminate may meet the parent.
    If every share does, the half stands for them all."""
    # The mismatch is a parabola about one half. This form needs no inverse of U^2 - 1.
    pure, even = (_mismatch(stretch, a, n, fraction) for fraction in (0, 0.5))
    scale = _EXACT * np.linalg.norm(stretch - np.eye(3)) ** 2
    if abs(even) < scale:
        return [0.5]
    if abs(pure) < scale or pure * even > 0:
        return []
    return [float(1 - np.sqrt(even / (even - pure))) / 2]


def cofactor_conditions(stretch: Array, a: Array, n: Array) -> tuple[float, float]:
    """With a middle stretch of 1, every laminate meets the parent if the first is 0 and the second
    is not negative: Chen, Srivastava, Dabade and James, J. Mech. Phys. Solids 61, 2566 (2013)."""
    square = stretch @ stretch
    rows = square - np.eye(3)
    cofactor = np.cross(np.roll(rows, -1, axis=0), np.roll(rows, -2, axis=0))
    bound = np.trace(square) - np.linalg.det(square) - a @ a / 4 - 2
    return float(a @ stretch @ cofactor @ n), float(bound)
