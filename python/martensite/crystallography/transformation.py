"""The files of the folder transformations, or a user's own, and the variants that they give.

The numbers are those of core/crystallography/transformation.cpp, and a test holds the two together.
"""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from ..io.arrays import Array, Integers
from ..io.files import File, text_of
from .phases import BCC, FCC, HCP, IDEAL_C_OVER_A, STRUCTURES, Phase
from .rotations import from_matrix, inverse, product, to_matrix

FOLDER = Path(__file__).resolve().parents[1] / "transformations"
IDS = {"ks": 4, "nw": 5, "pitsch": 6, "bain": 7, "epsilon": 8, "l10": 9, "burgers": 10, "twins": 11}
"""Of the shipped ones, in a labelled dump. An ID never changes, and no Product has one of these."""

Indices = tuple[int, ...]
_SAME = 0.99999
_KEYS = ("parent", "product", "plane", "direction")
# The close-packed planes and rows of a cube, in the order of Morito and others.
_PLANES = {
    (1, 1, 1): ((-1, 0, 1), (0, 1, -1), (1, -1, 0)),
    (1, -1, 1): ((1, 0, -1), (-1, -1, 0), (0, 1, 1)),
    (-1, 1, 1): ((0, -1, 1), (-1, 0, -1), (1, 1, 0)),
    (1, 1, -1): ((-1, 1, 0), (0, -1, -1), (1, 0, 1)),
}


@dataclass(frozen=True)
class Side:
    """A plane, and a direction in it."""

    structure: Phase
    plane: Indices
    direction: Indices

    def frame(self, c_over_a: float) -> Array:
        """As columns: the direction, what is across it in the plane, and the normal."""
        normal = self.structure.normal(self.plane, c_over_a)
        direction = self.structure.direction(self.direction, c_over_a)
        return np.column_stack([direction, np.cross(normal, direction), normal])


@dataclass(frozen=True)
class Twin:
    structure: Phase
    plane: Indices
    c_over_a: float | None
    """If the law is for only one. It then names boundaries, and adds no variant."""

    @property
    def name(self) -> str:
        return "{" + "".join(map(str, self.plane)) + "}"

    def normal(self, c_over_a: float) -> Array:
        return self.structure.normal(self.plane, self.c_over_a or c_over_a)


class _Line:
    def __init__(self, file: object, number: int, words: list[str]) -> None:
        self.where, self.words, self.key = f"{file}, line {number}", words, words[0].lower()

    def fault(self, reason: str) -> ValueError:
        return ValueError(f"{self.where}: {reason}")

    def structure(self) -> Phase:
        for structure in STRUCTURES.values():
            if [word.upper() for word in self.words[1:2]] == [structure.name]:
                return structure
        raise self.fault(f"{self.key!r} must be followed by fcc, hcp or bcc")

    def indices(self, first: int, structure: Phase) -> Indices:
        words = self.words[first : first + 3 + structure.is_hexagonal]
        for word in (word for word in words if not re.fullmatch(r"[-+]?[0-9]{1,6}(\.0*)?", word)):
            raise self.fault(f"expected a whole number for an index, not {word[:40]!r}")
        indices = tuple(int(float(word)) for word in words)
        if not any(indices):
            raise self.fault("the indices cannot all be 0")
        if structure.is_hexagonal and sum(indices[:3]) != 0:
            raise self.fault("the first three indices of HCP must add up to 0")
        return indices

    def pair(self, parent: Phase, child: Phase) -> tuple[Indices, Indices]:
        first, second = (3 + structure.is_hexagonal for structure in (parent, child))
        if len(self.words) != 1 + first + second:
            raise self.fault(
                f"{self.key!r} needs {first} indices of the parent, then {second} of the product"
            )
        return self.indices(1, parent), self.indices(1 + first, child)

    def vectors(self) -> tuple[float, ...]:
        numbers = (re.fullmatch(r"[-+]?[0-9]{0,6}\.?[0-9]{1,20}", word) for word in self.words[1:])
        if len(self.words) != 10 or not all(numbers):
            raise self.fault("a correspondence is nine numbers, three for each vector")
        return tuple(map(float, self.words[1:]))

    def twin(self) -> Twin:
        structure = self.structure()
        end = 5 + structure.is_hexagonal
        ratio = re.fullmatch(r"at ([1-9](\.[0-9]*)?)", " ".join(self.words[end:]))
        if len(self.words) != end and not ratio:
            raise self.fault(f"a twin has a structure, and the {end - 2} indices of its plane")
        return Twin(structure, self.indices(2, structure), float(ratio[1]) if ratio else None)


