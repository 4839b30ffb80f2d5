"""XYZ and extended XYZ, as LAMMPS, ASE, OVITO and GPUMD write them.

ASE's reader takes three times as long, drops the cell in silence if its key is `lattice`, and fails
on the numeric types of dump xyz and on a last frame that was cut short.
"""

import re
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from . import limits
from .arrays import Array, Columns
from .atom_lines import AtomLines, whole_atoms
from .box import Box, box_around, warn_of_missing_cell
from .files import Advance, plain_name, require_utf8
from .frame import Frame, frame_of, unique_keys, warn_of_cut
from .lines import Lines, blank_comments

_PAIR = re.compile(r"""(?<![\w-])([\w-]+)\s*=\s*("[^"]*"|'[^']*'|\{[^{}]*\}|\[[^=]*\]|\S+)""")
_START = re.compile(rb"\W*[-+]?\d+[ \t]*\n.*\n[ \t]*\S+([ \t]+[-+.\d]\S*){3}")
_TRUTHS = {"t": 1, "true": 1, "1": 1, "f": 0, "false": 0, "0": 0}
_OWN_NAMES = {"species": "element", "charge": "charges", "id": "id", "type": "type", "z": "Z"}


def is_xyz(path: Path, start: bytes) -> bool:
    is_named = plain_name(path).lower().endswith((".xyz", ".extxyz"))
    return is_named or bool(_START.match(start.replace(b"\r\n", b"\n")))


def _words(value: str) -> list[str]:
    return re.findall(r"""[^\s,"'{}\[\]]+""", value)


def _numbers(keys: dict[str, str], key: str, count: int) -> Array:
    try:
        return np.array(_words(keys[key]), float).reshape(count)
    except ValueError as error:
        raise ValueError(f"its {key} is not {count} numbers with decimal points") from error


def _names(properties: str) -> tuple[list[str], list[str]]:
    """Of the columns, and of those among them that are true or false."""
    fields = properties.strip("\"'").split(":")
    names, logical = [], []
    for name, kind, width in zip(fields[::3], fields[1::3], fields[2::3], strict=False):
        if not (width.isascii() and width.isdigit() and 0 < int(width[:9]) < 10_000):
            break
        name = _OWN_NAMES.get(name.lower(), re.sub(r"\s", "_", name))
        own = [f"{name}[{k + 1}]" for k in range(int(width))] if width != "1" else [name]
        names += list("xyz") if (name.lower(), width) in (("pos", "3"), ("positions", "3")) else own
        logical += own * (kind.upper() == "L")
        if len(names) > limits.LONGEST_LINE:
            break
    else:
        if len(fields) % 3 == 0 and "x" in names:
            return names, logical
    raise ValueError("its Properties must be name:type:width for each column, with pos:R:3")


def _columns(where: str, keys: dict[str, str], count: int, chunks: list[bytes]) -> Columns:
    names, logical = _names(keys.get("properties", "species:S:1:pos:R:3"))
    width = len(chunks[0].partition(b"\n")[0].split()) if chunks else 0
    unnamed = [f"column{k + 1}" for k in range(len(names), width)]
    lines = AtomLines(where, names + unnamed, count, chunks)
    columns = dict(zip(unique_keys(names), lines.read(list(range(len(names))), False), strict=True))
    for name in logical:
        columns[name] = np.array([_TRUTHS.get(str(v).lower(), v) for v in columns[name]], int)
    return {"id": np.arange(count) + 1} | _with_elements(columns)


def _with_elements(columns: Columns) -> Columns:
    if "element" in columns and columns["element"].dtype.kind != "O":
        # As dump xyz writes them, unless it is told the elements.
        types = columns.pop("element").astype(np.int64)
        return {"type": types} | columns
    numbers = columns.pop("Z", None)
    species = set(columns.get("element", ()))
    if (numbers is not None and not species) or any(s != s.capitalize() for s in species):
        from ase.data import chemical_symbols

        symbols = dict(enumerate(chemical_symbols)) | {s.lower(): s for s in chemical_symbols}
        given = list(columns["element"] if species or numbers is None else numbers)
        keys = [s.lower() for s in given] if species else given
        found = [symbols.get(key, str(own)) for key, own in zip(keys, given, strict=True)]
        columns["element"] = np.array(found, object)
    return columns


