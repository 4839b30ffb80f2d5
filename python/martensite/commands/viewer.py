"""The slices and the view in 3D that the page lets its reader move through."""

import io
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..analysis.read import Atoms
from ..io.arrays import Integers
from ..plots.drawing import Legend, colors_of, slice_view
from ..plots.notebook import data_url
from .outputs import Cut

_PLACES = (0.1, 0.3, 0.5, 0.7, 0.9)
_PIXELS, _MOST_FRAMES, _MOST_POINTS = 420, 16, 20_000


def _slice(atoms: Atoms, keys: Integers, legend: Legend, cut: Cut, at: float) -> dict[str, str]:
    from PIL import Image

    try:
        view = slice_view(atoms, cut.normal, at, outlines=False)
    except ValueError:
        return {"image": "", "text": "This cut has no atoms."}
    front, _, step = view.raster(_PIXELS)
    found, places = np.unique(keys[view.shown], return_inverse=True)
    colors = np.concatenate([colors_of(found[:255], legend), [(1, 1, 1)]])
    pixels = np.append(places.clip(max=254), len(colors) - 1)[front[::-1]]
    image = Image.fromarray(pixels.astype(np.uint8))
    image.putpalette(np.rint(255 * colors).astype(np.uint8).tobytes())
    image.save(png := io.BytesIO(), "png")
    width = f"{step * front.shape[1]:.3g} {view.unit}".strip()
    return {
        "image": data_url(png.getvalue()),
        "text": f"{view.bearings}; {width} wide".replace("\n", "; "),
    }


@dataclass
class Viewer:
    """It keeps evenly spaced frames, however many it is given."""

    cut: Cut
    frames: list[dict[str, Any]] = field(default_factory=list)
    legend: dict[str, str] = field(default_factory=dict)
    points: list[dict[str, Any]] = field(default_factory=list)
    unit: str = ""
    _given: int = 0
    _stride: int = 1

    def add(self, atoms: Atoms, keys: Integers, legend: Legend) -> None:
        self._given += 1
        if (self._given - 1) % self._stride == 0:
            self._keep(atoms, keys, legend)
        if len(self.frames) > _MOST_FRAMES:
            self.frames, self._stride = self.frames[::2], 2 * self._stride

    def _keep(self, atoms: Atoms, keys: Integers, legend: Legend) -> None:
        if len(atoms.positions):
            slices = [_slice(atoms, keys, legend, self.cut, at) for at in _PLACES]
            self.frames.append({"step": atoms.step, "slices": slices})
            present = set(np.unique(keys).tolist())
            self.legend |= dict(legend[key] for key in legend if key in present)

    def feature(self, atoms: Atoms, keys: Integers, legend: Legend) -> None:
        """The frame that the report is about. Only that one is shown in 3D."""
        if all(frame["step"] != atoms.step for frame in self.frames):
            self._keep(atoms, keys, legend)
            self.frames.sort(key=lambda frame: frame["step"])
        if len(atoms.positions) == 0:
            return
        body = atoms.body
        some = np.random.default_rng(0).permutation(np.flatnonzero(body.is_inside))[:_MOST_POINTS]
        digits, self.unit = int(np.ceil(-np.log10(body.distance / 30))), body.unit
        for key, (name, color) in legend.items():
            if (own := some[keys[some] == key]).size:
                x, y, z = body.points[own].round(digits).T.tolist()
                self.points.append({"name": name, "color": color, "x": x, "y": y, "z": z})
