"""Draws atoms as discs, seen from any side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from ..analysis.body import Body
from ..analysis.read import Atoms
from ..io.arrays import Array, Integers

Legend = Mapping[int, tuple[str, str]]
"""The name and the colour of each key."""


def unit(direction: Sequence[float], name: str) -> Array:
    vector = np.asarray(direction, dtype=float)
    if vector.shape != (3,) or not 0 < np.linalg.norm(vector) < np.inf:
        raise ValueError(f"{name} needs three finite numbers, and cannot be zero")
    return np.asarray(vector / np.linalg.norm(vector))


def axes_facing(normal: Sequence[float]) -> Array:
    """A picture's right, up and outward directions, as rows."""
    outward = unit(normal, "the normal of a slice")
    right = np.cross((0, 1, 0) if abs(outward[2]) > 0.9 else (0, 0, 1), outward)
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(outward, right), outward])


def _name_of(direction: Array) -> str:
    along = abs(direction).argmax()
    if abs(direction[along]) > 0.9999:
        return "-" * bool(direction[along] < 0) + "xyz"[along]
    return "[" + " ".join(f"{part + 0:g}" for part in direction.round(2)) + "]"


def stereographic(directions: Array) -> Array:
    """Projected from below."""
    return np.asarray(directions[..., :2] / (1 + directions[..., 2:]))


def mark(color: str) -> Line2D:
    return Line2D([], [], marker="o", ls="", mfc=color, mec="0.3", ms=9)


@dataclass(frozen=True)
class View:
    shown: Integers
    """The atoms in sight, from the back to the front."""
    points: Array
    """Theirs, in the picture."""
    light: Array
    diameter: float

    def draw(self, axes: Axes, colors: Array) -> None:
        """With a row of red, green and blue for each atom that is shown."""
        faces, diameter = colors * self.light[:, None], self.diameter
        low, high = self.points.min(axis=0) - diameter, self.points.max(axis=0) + diameter
        across = (high - low).max() / diameter
        discs = EllipseCollection(
            diameter,
            diameter,
            0,
            units="xy",
            offsets=self.points,
            offset_transform=axes.transData,
            facecolors=faces,
            # The rims of tiny discs would not show, and take most of the time.
            edgecolors=0.8 * faces if across < 70 else "none",
            linewidths=min(0.3, 10 / across),
        )
        axes.add_collection(discs, autolim=False)
        discs.set_in_layout(False)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        axes.set_axis_off()

    def draw_scale(self, axes: Axes, normal: Sequence[float], distance: float) -> None:
        """A scale bar below a slice, and the directions of the box that point right and up."""
        (left, right), bottom = axes.get_xlim(), axes.get_ylim()[0]
        decade = 10 ** np.floor(np.log10((right - left) / 3))
        length = max(k * decade for k in (1, 2, 5) if k * decade <= (right - left) / 3)
        level = bottom - 0.4 * self.diameter
        axes.plot(
            [left, left + length],
            [level] * 2,
            color="black",
            lw=3,
            clip_on=False,
            solid_capstyle="butt",
        )
        # A file does not give its unit. Only in this one are atoms 2 to 6 apart.
        texts = [f"{length:g}" + " Å" * (2 < distance < 6)]
        texts.append("→ {}   ↑ {}".format(*map(_name_of, axes_facing(normal)[:2])))
        for text, x, side in zip(texts, (left, right), ("left", "right"), strict=True):
            drop = 5 if side == "left" else 18
            axes.annotate(
                text,
                (x, level),
                (0, -drop),
                textcoords="offset points",
                ha=side,
                va="top",
                size="small",
                annotation_clip=False,
            )

    def draw_keys(self, axes: Axes, keys: Integers, legend: Legend, explain: bool) -> None:
        """With a key for every atom."""
        keys, colors = keys[self.shown], np.zeros((len(self.shown), 3))
        for key, (_, color) in legend.items():
            colors[keys == key] = to_rgb(color)
        self.draw(axes, colors)
        if explain:
            present = dict(legend[key] for key in legend if key in keys)
            marks = [mark(color) for color in present.values()]
            axes.legend(marks, present, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)


def _view(body: Body, directions: Array, present: NDArray[np.bool_]) -> View:
    """Of those atoms, less the ones that others hide."""
    shown = np.flatnonzero(present)
    if shown.size == 0:
        raise ValueError("the cut has no atoms. Put it in another place")
    points = body.points[shown] @ directions.T
    # On a grid of half a spacing, every cell is covered by the discs around it.
    cells = ((points[:, :2] - points[:, :2].min(axis=0)) / (0.5 * body.spacing)).astype(int)
    order = np.argsort(points[:, 2], kind="stable")
    codes = (cells[:, 0] * (cells[:, 1].max() + 1) + cells[:, 1])[order[::-1]]
    order = order[::-1][np.sort(np.unique(codes, return_index=True)[1])][::-1]
    return View(shown[order], points[order, :2], np.ones(len(order)), 1.15 * body.spacing)


def slice_view(atoms: Atoms, normal: Sequence[float], at: float | None = None) -> View:
    """A cut, three atoms deep, by default through the middle of the sample."""
    directions, body = axes_facing(normal), atoms.body
    heights = body.heights_over_cut(directions[2], at)
    return _view(body, directions, (heights <= 0) & (heights > -3 * body.spacing))


def block_view(atoms: Atoms) -> View:
    """The sample from outside, with three of its faces in view. One with free surfaces is cut in
    half, since its outermost atoms are all undefined."""
    body = atoms.body
    tops = np.ones(3)
    if any(body.is_open):
        across = body.is_open.index(True)
        tops[across] = 0.5
    depths = (tops - body.fractions) * body.lengths
    present = body.is_inside & (depths.min(axis=1) > -1e-9 * body.spacing)
    if sum(body.is_open) < 2:
        present &= depths.min(axis=1) < 3 * body.spacing
    view = _view(body, axes_facing((0.78, 0.48, 0.4)), present)
    return replace(view, light=np.array([0.88, 0.72, 1.0])[depths[view.shown].argmin(axis=1)])
