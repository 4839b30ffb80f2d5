"""The numbers that a figure shows, read back from what was drawn."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from ..io.table import Table
from .drawing import Discs
from .stereogram import DENSITY

_Series = tuple[Any, ...]
"""A name, x, y and a value."""


def _named(artist: Any) -> str:
    label = str(artist.get_label())
    return "" if label.startswith("_") else label.replace(r"\$", "$")


def _series_in(axes: Axes) -> Iterator[_Series]:
    for line in filter(_named, axes.lines):
        yield _named(line), *np.transpose(line.get_xydata()).reshape(2, -1), ""
    for outline in filter(_named, axes.patches):
        if isinstance(outline, Polygon):
            # A histogram has two corners for each bin, between two on the axis.
            corners = outline.get_xy()[1:-1]
            yield _named(outline), *((corners[::2] + corners[1::2]) / 2).T, ""
    for bars in axes.containers:
        patches = getattr(bars, "patches", [])
        name = _named(bars) or "".join(map(_named, patches[:1]))
        yield (
            name,
            [bar.get_center()[0] for bar in patches],
            [bar.get_height() for bar in patches],
            "",
        )
    for drawn in axes.collections:
        if isinstance(drawn, Discs):
            yield "atoms", *np.transpose(drawn.get_offsets()), drawn.meanings()
        elif isinstance(drawn, PathCollection):
            yield _named(drawn), *np.transpose(drawn.get_offsets()), ""
        elif isinstance(drawn, QuadMesh) and (values := drawn.get_array()) is not None:
            # A key of colours has no numbers.
            if values.ndim != 2:
                continue
            corners = np.asarray(drawn.get_coordinates())
            centres = (corners[1:, 1:] + corners[:-1, :-1]) / 2
            yield "", *centres.reshape(-1, 2).T, np.ma.filled(values, 0).ravel()
    for image in axes.images:
        if _named(image) == DENSITY:
            density = np.asarray(image.get_array())
            x, y = np.meshgrid(*(np.linspace(-1, 1, count) for count in density.shape))
            inside = np.hypot(x, y) <= 1
            yield "", x[inside], y[inside], density[inside]


def data_of(figure: Figure) -> Table:
    """A row for each point, bar or atom."""
    names = ("panel", "x_axis", "y_axis", "series", "x", "y", "value")
    parts: list[tuple[Any, ...]] = []
    panels = (axes for axes in figure.axes if axes.get_label() != "<colorbar>")
    for number, axes in enumerate(panels, 1):
        titles = (text.replace(r"\$", "$") for text in (axes.get_xlabel(), axes.get_ylabel()))
        start = number, *titles
        for name, x, y, value in _series_in(axes):
            before = (np.asarray(cell, object) for cell in (*start, name))
            places = np.asarray(x, float), np.asarray(y, float)
            parts.append(np.broadcast_arrays(*before, *places, np.asarray(value, object)))
    columns = (
        (np.concatenate(column) for column in zip(*parts, strict=True))
        if parts
        else [np.empty(0)] * 7
    )
    return Table(dict(zip(names, columns, strict=True)))
