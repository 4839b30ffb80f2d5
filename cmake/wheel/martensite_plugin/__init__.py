"""Tells the lammps wheel where the martensite plugin is."""

from pathlib import Path


def folder() -> str:
    return str(Path(__file__).parent)
