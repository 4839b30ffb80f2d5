"""CFG, POSCAR and whatever else ASE reads.

Its reader of CFG ignores the length scale, and fails on a species that is no element.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from io import StringIO
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from . import limits
from .arrays import Columns
from .box import Box, box_around, warn_of_missing_cell
from .files import blocks, decoded, is_compressed, plain_name, start_of, text_of, whole_lines
from .frame import Frame, frame_of
from .lines import count_lines

# LAMMPS writes unwrapped coordinates into the middle of a CFG box that is this many times as large.
_UNWRAPPED_SCALE = 10
_CFG = re.compile(r"^[ \t\ufeff]*Number\sof\sparticles\s*=\s*([-+]?\d{1,30})", re.MULTILINE)
_POSCAR_COUNTS = re.compile(r"(?:.*\n){5,6}?((?:[ \t]*\d{1,30}\b)+)")
# It has a line of its own, or follows the mass of each atom.
_SPECIES = re.compile(r"^([ \t]*(?:[\d.][\d.eE+-]*[ \t]+)?)(?!.*=)([^\W\d]\S*)", re.MULTILINE)


def _columns(atoms: Any) -> Columns:
    arrays = dict(atoms.arrays)
    for name, values in getattr(atoms.calc, "results", {}).items():
        if name in ("forces", "energies", "charges", "magmoms", "stresses"):
            arrays[name] = values
    columns: Columns = {"id": np.asarray(arrays.pop("id", np.arange(1, len(atoms) + 1)), np.int64)}
    columns["element"] = np.array(arrays.pop("element", atoms.get_chemical_symbols()), object)
    columns |= dict(zip("xyz", arrays.pop("positions").T, strict=True))
    del arrays["numbers"]
    for name, values in arrays.items():
        word = re.sub(r"\s", "_", name)
        if name == "type" and values.dtype.kind == "f":
            values = values.astype(np.int64)
        if values.ndim == 1:
            columns[word] = values.astype(int) if values.dtype == bool else values
        else:
            parts = values.reshape(len(atoms), -1).T
            columns |= {f"{word}[{k}]": part for k, part in enumerate(parts, 1)}
    return columns


def _stated_count(path: Path, start: str) -> int:
    """For the formats whose readers allocate before they read. Otherwise 0."""
    is_poscar = re.search(r"POSCAR|CONTCAR|\.(vasp|poscar)$", plain_name(path))
    found = _CFG.search(start) or (is_poscar and _POSCAR_COUNTS.match(start))
    return limits.checked_count(sum(map(int, found[1].split())), str(path)) if found else 0


@contextmanager
def _within_limits(path: Path, start: bytes) -> Iterator[Path]:
    """The file unpacked, since ASE has no limits and lacks some codecs."""
    is_text = b"\0" not in start
    if is_text:
        lines = 1 + sum(map(count_lines, whole_lines(path)))
        if (count := _stated_count(path, decoded(start))) > lines:
            raise ValueError(f"{path} says {count} atoms in {lines} lines, so it is cut short")
    if not is_compressed(path) and not (is_text and re.search(rb"^\xef\xbb\xbf|\r", start)):
        yield path.absolute()
        return
    with TemporaryDirectory(prefix="martensite-") as folder:
        with (unpacked := Path(folder) / plain_name(path)).open("wb") as file:
            file.writelines(whole_lines(path) if is_text else blocks(path))
        yield unpacked


def _read_cfg(text: str) -> Any:
    from ase.data import chemical_symbols
    from ase.io.cfg import read_cfg

    text = text.replace("\N{NO-BREAK SPACE}", " ")
    # An element stands in for each species.
    numbers: dict[str, int] = {}
    text = _SPECIES.sub(
        lambda found: found[1] + chemical_symbols[numbers.setdefault(found[2], len(numbers))], text
    )
    atoms = read_cfg(StringIO(text))
    atoms.arrays["element"] = np.array(list(numbers), object)[atoms.numbers]

    found = re.search(r"^[ \t]*A\s*=\s*(\S+)", text, re.MULTILINE)
    scale = float(found[1]) if found else 1
    scaled = atoms.get_scaled_positions(wrap=False) - 0.5
    if scale == _UNWRAPPED_SCALE and np.median(abs(scaled), axis=0).max() < 0.125:
        atoms.set_scaled_positions(scale * scaled + 0.5)
    elif scale != 1:
        atoms.set_cell(scale * atoms.cell, scale_atoms=True)
    return atoms


def _configurations(path: Path) -> Iterator[Any]:
    start = start_of(path)
    with _within_limits(path, start) as file:
        # It takes most of a second to import.
        import ase.io

        cfg = text_of(path) if _CFG.search(decoded(start)) else None
        try:
            if cfg:
                yield _read_cfg(cfg)
            else:
                yield from ase.io.iread(
                    str(file), ":", parallel=False, do_not_split_by_at_sign=True
                )
        except UnicodeDecodeError as error:
            raise ValueError(f"{path} is not in UTF-8. If it is text, save it as UTF-8") from error
        # Each of its readers fails in its own way.
        except Exception as error:
            raise ValueError(
                f"{path} is not a LAMMPS text dump or data file, and ASE cannot read it "
                f"({type(error).__name__}: {error}). ASE goes by the name, as in POSCAR"
            ) from error


def _frame_at(path: Path, first_step: int, place: int) -> Frame:
    return next(islice(frames(path, first_step), place, None))


def frames(path: Path, first_step: int = 0) -> Iterator[Frame]:
    """A frame that does not give its step is numbered on from `first_step`."""
    for place, atoms in enumerate(_configurations(path)):
        info = {key.lower(): value for key, value in atoms.info.items()}
        step = info.get("timestep", info.get("step"))
        step = int(step) if isinstance(step, int | np.integer) else first_step + place
        box = box_around(atoms.positions, atoms.cell.array, tuple(map(bool, atoms.pbc)))
        if place == 0 and not atoms.cell.array.any():
            warn_of_missing_cell(path)
        if np.size(info.get("origin", ())) == 3:
            box = Box(np.asarray(info["origin"], float), box.cell, box.periodic)
        again = partial(_frame_at, path, first_step, place)
        yield frame_of(_columns(atoms), box, str(path), step, again)