def _box(keys: dict[str, str], vectors: list[str], positions: Array) -> Box:
    """`vectors` are the lines VEC1 to VEC3, as ADF writes them."""
    if vectors:
        edges = [word for line in vectors for word in line.split()[1:]]
        keys = {
            "lattice": " ".join(edges + ["0"] * (9 - len(edges))),
            "pbc": " ".join("TF"[k >= len(vectors)] for k in range(3)),
        }
    if "lattice" not in keys:
        return box_around(positions, np.zeros((3, 3)), (False,) * 3)
    flags = [_TRUTHS.get(word.lower()) for word in _words(keys.get("pbc", "T"))]
    if None in flags or len(flags) not in (1, 3):
        raise ValueError("its pbc must be T or F for each direction")
    periodic = tuple(map(bool, flags * (3 // len(flags))))
    box = box_around(positions, _numbers(keys, "lattice", 9).reshape(3, 3), periodic)
    return Box(_numbers(keys, "origin", 3), box.cell, periodic) if "origin" in keys else box


def _count(line: str, where: str) -> int:
    found = re.fullmatch(r"\s*([-+]?[0-9]{1,30})\s*(#.*\s*)?", line)
    if found is None:
        raise ValueError(
            f"{where} starts with {line.strip()[:40]!r}, and not with its number of atoms. If "
            "there is a frame before it, that has more atoms than it says"
        )
    return limits.checked_count(int(found[1]), where)


def _frame(lines: Lines, place: int, first_step: int) -> Frame | None:
    path, offset = lines.path, lines.offset
    where = f"{path}, frame {place + 1}"
    count, comment = _count(lines.next(), where), lines.next()
    keys = {key.lower(): value for key, value in _PAIR.findall(comment)}
    for key in ("properties", "lattice", "origin", "pbc"):
        require_utf8(keys.get(key, ""), where)
    taken, found = lines.take(count)
    taken = list(map(blank_comments, taken))
    width = len(taken[0].partition(b"\n")[0].split()) if taken else 0
    chunks = whole_atoms(taken, count, width) if comment.endswith("\n") else None
    if chunks is None:
        if place == 0:
            raise ValueError(f"{where} is cut short, or its count is false: {found} of {count}")
        warn_of_cut(path, f"frame {place + 1}")
        return None
    vectors: list[str] = []
    while len(vectors) < 3 and lines.peek().lstrip().startswith("VEC"):
        vectors.append(require_utf8(lines.next(), where))

    try:
        columns = _columns("its atoms", keys, count, chunks)
        if any(columns[axis].dtype.kind == "O" for axis in "xyz"):
            raise ValueError("its positions are not numbers with decimal points")
        positions = np.column_stack([columns[axis] for axis in "xyz"])
        box = _box(keys, vectors, positions if np.isfinite(positions).all() else 0 * positions[:0])
    except ValueError as error:
        raise ValueError(f"{where}: {error}") from error
    if "lattice" not in keys and not vectors and place == 0:
        warn_of_missing_cell(path)
    step = re.search(r"\b(?:time)?step\s*[=:]\s*\"?([0-9]{1,18})(?![\w.])", comment, re.IGNORECASE)
    again = partial(_frame_at, path, offset, place, first_step)
    return frame_of(columns, box, str(path), int(step[1]) if step else first_step + place, again)


def _frame_at(path: Path, offset: int, place: int, first_step: int) -> Frame:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        frame = _frame(Lines(path, int, offset), place, first_step)
    if frame is None:
        raise ValueError(f"{path} has changed while it was read")
    return frame


def frames(path: Path, first_step: int = 0, advance: Advance = int) -> Iterator[Frame]:
    """A frame that does not give its step is numbered on from `first_step`."""
    lines, place = Lines(path, advance), 0
    while lines.pass_blanks() and (frame := _frame(lines, place, first_step)):
        yield frame
        del frame
        place += 1
