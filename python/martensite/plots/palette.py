"""The colours that mean the same in every figure."""

import numpy as np
from matplotlib.colors import to_hex, to_rgb

# Okabe and Ito's, which readers with any common colour blindness can tell apart.
HUES = ("#E69F00", "#56B4E9", "#009E73", "#F0E442", "#0072B2", "#D55E00", "#CC79A7")
PARENT_COLOR, UNDEFINED_COLOR = "#BBBBBB", "#6A6A6A"
FORWARD, BACKWARD = "#0072B2", "#D55E00"
FRACTION_COLORS = {
    "parent": PARENT_COLOR,
    "martensite": FORWARD,
    "twinned": "#009E73",
    "other": "#CC79A7",
    "disordered": UNDEFINED_COLOR,
    "undefined": UNDEFINED_COLOR,
}
FAMILIES = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#F0E442")
"""Of packets, Bain groups and twin modes."""


def paler(color: str, strength: float) -> str:
    """A strength above 1 makes it darker."""
    own = np.array(to_rgb(color))
    red, green, blue = 1 - strength * (1 - own) if strength <= 1 else own / strength
    return to_hex((red, green, blue))


def family_color(number: int) -> str:
    """From 1. After seven they come again, paler and then darker."""
    turn, place = divmod(number - 1, len(FAMILIES))
    return paler(FAMILIES[place], (1, 0.5, 1.5)[turn % 3])
