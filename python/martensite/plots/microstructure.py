"""The plots of boundaries and orientations. Each draws into axes that the caller made."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from ..analysis.microstructure import GENERAL, KINDS, TWIN, Microstructure
from ..analysis.tables import grain_table
from ..crystallography.rotations import to_matrix
from ..crystallography.variants import ALPHA, BETA, GAMMA, OMEGA, OTHER, Product
from .drawing import Legend, legend_beside, slice_view, stereographic, unit
from .ipf_key import key_of
from .palette import PARENT_COLOR, UNDEFINED_COLOR, family_color, paler
from .stereogram import draw_density, poles_in
from .variants import label_legend

KIND_COLORS = ("#A50F15", "#1D4E89", "#009E73", "#CC79A7", "#7B4F1D")
"""Twin, general, basal fault, antiphase, between phases."""

PHASE_LEGEND = {
    BETA: ("β", PARENT_COLOR),
    ALPHA: ("α", "#0072B2"),
    OMEGA: ("ω", "#CC79A7"),
    GAMMA: ("FCC", "#009E73"),
    OTHER: ("other", "#F0E442"),
}
_DISORDERED, _JUNCTION, _FIRST_KIND, _FIRST_VARIANT = 8, 9, 10, 20
# Of the atoms, for a pole figure. More would not change it.
_MOST_POLES = 200_000


def phase_legend(product: Product) -> Legend:
    renamed = {k: (product.phases[k], PHASE_LEGEND[k][1]) for k in (BETA, ALPHA)}
    return PHASE_LEGEND if product.is_hexagonal else PHASE_LEGEND | renamed


def boundary_legend(product: Product) -> Legend:
    phases = phase_legend(product)
    return {
        **{_FIRST_KIND + k: (KINDS[k], color) for k, color in enumerate(KIND_COLORS, 1)},
        _JUNCTION: ("triple junction", "#000000"),
        **{
            _FIRST_VARIANT + k: (name, paler(color, 0.3))
            for k, (name, color) in label_legend(product).items()
            if k > 0
        },
        **phases,
        # Darker, since the antiphase boundaries and the basal faults have their hues.
        **{k: (phases[k][0], paler(phases[k][1], 1.8)) for k in (OMEGA, GAMMA)},
        _DISORDERED: ("disordered", UNDEFINED_COLOR),
    }


def poles_of(product: Product) -> dict[str, tuple[str, int]]:
    """Each pole's title, and the axis of the crystal that it lies along."""
    if product.is_monoclinic:
        return {"010": ("(010)", 1), "001": ("(001)", 2)}
    if not product.is_hexagonal:
        return {"001": ("(001)", 2), "100": ("(100)", 0)}
    return {"0001": (r"$\{0001\}$", 2), "11-20": (r"$\{11\bar{2}0\}$", 0)}


def plot_boundaries(
    axes: Axes,
    atoms: Microstructure,
    normal: Sequence[float] = (0, 0, 1),
    legend: bool = True,
    at: float | None = None,
) -> None:
    """A slice with its boundaries in colour, its junctions in black, and its variants pale."""
    keys = np.where(atoms.phases == ALPHA, _FIRST_VARIANT + atoms.variants, atoms.phases)
    keys = np.where(atoms.kinds > 0, _FIRST_KIND + atoms.kinds, keys)
    keys = np.where(atoms.at_junction, _JUNCTION, np.where(atoms.is_disordered, _DISORDERED, keys))
    slice_view(atoms, normal, at).draw_keys(axes, keys, boundary_legend(atoms.product), legend)


def plot_phases(
    axes: Axes,
    atoms: Microstructure,
    normal: Sequence[float] = (0, 0, 1),
    legend: bool = True,
    at: float | None = None,
) -> None:
    """A slice with a colour for each phase."""
    keys = np.where(atoms.is_disordered, _DISORDERED, atoms.phases)
    names = {**phase_legend(atoms.product), _DISORDERED: ("disordered", UNDEFINED_COLOR)}
    slice_view(atoms, normal, at).draw_keys(axes, keys, names, legend)


def plot_grains(
    axes: Axes, atoms: Microstructure, normal: Sequence[float] = (0, 0, 1), at: float | None = None
) -> None:
    """A slice with a colour for each parent grain, darker where it has become alpha."""
    view = slice_view(atoms, normal, at)
    grains, phases = atoms.grains[view.shown], atoms.phases[view.shown]
    hues = np.array([to_rgb(family_color(k)) for k in range(grains.max() + 1)])[grains]
    colors = np.where((phases == ALPHA)[:, None], hues, 1 - 0.45 * (1 - hues))
    colors[(grains == 0) | (phases == OTHER)] = to_rgb(UNDEFINED_COLOR)
    view.draw(axes, colors, grains)


