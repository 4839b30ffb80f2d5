"""The colours of an inverse pole figure, which are orix's, and their key."""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2DBase, ScaledTranslation

from ..crystallography.variants import Product
from ..io.arrays import Array
from .drawing import stereographic


@dataclass(frozen=True)
class ColorKey:
    group: str
    """The Laue group, by orix's name."""
    width: float
    """Of the sector, in degrees of azimuth."""
    marks: tuple[tuple[float, float, str], ...]
    order: tuple[int, ...] = (0, 1, 2)
    """The crystal's axes that orix has as x, y and z."""

    def _orix(self) -> Any:
        from orix.plot import DirectionColorKeyTSL
        from orix.quaternion import symmetry

        return DirectionColorKeyTSL(getattr(symmetry, self.group))

    def colors(self, directions: Array) -> Array:
        """Of directions in the crystal's X, Y and Z."""
        from orix.vector import Vector3d

        colors = self._orix().direction2color(Vector3d(directions[..., list(self.order)]))
        return np.asarray(colors.clip(0, 1))

    def draw_beside(self, map_axes: Axes, place: int = 0) -> None:
        """In a box of a fixed size, which the layout makes room for."""
        assert map_axes.figure is not None
        corner = ScaledTranslation(1, 0.5, cast(Affine2DBase, map_axes.transAxes))
        inches = map_axes.figure.dpi_scale_trans + corner
        self.draw(map_axes.inset_axes((0.15, 0.1 - 1.4 * place, 1.7, 1.1), transform=inches))

    def draw(self, axes: Axes) -> None:
        from orix.vector import Vector3d

        azimuth, part = np.meshgrid(
            np.linspace(1e-6, np.radians(self.width) - 1e-6, 25), np.linspace(0, 1, 24)
        )
        # The cubic sector ends at the great circle through [101] and [111].
        furthest = np.arctan(1 / np.cos(azimuth)) - 1e-6 if self.group == "Oh" else np.pi / 2
        sector = Vector3d.from_polar(azimuth, part * furthest)
        x, y = np.moveaxis(stereographic(sector.data), -1, 0)
        x, y = x / x.max(), y / x.max()
        axes.pcolormesh(
            x,
            y,
            self._orix().direction2color(sector).clip(0, 1),
            shading="gouraud",
            rasterized=True,
        )
        for left, top, text in self.marks:
            axes.text(left, top, f"${text}$", ha="center", va="top", size="small")
        axes.set_xlim(x.min() - 0.4, x.max() + 0.42)
        axes.set_aspect("equal")
        axes.set_axis_off()


CUBIC_KEY = ColorKey("Oh", 45, ((0, -0.05, "[001]"), (1, -0.05, "[101]"), (0.88, 1.1, "[111]")))
HEXAGONAL_KEY = ColorKey(
    "D6h",
    30,
    ((0, -0.05, "[0001]"), (1, -0.05, r"[2\bar{1}\bar{1}0]"), (0.87, 0.68, r"[10\bar{1}0]")),
)
MONOCLINIC_KEY = ColorKey(
    "C2h", 180, ((0, -0.05, "[010]"), (1, -0.05, "c^*"), (0, 1.35, "[100]")), (2, 0, 1)
)
ORTHORHOMBIC_KEY = ColorKey(
    "D2h", 90, ((0, -0.05, "[001]"), (1, -0.05, "[100]"), (0, 1.3, "[010]"))
)


def key_of(product: Product) -> ColorKey:
    if product.is_hexagonal:
        return HEXAGONAL_KEY
    return MONOCLINIC_KEY if product.is_monoclinic else ORTHORHOMBIC_KEY
