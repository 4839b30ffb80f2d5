"""The box and the atoms of a LAMMPS data file.

ASE's reader drops the corner of the box, lacks atom styles such as spin, and fails on style charge
unless the file names it.
"""

import re
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from . import limits
from .arrays import Columns
from .box import Box, tilted_cell
from .files import decoded, require_utf8, start_of
from .frame import Frame, frame_of
from .lines import Lines

# The columns after the ID. Image flags may follow, and in style hybrid those of its parts.
_STYLES = {
    style: columns.split()
    for styles, columns in {
        "atomic hybrid": "type x y z",
        "charge": "type q x y z",
        "bond angle molecular": "mol type x y z",
        "full amoeba": "mol type q x y z",
        "sphere": "type diameter density x y z",
        "spin": "type x y z spx spy spz sp",
        "dipole": "type q x y z mux muy muz",
        "ellipsoid": "type ellipsoidflag density x y z",
        "peri": "type volume density x y z",
        "electron": "type q espin eradius x y z",
        "template": "mol template_index template_atom type x y z",
    }.items()
    for style in styles.split()
}
_ATOMS = re.compile(r"^[ \t]*Atoms[ \t]*(?:#[ \t]*(\w*).*)?$", re.MULTILINE)
_ATOM_COUNT = re.compile(r"^[ \t]*([-+]?\d{1,30})[ \t]+atoms[ \t]*(#.*)?\r?$", re.MULTILINE)


def is_data_file(path: Path) -> bool:
    start = decoded(start_of(path)).replace("\r", "\n")
    return bool(_ATOM_COUNT.search(start) and re.search(r"\s(xlo\s+xhi|avec)\b", start))


def _box(header: str) -> Box:
    lines: dict[str, list[float]] = {}
    for line in header.split("\n"):
        # The title of the first section.
        if lines and line.lstrip()[:1].isupper():
            break
        # Counts, as of atoms, have one number.
        if found := re.fullmatch(r"\s*((?:[-+.\d]\S*\s+){2,})(\S.*)", line):
            keyword = " ".join(found[2].split())
            if not re.fullmatch(r"([xyz])lo \1hi|xy xz yz|[abc]vec|abc origin", keyword):
                raise ValueError(f"its header has {line.strip()[:60]!r}, which is no line of a box")
            lines[keyword] = [float(word) for word in found[1].split()]
    try:
        if "avec" in lines:
            cell = np.array([lines[f"{edge}vec"] for edge in "abc"]).reshape(3, 3)
            return Box(np.reshape(lines.get("abc origin", [0.0] * 3), 3), cell, (True,) * 3)
        low, high = np.array([lines[f"{axis}lo {axis}hi"] for axis in "xyz"]).T
    except KeyError as error:
        raise ValueError(f"it has no line that ends with {error.args[0]}") from error
    xy, xz, yz = lines.get("xy xz yz", (0, 0, 0))
    return Box(low, tilted_cell(high - low, xy, xz, yz), (True,) * 3)


def _guess_style(rows: list[list[str]]) -> str:
    """Of those with so many columns: its types are names or counted from 1, its image flags are
    whole, and its positions vary the most."""

    def merit(style: str) -> tuple[bool, float]:
        columns = dict(zip(["id", *_STYLES[style]], zip(*sample, strict=True), strict=False))
        is_typed = all(re.fullmatch(r"[1-9]\d*|[A-Za-z]\S*", word) for word in columns["type"])
        is_typed &= all(word.isdigit() for word in columns.get("mol", ()))
        flags = sample[0][1 + len(_STYLES[style]) :]
        is_typed &= all(re.fullmatch(r"[-+]?\d+", word) for word in flags)
        return is_typed, min(len(set(columns[axis])) for axis in "xyz")

    sample = rows[:: len(rows) // 5000 + 1]
    usual = ("atomic", "molecular", "charge", "full", "sphere", "spin", "dipole")
    fitting = [style for style in usual if len(rows[0]) - len(_STYLES[style]) in (1, 4)]
    if not fitting:
        raise ValueError("its atom style is not plain. Name it, as in Atoms # atomic")
    return max(fitting, key=merit)


def _elements(text: str) -> dict[str, str]:
    """By type: its label, or the comment on its mass that ASE and OVITO write."""
    # A word with a byte that is not UTF-8 is a mere comment.
    mass = r"(\d+).*#\s*(\w+)\b(?![\udc80-\udcff])"
    for title, line in (("Atom Type Labels", r"(\d+)\s+(\S+)"), ("Masses", mass)):
        section = re.search(rf"^[ \t]*{title}\b.*\n\s*((?:[ \t]*\d.*\n)+)", text, re.MULTILINE)
        if section and (found := re.findall(rf"^[ \t]*{line}", section[1], re.MULTILINE)):
            return dict(found)
    return {}


def _parse(file: Lines) -> tuple[Columns, Box]:
    kept = []
    for line in file:
        limits.require_short_header(file.offset, "it")
        if section := _ATOMS.match(line):
            break
        kept.append(line)
    else:
        raise ValueError("it has no section Atoms")
    before = "".join(kept)
    if section[1] and section[1] not in _STYLES:
        raise ValueError(f"its atom style is {section[1]}. Write it as a dump, or as style atomic")
    header = require_utf8(re.sub("#.*", "", before), "it")
    count = _ATOM_COUNT.search(header)
    if count is None or int(count[1]) == 0:
        raise ValueError("it does not give a number of atoms")
    limits.checked_count(int(count[1]), "the header")

    lines = (require_utf8(line.partition("#")[0], "it").split() for line in file)
    rows = list(islice(lines, int(count[1])))
    if len(rows) < int(count[1]) or len({len(words) for words in rows}) > 1:
        raise ValueError(f"it does not have {count[1]} whole lines of atoms")
    if next(lines, ["Velocities"])[0].isdigit():
        raise ValueError(f"it has more than the {count[1]} atoms that it says")
    style = section[1] or _guess_style(rows)
    names = ["id", *_STYLES[style]]
    if style != "hybrid" and len(rows[0]) == len(names) + 3:
        names += ["ix", "iy", "iz"]
    if len(rows[0]) < len(names) or (len(rows[0]) > len(names) and style != "hybrid"):
        raise ValueError(f"its atoms have {len(rows[0])} columns, unlike those of style {style}")

    words = dict(zip(names, zip(*rows, strict=True), strict=False))
    types = words.pop("type")
    whole = ("id", "mol", "ix", "iy", "iz")
    columns: Columns = {
        name: np.array(words[name], int if name in whole else float) for name in words
    }
    columns["type"] = np.array(types, int if all(map(str.isdigit, types)) else object)
    elements = _elements(before)
    if set(types) <= set(elements):
        columns["element"] = np.array([elements[kind] for kind in types], object)
    return columns, _box(header)


def read_data(path: Path) -> Frame:
    """A data file does not say which directions are periodic. The box has all three so."""
    file = Lines(path)
    step = re.search(r"timestep\s=\s(\d{1,18})", file.next())
    try:
        columns, box = _parse(file)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{path} cannot be read as a data file: {error}") from error
    return frame_of(columns, box, str(path), int(step[1]) if step else 0, partial(read_data, path))
