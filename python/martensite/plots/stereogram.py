"""Directions on the upper half of a sphere, projected from below."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from ..crystallography.phases import Phase
from ..crystallography.rotations import to_matrix
from ..io.arrays import Array

_BLUR = 3.0  # degrees
_PIXELS = np.linspace(-1, 1, 101)
DENSITY = "multiples of random"


def _density(directions: Array, weights: Array, at: Array) -> Array:
    """In multiples of random. orix's own smoothing would turn a pole near z into a wedge."""
    # Directions within about a degree count as one.
    rounded = np.rint(40 * directions)
    _, firsts, groups = np.unique(rounded @ (1e4, 1e2, 1), return_index=True, return_inverse=True)
    rounded = rounded[firsts].astype(np.float32)
    rounded /= np.linalg.norm(rounded, axis=1, keepdims=True)
    shares = np.bincount(groups.ravel(), weights) / weights.sum()
    shares, sharpness = shares.astype(np.float32), float(np.radians(_BLUR) ** -2)
    # Further out, the weights would only underflow.
    gaps = ((abs(row @ rounded.T) - 1).clip(-0.1) for row in at.astype(np.float32))
    return np.array([sharpness * np.exp(sharpness * gap) @ shares for gap in gaps])


def poles_in(orientations: Array, phase: Phase, normal: Array) -> Array:
    """All equivalents of a plane's normal in these crystals, on the upper half."""
    poles = np.swapaxes(to_matrix(orientations) @ phase.poles(normal).T, 1, 2).reshape(-1, 3)
    return np.asarray(np.where(poles[:, 2:] < 0, -poles, poles))


def draw_density(axes: Axes, directions: Array, weights: Array, labels: Sequence[str]) -> None:
    if weights.sum() > 0:
        x, y = np.meshgrid(_PIXELS, _PIXELS)
        squared = x**2 + y**2
        on_sphere = np.stack([2 * x, 2 * y, 1 - squared], axis=-1) / (1 + squared)[..., None]
        edge = 1 + (_PIXELS[1] - _PIXELS[0]) / 2
        image = axes.imshow(
            _density(directions, weights, on_sphere),
            cmap="Blues",
            vmin=0,
            origin="lower",
            extent=(-edge, edge, -edge, edge),
            interpolation="bicubic",
            label=DENSITY,
        )
        image.set_clip_path(Circle((0, 0), 1, transform=axes.transData))
        assert axes.figure is not None
        axes.figure.colorbar(image, ax=axes, shrink=0.7, label=DENSITY)
    else:
        axes.text(0, 0.2, "none", ha="center", color="0.4")
    draw_frame(axes, labels)


def draw_frame(axes: Axes, labels: Sequence[str]) -> None:
    angles = np.linspace(0, 2 * np.pi, 200)
    axes.plot(np.cos(angles), np.sin(angles), color="black", lw=1)
    axes.text(1.08, 0, labels[0], va="center")
    axes.text(0, 1.08, labels[1], ha="center")
    axes.set(xlim=(-1.1, 1.5), ylim=(-1.1, 1.2), aspect="equal")
    axes.set_axis_off()