def plot_grain_variants(axes: Axes, atoms: Microstructure, most: int = 30) -> None:
    """A bar for each of the largest grains, with the fractions of its variants."""
    grains = grain_table(atoms)
    names = [str(grain) for grain in grains["grain"][:most]]
    below = np.zeros(len(names))
    for variant in atoms.product.variants:
        name, color = label_legend(atoms.product)[variant]
        share = grains[f"variant{variant}"][:most]
        axes.bar(names, share, bottom=below, color=color, label=name)
        below += share
    axes.set(xlabel="grain", ylabel="fraction of its atoms", ylim=(0, 1))
    axes.set_xticks(range(0, len(names), len(names) // 12 + 1))
    legend_beside(axes)


def plot_normals(axes: Axes, atoms: Microstructure) -> None:
    """The normals of the boundaries between variants, by area, in the parent's cubic axes. The
    mirror planes of the pairs that meet are marked."""
    between = np.isin(atoms.kinds, (TWIN, GENERAL)) & (atoms.phases == ALPHA)
    draw_density(axes, atoms.normals[between], atoms.areas[between], ("[100]", "[010]"))
    product = atoms.product
    present = np.unique([atoms.variants[between], atoms.other_variants[between]], axis=1).T
    pairs = [pair for pair in present.tolist() if set(pair) <= set(product.variants)]
    planes = np.reshape([p for pair in pairs for p in product.twin_planes(*pair)], (-1, 3))
    planes = np.concatenate([planes, -planes])
    names = (r"$\{110\}_\beta$: $\{10\bar{1}1\}$ twin", r"$\{100\}_\beta$: $\{10\bar{1}2\}$ twin")
    if product.is_monoclinic:
        names = (
            r"$\{110\}_{B2}$: (001), $\{11\bar{1}\}$ or $\{111\}$ twin",
            r"$\{100\}_{B2}$: (100) or $\{011\}$ twin",
        )
    elif not product.is_hexagonal:
        names = (r"$\{110\}_\beta$: $\{111\}$ twin", r"$\{100\}_\beta$: $\{011\}$ twin")
    for length, marker, name in zip((2, 1), "os", names, strict=True):
        own = planes[((planes**2).sum(axis=1) == length) & (planes[:, 2] >= 0)]
        if len(own):
            x, y = stereographic(np.unique(own, axis=0) / np.sqrt(length)).T
            axes.plot(x, y, marker, mfc="none", mec=KIND_COLORS[0], mew=1.3, ms=9, label=name)
    if len(planes):
        axes.legend(loc="upper center", bbox_to_anchor=(0.45, 0), frameon=False)


def plot_pole_figure(axes: Axes, atoms: Microstructure, pole: str | None = None) -> None:
    """Of the martensite, by atoms, seen along the box's z. The pole is "0001" or "11-20" in HCP,
    and "010" or "001" in B19'; by default the first."""
    product, poles = atoms.product, poles_of(atoms.product)
    pole = next(iter(poles)) if pole is None else pole
    if pole not in poles:
        raise ValueError(f"the pole is {' or '.join(map(repr, poles))}, not {pole!r}")
    title, axis = poles[pole]
    quaternions = atoms.quaternions[atoms.phases == ALPHA]
    if len(quaternions) > _MOST_POLES:
        quaternions = np.random.default_rng(0).choice(quaternions, _MOST_POLES, replace=False)
    directions = poles_in(quaternions, product.martensite, np.eye(3)[axis])
    draw_density(axes, directions, np.ones(len(directions)), ("x", "y"))
    axes.set_title(title)


def plot_ipf_map(
    axes: Axes,
    atoms: Microstructure,
    normal: Sequence[float] = (0, 0, 1),
    direction: Sequence[float] | None = None,
    at: float | None = None,
) -> None:
    """A slice whose alpha is coloured by the crystal direction that lies along `direction`, by
    default the normal. The rest is grey."""
    view = slice_view(atoms, normal, at)
    along = unit(normal if direction is None else direction, "the direction of a map")
    phases = atoms.phases[view.shown]
    colors = np.where((phases == BETA)[:, None], 0.85, 0.45) * np.ones(3)
    if (alpha := phases == ALPHA).any():
        crystals = to_matrix(atoms.quaternions[view.shown[alpha]])
        colors[alpha] = key_of(atoms.product).colors(along @ crystals)
    view.draw(axes, colors)
    key_of(atoms.product).draw_beside(axes)
