"""Reads and plots the output of the martensite plugin for LAMMPS."""

from .crystal import COMPONENTS, TRIPLETS, VARIANTS, ideal_stretch, symmetric_tensor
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

__all__ = [
    "COLORS",
    "COMPONENTS",
    "PARENT",
    "TRIPLETS",
    "UNDEFINED",
    "VARIANTS",
    "History",
    "Snapshot",
    "ideal_stretch",
    "iter_frames",
    "plot_block",
    "plot_fractions",
    "plot_sequence",
    "plot_slice",
    "plot_stretches",
    "read_dump",
    "read_frames",
    "read_log",
    "symmetric_tensor",
]
