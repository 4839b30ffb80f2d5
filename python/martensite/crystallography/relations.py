"""The shipped twin laws and orientation relationships, as names for a misorientation."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..io.arrays import Array
from .phases import Phase
from .rotations import from_matrix, inverse
from .transformation import IDS, Transformation, TransformationFile


@dataclass(frozen=True)
class Relation:
    name: str
    rotation: Array
    """The second crystal's orientation in the axes of the first."""


@cache
def shipped_files() -> list[TransformationFile]:
    return [TransformationFile.read(name) for name in IDS]


@cache
def shipped_transformation(name: str) -> Transformation:
    return Transformation.of(TransformationFile.read(name))


def relations_between(first: Phase, second: Phase, c_over_a: float) -> list[Relation]:
    found = []
    for file in shipped_files():
        for twin in (twin for twin in file.twins if twin.structure == first == second):
            found.append(Relation(f"{twin.name} twin", np.array([0, *twin.normal(c_over_a)])))
        if {side.structure for side in file.sides} == {first, second}:
            rotation = from_matrix(file.relationship())
            is_forward = file.sides[0].structure == first
            found.append(Relation(file.title, rotation if is_forward else inverse(rotation)))
    return found
