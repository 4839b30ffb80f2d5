"""What a report adds for the columns of compute bcc/hcp/microstructure."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ..analysis.microstructure import ALPHA, BETA, FCC, KINDS, OMEGA, Microstructure
from ..analysis.tables import boundary_table, domain_table, grain_table
from ..plots.ebsd import write_ang
from ..plots.microstructure import (
    plot_boundaries,
    plot_grain_variants,
    plot_grains,
    plot_ipf_map,
    plot_normals,
    plot_phases,
    plot_pole_figure,
    poles_of,
)
from .outputs import Cut, Outputs

_MOST_LISTED = 10


def summary(atoms: Microstructure) -> Iterator[str]:
    phases, names, variants = atoms.phases, atoms.product.phases, atoms.product.variants
    yield ", ".join(f"{names[k]} {np.mean(phases == k):.1%}" for k in (BETA, ALPHA, OMEGA, FCC))
    sizes = np.unique(atoms.domains[phases == ALPHA], return_counts=True)[1]
    if sizes.size:
        yield f"domains of {names[ALPHA]}: {sizes.size}, the largest of {sizes.max()} atoms"
    areas = np.bincount(atoms.kinds, atoms.areas, len(KINDS))
    yield "areas: " + ", ".join(f"{KINDS[k]} {areas[k]:.6g}" for k in range(1, len(KINDS)))

    grains = grain_table(atoms)
    if len(grains) > 1:
        yield f"\n{len(grains)} grains"
        yield f"grain    atoms {names[ALPHA]:>6}  variants 1 to {variants[-1]}"
        for row in range(min(len(grains), _MOST_LISTED)):
            shares = " ".join(f"{grains[f'variant{k}'][row]:4.0%}" for k in variants)
            grain, size, alpha = (grains[name][row] for name in ("grain", "atoms", "alpha"))
            yield f"{grain:5d} {size:8d} {alpha:6.0%}  {shares}"


def write(atoms: Microstructure, cut: Cut, outputs: Outputs) -> None:
    def phases(figure: Figure) -> None:
        plot_phases(figure.subplots(), atoms, cut.normal, at=cut.at)

    def boundaries(figure: Figure) -> None:
        left, right = figure.subplots(1, 2)
        plot_boundaries(left, atoms, cut.normal, at=cut.at)
        plot_normals(right, atoms)
        right.set_title("normals between variants")

    def poles(figure: Figure) -> None:
        for axes, pole in zip(figure.subplots(1, 2), poles_of(atoms.product), strict=True):
            plot_pole_figure(axes, atoms, pole)

    def ipf(figure: Figure) -> None:
        plot_ipf_map(figure.subplots(), atoms, cut.normal, cut.direction, cut.at)

    def grains(figure: Figure) -> None:
        left, right = figure.subplots(1, 2, width_ratios=(2, 3))
        plot_grains(left, atoms, cut.normal, cut.at)
        left.set_title("darker where transformed", fontsize="medium")
        plot_grain_variants(right, atoms)

    outputs.draw("phases", (7, 5), phases)
    outputs.draw("boundaries", (12, 5.5), boundaries)
    outputs.draw("poles", (10, 4), poles)
    outputs.draw("ipf", (8, 5), ipf)
    outputs.table("domains", lambda: domain_table(atoms))
    outputs.table("boundaries", lambda: boundary_table(atoms))
    with outputs.if_columns_allow("the grains"):
        if atoms.grains.max() > 1:
            outputs.draw("grains", (11, 4.6), grains)
        outputs.table("grains", lambda: grain_table(atoms))
    outputs.write("slice.ang", lambda file: write_ang(file, atoms, cut.normal, at=cut.at))
