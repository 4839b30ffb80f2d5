"""The twin laws and the orientation relationships of the folder transformations."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from ..io.arrays import Array
from .quaternions import from_matrix, inverse
from .structures import Structure, structure_named

FOLDER = Path(__file__).resolve().parents[1] / "transformations"


@dataclass(frozen=True)
class Relation:
    name: str
    rotation: Array
    """The second crystal's orientation in the axes of the first."""


@cache
def _lines(file: Path) -> list[list[str]]:
    words = (line.partition("#")[0].split() for line in file.read_text("utf-8-sig").splitlines())
    return [line for line in words if line]


def _twins(structure: Structure, c_over_a: float) -> list[Relation]:
    """In a crystal with a centre, the mirror image is half a turn about the plane's normal."""
    found = []
    for _, name, *words in _lines(FOLDER / "twins.txt"):
        if structure_named(name) == structure:
            indices, ratio = (words[:-2], float(words[-1])) if "at" in words else (words, c_over_a)
            normal = structure.normal(list(map(int, indices)), ratio)
            found.append(Relation(f"{{{''.join(indices)}}} twin", np.array([0, *normal])))
    return found


@cache
def _relationships() -> list[tuple[Structure, Structure, Relation]]:
    def axes(structure: Structure, plane: list[int], direction: list[int]) -> Array:
        z, x = structure.normal(plane), structure.direction(direction)
        return np.array([x, np.cross(z, x), z])

    found = []
    for file in sorted(set(FOLDER.glob("*.txt")) - {FOLDER / "twins.txt"}):
        lines = {key: words for key, *words in _lines(file)}
        parent, child = (structure_named(lines[key][0]) for key in ("parent", "product"))
        plane, direction = (list(map(int, lines[key])) for key in ("plane", "direction"))
        split = 3 + parent.is_hexagonal
        matrix = axes(parent, plane[:split], direction[:split]).T @ axes(
            child, plane[split:], direction[split:]
        )
        found.append((parent, child, Relation(lines["name"][0], from_matrix(matrix))))
    return found


def relations_between(first: Structure, second: Structure, c_over_a: float) -> list[Relation]:
    if first == second:
        return _twins(first, c_over_a)
    return [
        relation if parent == first else Relation(relation.name, inverse(relation.rotation))
        for parent, child, relation in _relationships()
        if {parent, child} == {first, second}
    ]
