"""Reads and plots the output of the martensite plugin for LAMMPS."""

from .crystal import COMPONENTS, TRIPLETS, VARIANTS, ideal_stretch, symmetric_tensor
from .ebsd import crystal_map, write_ang
from .microstructure import KINDS, PHASES, Microstructure, read_microstructure
from .microstructure_plots import (
    plot_boundaries,
    plot_grain_variants,
    plot_grains,
    plot_ipf_map,
    plot_normals,
    plot_pole_figure,
)
from .plots import COLORS, plot_block, plot_fractions, plot_sequence, plot_slice, plot_stretches
from .read import (
    PARENT,
    UNDEFINED,
    History,
    Snapshot,
    iter_frames,
    read_dump,
    read_frames,
    read_log,
)
from .tables import Table, boundary_table, domain_table, grain_table

__all__ = [
    "COLORS",
    "COMPONENTS",
    "KINDS",
    "PARENT",
    "PHASES",
    "TRIPLETS",
    "UNDEFINED",
    "VARIANTS",
    "History",
    "Microstructure",
    "Snapshot",
    "Table",
    "boundary_table",
    "crystal_map",
    "domain_table",
    "grain_table",
    "ideal_stretch",
    "iter_frames",
    "plot_block",
    "plot_boundaries",
    "plot_fractions",
    "plot_grain_variants",
    "plot_grains",
    "plot_ipf_map",
    "plot_normals",
    "plot_pole_figure",
    "plot_sequence",
    "plot_slice",
    "plot_stretches",
    "read_dump",
    "read_frames",
    "read_log",
    "read_microstructure",
    "symmetric_tensor",
    "write_ang",
]