def _sides(lines: dict[str, _Line], end: str) -> tuple[Side, ...]:
    for key in (key for key in _KEYS if key not in lines):
        raise ValueError(
            f"{end}: the file ends without a line for the {key}. It needs {', '.join(_KEYS)}"
        )
    for line in (lines[key] for key in _KEYS[:2] if len(lines[key].words) > 2):
        raise line.fault(f"{line.key} takes one structure")
    structures = lines["parent"].structure(), lines["product"].structure()
    planes, directions = (lines[key].pair(*structures) for key in _KEYS[2:])
    sides = tuple(map(Side, structures, planes, directions))
    for side in (side for side in sides if np.dot(side.plane, side.direction)):
        raise lines["direction"].fault(
            f"the direction of {side.structure.name} does not lie in its plane"
        )
    return sides


@dataclass(frozen=True)
class TransformationFile:
    """It has either twins, or a parent and a product whose planes and directions are parallel."""

    name: str
    """A shipped one's, or the file's."""
    title: str
    text: str
    sides: tuple[Side, ...]
    twins: tuple[Twin, ...]
    correspondence: tuple[float, ...]
    """The parent's three vectors that become the product's a, b and c, if the file has them."""

    @property
    def id(self) -> int:
        """0 for a user's own."""
        return IDS.get(self.name, 0)

    @classmethod
    def read(cls, name: File) -> "TransformationFile":
        path = FOLDER / f"{name}.txt" if name in IDS else Path(name)
        text = text_of(path).replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ")
        lines: dict[str, _Line] = {}
        twins, title, last = [], path.stem, 1
        for number, row in enumerate(text.split("\n"), 1):
            if not (words := re.sub(r"#.*|[][(),]", " ", row).split()):
                continue
            line, last = _Line(path, number, words), number
            if line.key == "twin":
                twins.append(line.twin())
            elif line.key == "name":
                title = " ".join(words[1:]) or title
            elif line.key not in (*_KEYS, "correspondence"):
                known = ", ".join(_KEYS)
                raise line.fault(f"there is no keyword {words[0][:40]!r}. They are {known}, twin")
            elif lines.setdefault(line.key, line) is not line:
                raise line.fault(f"this is the second line for the {line.key}")
            if twins and lines:
                raise line.fault("a file has either twins, or a parent and a product")
        has_variants = any(twin.c_over_a is None for twin in twins)
        sides = () if has_variants else _sides(lines, f"{path}, line {last}")
        vectors = lines["correspondence"].vectors() if "correspondence" in lines else ()
        return cls(str(name), title, text, sides, tuple(twins), vectors)

    def relationship(self, c_over_a: float = IDEAL_C_OVER_A) -> Array:
        """The product's axes in the parent's, as columns."""
        return np.asarray(self.sides[0].frame(c_over_a) @ self.sides[1].frame(c_over_a).T)


@cache
def symmetries_of(structure: Phase) -> Array:
    """As matrices, in the order that numbers the variants."""
    if structure.is_hexagonal:
        return to_matrix(structure.symmetries.reshape(2, 6, 4).swapaxes(0, 1).reshape(-1, 4))
    frames = [
        Side(structure, tuple(side * np.array(plane)), row).frame(1)
        for plane, rows in _PLANES.items()
        for row in rows
        for side in (1, -1)
    ]
    return np.rint(np.array(frames) @ frames[0].T)


