"""The plots. Each draws into axes that the caller made."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from .crystal import COMPONENTS, VARIANTS, Array, ideal_stretch, symmetric_tensor
from .read import PARENT, UNDEFINED, History, Snapshot

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLORS: Mapping[int, str] = {
    1: "#E69F00",
    2: "#56B4E9",
    3: "#009E73",
    4: "#F0E442",
    5: "#0072B2",
    6: "#D55E00",
    PARENT: "#BBBBBB",
    UNDEFINED: "#404040",
}
"""By label, in the order of the compute's global vector."""

_NAMES = {k: f"variant {k}" for k in VARIANTS} | {PARENT: "parent", UNDEFINED: "undefined"}
# Not colours of variants, so that a picture of signs is not taken for one of variants.
_SIGN_COLORS = {1: "#CC79A7", -1: "#F7E8F0", 0: COLORS[UNDEFINED]}
_SIGN_NAMES = {1: "s > 0", -1: "s < 0", 0: "no variant"}
_AXIS_LABELS = {"v_tau": "reduced time τ (Å²/eV)", "Step": "step"}

Coloring = Literal["variant", "shuffle"]


def plot_fractions(axes: Axes, history: History, against: str | None = None) -> None:
    """The eight fractions against a column: by default v_tau if there is one, or else the step."""
    against = against or next(
        name for name in ("v_tau", "Step", *history.columns) if name in history.columns
    )
    for (label, color), fraction in zip(COLORS.items(), history.fractions.T, strict=True):
        style = "-" if label in VARIANTS else "--" if label == PARENT else ":"
        axes.plot(history[against], fraction, style, color=color, label=_NAMES[label], linewidth=2)
    axes.set(xlabel=_AXIS_LABELS.get(against, against), ylabel="fraction of atoms", ylim=(0, None))
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)


def _mark(color: str) -> Line2D:
    return Line2D([], [], marker="o", ls="", mfc=color, mec="0.3", ms=9)


def _spacing(atoms: Snapshot) -> float:
    """The mean distance between atoms."""
    return float(np.cbrt(abs(np.linalg.det(atoms.cell)) / len(atoms.positions)))


def _draw_atoms(
    axes: Axes, atoms: Snapshot, view: Array, shown: Array, color_by: Coloring, legend: bool
) -> None:
    """`view` has the picture's right, up and outward directions as rows. `shown` is each atom's
    brightness, and 0 hides it."""
    if color_by not in ("variant", "shuffle"):
        raise ValueError(f"colour by 'variant' or by 'shuffle', not by {color_by!r}")
    keys, colors, names = atoms.labels, COLORS, _NAMES
    if color_by == "shuffle":
        keys = np.where(keys > 0, np.sign(atoms.shuffle), 0).astype(int)
        colors, names = _SIGN_COLORS, _SIGN_NAMES

    points = atoms.fractional_positions @ atoms.cell @ view.T
    order = np.flatnonzero(shown)
    order = order[np.argsort(points[order, 2])]
    rgb = {key: to_rgb(color) for key, color in colors.items()}
    faces = np.reshape([rgb[key] for key in keys[order]], (-1, 3)) * shown[order, None]
    diameter = 1.15 * _spacing(atoms)
    discs = EllipseCollection(
        diameter,
        diameter,
        0,
        units="xy",
        offsets=points[order, :2],
        offset_transform=axes.transData,
        facecolors=faces,
        edgecolors=0.7 * faces,
        linewidths=0.3,
    )
    axes.add_collection(discs)
    low, high = points.min(axis=0) - diameter, points.max(axis=0) + diameter
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_axis_off()
    if legend:
        present = [key for key in colors if key in keys[order]]
        marks = [_mark(colors[key]) for key in present]
        labels = [names[key] for key in present]
        axes.legend(marks, labels, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)


def plot_slice(
    axes: Axes,
    atoms: Snapshot,
    normal: Sequence[float] = (0, 0, 1),
    color_by: Coloring = "variant",
    legend: bool = True,
) -> None:
    """A cut through the middle of the box, three atoms deep. `normal` is in the box's axes."""
    if not np.any(normal):
        raise ValueError("the normal of a slice cannot be zero")
    outward = np.asarray(normal, dtype=float) / np.linalg.norm(normal)
    right = np.cross((0, 1, 0) if abs(outward[2]) > 0.9 else (0, 0, 1), outward)
    right /= np.linalg.norm(right)
    height = (atoms.fractional_positions - 0.5) @ atoms.cell @ outward
    depth = 3 * _spacing(atoms)
    shown = ((height <= 0) & (height > -depth)).astype(float)
    _draw_atoms(
        axes, atoms, np.array([right, np.cross(outward, right), outward]), shown, color_by, legend
    )


def plot_block(
    axes: Axes, atoms: Snapshot, color_by: Coloring = "variant", legend: bool = True
) -> None:
    """The box from outside, with three of its faces in view."""
    outward = np.array([0.78, 0.48, 0.4]) / np.linalg.norm([0.78, 0.48, 0.4])
    right = np.cross((0, 0, 1), outward) / np.hypot(outward[0], outward[1])
    depths = (1 - atoms.fractional_positions) * np.linalg.norm(atoms.cell, axis=1)
    light = np.array([0.88, 0.72, 1.0])[depths.argmin(axis=1)]
    shown = np.where(depths.min(axis=1) < 3 * _spacing(atoms), light, 0.0)
    _draw_atoms(
        axes, atoms, np.array([right, np.cross(outward, right), outward]), shown, color_by, legend
    )


def plot_sequence(figure: FigureBase, frames: Sequence[Snapshot]) -> None:
    """The box at several moments, side by side over one legend."""
    for axes, atoms in zip(figure.subplots(1, len(frames), squeeze=False)[0], frames, strict=True):
        plot_block(axes, atoms, legend=False)
        axes.set_title(f"step {atoms.step}")
    marks = [_mark(color) for color in COLORS.values()]
    names = list(_NAMES.values())
    figure.legend(
        marks, names, loc="outside lower center", ncols=8, frameon=False, columnspacing=0.8
    )


def plot_stretches(
    axes: Sequence[Axes], atoms: Snapshot, theory: ArrayLike | None = None, least: float = 0.05
) -> None:
    """Histograms of the six components of U, one in each of six axes.

    They show each variant that has at least `least` of the atoms. Dashed lines mark the ideal
    variant with the principal stretches `theory`.
    """
    tensors = symmetric_tensor(atoms.stretch)
    for panel, name in zip(axes, COMPONENTS, strict=True):
        i, j = ("xyz".index(axis) for axis in name)
        bins = [(i == j) + 0.0025 * k for k in range(-80, 81)]
        for variant in VARIANTS:
            own = atoms.labels == variant
            if own.mean() < least:
                continue
            color = COLORS[variant]
            panel.hist(
                tensors[own, i, j], bins, histtype="step", color=color, label=_NAMES[variant]
            )
            if theory is not None:
                panel.axvline(ideal_stretch(variant, theory)[i, j], color=color, ls="--", lw=1)
        panel.set(xlabel=f"$U_{{{name}}}$", yticks=[], xlim=(bins[0], bins[-1]))
