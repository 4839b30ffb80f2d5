"""Takes a cell as the literature gives it, and refuses one that no martensite has."""

from typing import Any

import numpy as np

from ..crystallography.products import PRODUCTS
from ..io.arrays import Array
from .correspondence import Correspondence

# Bain's, 0.80 and 1.26 at one volume, are the largest of any martensite between lattices like
# these. The slip of FCC to HCP has 0.84 and 1.19.
_LEAST_STRETCH, _MOST_STRETCH = 0.75, 1 / 0.75
# Few change their volume by more than a twentieth.
_MOST_VOLUME = 0.2


def in_usual_setting(
    product: Any, parent: float, cell: tuple[float, ...]
) -> tuple[tuple[float, ...], str]:
    """The cell in the order that our indices mean, and which axis became which, if any did."""
    name = getattr(product, "name", product)
    name = name if isinstance(name, str) else ""
    if name == "l10" and len(cell) == 2 and cell[0] < 2**0.25 * parent:
        edge = 2**0.5 * cell[0]
        return (edge, cell[1]), f"a = {cell[0]:g} is body-centred, and is taken as {edge:.5g}"
    own = PRODUCTS.get(name)
    if own is None or own.is_hexagonal:
        return cell, ""
    if own.is_monoclinic:
        # The parent's face diagonal that stays at right angles is the shorter, and becomes b.
        order = tuple(np.argsort(cell[:3], kind="stable").tolist())
    else:
        # The shortest was a cube axis. The others keep their order, as B19 and alpha'' have it.
        order = tuple(sorted(range(3), key=lambda k: cell[k] > min(cell)))
    moved = [
        f"{'abc'[old]} = {cell[old]:g} is taken as {'abc'[new]}"
        for new, old in enumerate(order)
        if old != new
    ]
    angle = ", and the angle as that between the new a and c" * own.is_monoclinic
    return (*(cell[k] for k in order), *cell[3:]), ", ".join(moved) + angle * bool(moved)


def require_martensitic(principal: Array, correspondence: Correspondence, parent: float) -> None:
    """Of the principal stretches, in rising order."""
    change = principal.prod() - 1
    if _LEAST_STRETCH < principal[0] <= principal[2] < _MOST_STRETCH and abs(change) < _MOST_VOLUME:
        return
    lengths = parent * np.linalg.norm(correspondence.vectors[0], axis=0)
    raise ValueError(
        f"these cells give stretches from {principal[0]:.3g} to {principal[2]:.3g} and a change of "
        f"volume of {change:+.0%}, which no martensite has. The a, b and c of the product "
        f"come from lengths of {', '.join(f'{length:.4g}' for length in lengths)} in the parent. "
        "Check the order of the axes, and that both cells are in one unit"
    )