@dataclass(frozen=True)
class Transformation:
    """Its arrays have a row for each variant."""

    file: TransformationFile
    parent: Phase
    product: Phase
    c_over_a: float
    axes: Array
    """The product's in the parent's, as columns."""
    packets: Integers
    bain_groups: Integers
    modes: list[str]
    """The twin laws, which `packets` counts from 1."""

    @classmethod
    def of(
        cls, file: TransformationFile, structure: Phase = FCC, c_over_a: float = IDEAL_C_OVER_A
    ) -> "Transformation":
        """Twins are those of `structure`."""
        parent, child = (side.structure for side in file.sides) if file.sides else [structure] * 2
        laws = [twin for twin in file.twins if twin.structure == parent and not twin.c_over_a]
        # In a crystal with a centre, the mirror image is half a turn about the plane's normal.
        normals = [law.normal(c_over_a) for law in laws]
        firsts = [2 * np.outer(normal, normal) - np.eye(3) for normal in normals]
        if file.sides:
            firsts = [file.relationship(c_over_a)]
            normals = [file.sides[0].frame(c_over_a)[:, 2]]
        if not firsts:
            raise ValueError(f"the atoms are {parent.name}, and {file.name} has no twin of that")

        found: list[tuple[Array, Array, int]] = []
        known = np.empty((0, 4))
        for law, (first, normal) in enumerate(zip(firsts, normals, strict=True), 1):
            symmetries = symmetries_of(parent)
            for symmetry, own in zip(symmetries, from_matrix(symmetries @ first), strict=True):
                if not (abs(known @ own) > _SAME).any():
                    found.append((symmetry @ first, symmetry @ normal, law))
                    known = np.concatenate([known, product(own, child.symmetries)])
        axes, planes, packets = map(np.array, zip(*found, strict=True))
        groups = _bain_groups(parent, child, axes)
        order = np.arange(len(axes))
        if file.sides:
            order, packets = _by_planes(planes, groups, parent)
        modes = [law.name for law in laws]
        return cls(file, parent, child, c_over_a, axes[order], packets, groups[order], modes)

    @property
    def name(self) -> str:
        return self.file.name

    @property
    def variants(self) -> tuple[int, ...]:
        return tuple(range(1, len(self.axes) + 1))

    @cached_property
    def equivalents(self) -> Array:
        """Every orientation that a variant may be given, in its parent's axes."""
        return product(from_matrix(self.axes)[:, None], self.product.symmetries).reshape(-1, 4)

    @cached_property
    def parents(self) -> Array:
        """The different parents that a crystal of the product may have, in its own axes."""
        # The variants of one relationship are all alike, so the first has every parent.
        found = inverse(self.equivalents[: None if self.modes else len(self.product.symmetries)])
        same = abs(product(found[:, None], self.parent.symmetries) @ found.T).max(axis=1) > _SAME
        return np.asarray(found[np.unique(same.argmax(axis=1))])


def _bain_groups(parent: Phase, child: Phase, axes: Array) -> Integers:
    if parent in (child, HCP) or (parent, child) == (FCC, HCP):
        return np.zeros(len(axes), np.int64)
    nearness = -abs(axes[:, :, 2]) if (parent, child) == (BCC, HCP) else abs(axes).max(axis=2)
    return np.asarray(np.argmax(nearness > nearness.max(axis=1, keepdims=True) - 1e-6, axis=1) + 1)


def _by_planes(planes: Array, groups: Integers, parent: Phase) -> tuple[Integers, Integers]:
    """The order of the variants, and then their packets."""
    firsts = np.argmax(abs(planes @ planes.T) >= _SAME, axis=1)
    has_both_signs = (planes.min(axis=1) < -1e-6) & (planes.max(axis=1) > 1e-6)
    by_group = groups * np.array_equal(groups, groups[firsts])
    order = np.lexsort((firsts, has_both_signs & (not parent.is_hexagonal), by_group))
    return order, np.cumsum(np.diff(firsts[order], prepend=-1) != 0)
