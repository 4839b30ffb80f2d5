"""How a result shows itself in a notebook."""

import base64
import io
from contextlib import suppress

from matplotlib.figure import Figure

from ..analysis.atoms import Atoms
from ..analysis.microstructure import Microstructure
from ..analysis.observe import Observation
from ..analysis.oriented import OrientedAnalysis
from ..analysis.snapshot import Snapshot
from ..io.table import Table
from .crystal import plot_crystal_phases
from .microstructure import plot_boundaries
from .oriented import plot_variant_map
from .variants import plot_slice


def data_url(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _picture_of(atoms: Atoms) -> str:
    figure = Figure(figsize=(6.5, 4.5), layout="constrained")
    if isinstance(atoms, OrientedAnalysis):
        plot_variant_map(figure.subplots(), atoms)
    elif isinstance(atoms, Observation):
        plot_crystal_phases(figure.subplots(), atoms)
    elif isinstance(atoms, Snapshot):
        plot_slice(figure.subplots(), atoms)
    elif isinstance(atoms, Microstructure):
        plot_boundaries(figure.subplots(), atoms)
    figure.savefig(png := io.BytesIO(), format="png", dpi=90)
    return f'<img alt="A cut through the sample" src="{data_url(png.getvalue())}">'


def html_of(atoms: Atoms) -> str:
    shares = getattr(atoms, "phase_fractions", None) or getattr(atoms, "fractions", None)
    shares = shares if isinstance(shares, dict) else {}
    row = {"step": atoms.step, "atoms": len(atoms.positions), **shares}
    table = Table.of_rows(list(row), [list(row.values())])._repr_html_()
    with suppress(ValueError):
        return table + _picture_of(atoms)
    return table
