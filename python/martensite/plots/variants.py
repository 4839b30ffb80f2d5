"""The plots. Each draws into axes that the caller made."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from numpy.typing import ArrayLike

from ..analysis.logs import History
from ..analysis.snapshot import Snapshot
from ..crystallography.variants import COMPONENTS, PARENT, UNDEFINED, Product, ideal_stretch
from ..io.arrays import Array
from .drawing import Legend, View, block_view, legend_beside, literal, mark, slice_view
from .palette import HUES, PARENT_COLOR, UNDEFINED_COLOR, paler

COLORS: Mapping[int, str] = {
    **dict(enumerate(HUES[:6], 1)),
    PARENT: PARENT_COLOR,
    UNDEFINED: UNDEFINED_COLOR,
}
"""By label, in the order of the compute's global vector."""

# Not colours of variants, so that a picture of signs is not taken for one of variants.
_SIGN_COLORS = {1: "#CC79A7", -1: "#F7E8F0", 0: COLORS[UNDEFINED]}
_SIGN_NAMES = {1: "s > 0", -1: "s < 0", 0: "no variant"}
_AXIS_LABELS = {"v_tau": "reduced time τ (Å²/eV)", "Step": "step"}

Coloring = Literal["variant", "shuffle"]


def label_legend(product: Product) -> Legend:
    """In the order of the compute's global vector. The two of a pair of B19' have one hue."""
    colors = {k: COLORS[k] for k in product.variants if k in COLORS}
    if product.is_monoclinic:
        colors = {k: paler(COLORS[(k + 1) // 2], 1 if k % 2 else 0.4) for k in product.variants}
    names = {k: (f"variant {k}", color) for k, color in colors.items()}
    return names | {PARENT: ("parent", COLORS[PARENT]), UNDEFINED: ("undefined", COLORS[UNDEFINED])}


def _time_axis(history: History) -> tuple[str, Array]:
    names = ("v_tau", "Step", "Time", *history.columns)
    name = next(n for n in names if n in history.columns and np.isfinite(history[n]).all())
    changes = np.diff(history[name], prepend=history[name][0])
    if name not in names[:3] or changes.min() >= 0:
        return name, history[name]
    label = f"{_AXIS_LABELS.get(name, name)}, counted on where it was reset"
    return label, history[name][0] + np.cumsum(changes.clip(0))


def plot_fractions(axes: Axes, history: History, against: str | None = None) -> None:
    """The fractions against a column: by default v_tau if there is one, or else the step."""
    against, values = (against, history[against]) if against else _time_axis(history)
    legend = label_legend(history.product).items()
    for (label, (name, color)), fraction in zip(legend, history.fractions.T, strict=True):
        style = "-" if label > 0 else "--" if label == PARENT else ":"
        style = style if len(values) > 1 else "o"
        axes.plot(values, fraction, style, color=color, label=name, linewidth=2)
    axes.set(
        xlabel=literal(_AXIS_LABELS.get(against, against)),
        ylabel="fraction of atoms",
        ylim=(0, None),
    )
    legend_beside(axes)


def _draw(axes: Axes, atoms: Snapshot, view: View, color_by: Coloring, legend: bool) -> None:
    if color_by not in ("variant", "shuffle"):
        raise ValueError(f"colour by 'variant' or by 'shuffle', not by {color_by!r}")
    keys, names = atoms.labels, label_legend(atoms.product)
    if color_by == "shuffle":
        keys = np.where(keys > 0, np.sign(atoms.shuffle), 0).astype(int)
        names = {key: (_SIGN_NAMES[key], color) for key, color in _SIGN_COLORS.items()}
    view.draw_keys(axes, keys, names, legend)


def plot_slice(
    axes: Axes,
    atoms: Snapshot,
    normal: Sequence[float] = (0, 0, 1),
    color_by: Coloring = "variant",
    legend: bool = True,
    at: float | None = None,
) -> None:
    """A cut, three atoms deep. `normal` is in the box's axes, and `at` leads from 0 to 1 along it.
    By default it is through the middle of the sample."""
    _draw(axes, atoms, slice_view(atoms, normal, at), color_by, legend)


def plot_block(
    axes: Axes, atoms: Snapshot, color_by: Coloring = "variant", legend: bool = True
) -> None:
    """The sample from outside. A film, a wire or a particle is cut in half."""
    _draw(axes, atoms, block_view(atoms), color_by, legend)


def plot_sequence(figure: FigureBase, frames: Sequence[Snapshot]) -> None:
    """The box at several moments, side by side over one legend."""
    for axes, atoms in zip(figure.subplots(1, len(frames), squeeze=False)[0], frames, strict=True):
        plot_block(axes, atoms, legend=False)
        axes.set_title(f"step {atoms.step}")
    legend = label_legend(max((atoms.product for atoms in frames), key=lambda p: len(p.variants)))
    marks, names = (
        [mark(color) for _, color in legend.values()],
        [name for name, _ in legend.values()],
    )
    figure.legend(
        marks,
        names,
        loc="outside lower center",
        ncols=min(len(marks), 8),
        frameon=False,
        columnspacing=0.8,
    )


def plot_stretches(
    axes: Sequence[Axes], atoms: Snapshot, theory: ArrayLike | None = None, least: float = 0.05
) -> None:
    """Histograms of the six components of U, one in each of six axes.

    They show each variant that has at least `least` of the atoms. Dashed lines mark the ideal
    variant with the principal stretches `theory`.
    """
    if theory is not None and atoms.product.is_monoclinic:
        raise ValueError("three stretches do not make a variant of B19'. Leave theory out")
    stretch, labels, legend = atoms.stretch, atoms.labels, label_legend(atoms.product)
    shown = {k: labels == k for k in atoms.product.variants if np.mean(labels == k) >= least}
    for panel, name, values in zip(axes, COMPONENTS, stretch.T, strict=True):
        i, j = ("xyz".index(axis) for axis in name)
        bins = (i == j) + 0.0025 * np.arange(-80, 81)
        for variant, own in shown.items():
            title, color = legend[variant]
            counts = np.histogram(values[own], 160, (bins[0], bins[-1]))[0]
            centres, edges = (bins[1:] + bins[:-1]) / 2, list(bins)
            panel.hist(
                centres, edges, weights=counts, histtype="step", color=color, label=title, lw=1.8
            )
            if theory is not None:
                panel.axvline(ideal_stretch(variant, theory)[i, j], color=color, ls="--", lw=1.4)
        panel.set(xlabel=f"$U_{{{name}}}$", yticks=[], xlim=(bins[0], bins[-1]))
        panel.set(ylabel="atoms", xticks=(i == j) + np.array([-0.1, 0, 0.1]))
    legend_beside(axes[len(axes) // 2 - 1])
