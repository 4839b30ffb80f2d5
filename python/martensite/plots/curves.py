"""The curves of a run. Each draws into axes that the caller made."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ..analysis.curves import Axis, Crossing, Curves, branches
from .drawing import legend_beside, literal
from .palette import BACKWARD, FORWARD, FRACTION_COLORS


def _ways(axis: Axis) -> list[tuple[slice, str, bool]]:
    """The stretches of a ramp, each with its name and whether it goes back."""
    parts = branches(axis.values) if np.isfinite(axis.values).all() else []
    if axis.name == "temperature":
        rises = [axis.values[part][-1] > axis.values[part][0] for part in parts]
        return [
            (part, "heating" if up else "cooling", up)
            for part, up in zip(parts, rises, strict=True)
        ]
    if axis.name.startswith(("strain", "stress")) and len(parts) > 1:
        falls = [abs(axis.values[part][-1]) < abs(axis.values[part][0]) for part in parts]
        return [
            (part, "unloading" if down else "loading", down)
            for part, down in zip(parts, falls, strict=True)
        ]
    return [(slice(None), "", False)]


def plot_curves(axes: Axes, curves: Curves, axis: Axis, marks: Mapping[str, Crossing]) -> None:
    """In a ramp the martensite, with a colour for each direction. Otherwise every fraction."""
    ways = _ways(axis)
    marker = "o" if len(axis.values) <= 40 else ""
    for name, values in curves.fractions.items():
        if name != curves.formed and (len(ways) > 1 or not values.any()):
            continue
        for part, way, is_back in ways:
            is_way = name == curves.formed and way
            color = (BACKWARD if is_back else FORWARD) if is_way else FRACTION_COLORS[name]
            style, label = "--" if is_back and is_way else "-", f"{name}, {way}" if is_way else name
            axes.plot(
                axis.values[part], values[part], style, marker=marker, ms=3, c=color, label=label
            )
    for place, (name, mark) in enumerate(marks.items()):
        label = f"{name} = {mark.value:.4g} ± {mark.uncertainty:.2g} {axis.unit}"
        level = np.interp(mark.row, np.arange(len(axis.values)), curves.fractions[curves.formed])
        axes.plot(mark.value, level, "v^sD"[place % 4], mfc="white", mec="black", label=label)
    axes.set(xlabel=literal(axis.label), ylabel="fraction of the atoms", ylim=(-0.03, 1.03))
    legend_beside(axes)


def plot_stress(loop: Axes, beside: Axes, curves: Curves, strain: Axis, stress: Axis) -> None:
    """The stress against the strain, and the martensite against the stress."""
    for part, way, is_back in _ways(strain):
        # A run's first moments ring, as its box finds its size.
        part = slice(part.start or len(strain.values) // 50, part.stop)
        color, dashes = (BACKWARD, "--") if is_back else (FORWARD, "-")
        for axes, values in ((loop, strain.values), (beside, curves.fractions[curves.formed])):
            axes.plot(values[part], stress.values[part], c=color, ls=dashes, label=way or "loading")
    loop.set(xlabel=strain.label, ylabel=stress.label)
    name = "fraction of martensite" if curves.formed == "martensite" else "twinned fraction"
    beside.set(xlabel=name, xlim=(-0.03, 1.03))
    legend_beside(beside)
