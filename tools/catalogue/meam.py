"""Compares meam/opt and meam/mixed with the bundled pair style, on every potential of a catalogue.

usage: meam.py CATALOGUE [PART OF A NAME...]

CATALOGUE is the folder potential_LAMMPS of iprPy's data. The potentials that LAMMPS ships follow.
"""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scenes import BASES, Potential, Scene, Style, as_list, crystal, nearest_distance, records

FULL, MIXED_WORST, MIXED_RMS = 1e-7, 2e-3, 2e-4


def meam(name: str, files: str, elements: list[str]) -> Potential:
    """`files` are the words of pair_coeff from the library to the parameter file."""
    return Potential(name, f"pair_coeff * * {files} {' '.join(elements)}", elements)


def catalogue(folder: Path) -> Iterator[Potential]:
    for entry, style, record, elements in records(folder):
        if style == "meam":
            words = [
                str(entry / term["file"]) if "file" in term else term["option"]
                for term in as_list(as_list(record["pair_coeff"])[0]["term"])
                if "file" in term or "option" in term
            ]
            yield meam(entry.name, " ".join(words), elements)


def shipped(folder: Path) -> Iterator[Potential]:
    for library, elements, parameters in (
        ("library.meam", "Si C", "SiC.meam"),
        ("library.meam", "Ni4", "Ni.meam"),
        ("library.meam", "Cu", "Cu.meam"),
        ("library.meam", "Bi", "Bi.meam"),
        ("library.meam", "WL", "WL.meam"),
        ("library.meam", "AlS SiS MgS CuS FeS", "AlSiMgCuFe.meam"),
        ("library_2nn.meam", "Mo Co Ni V Fe Al Cr", "MoCoNiVFeAlCr_2nn.meam"),
    ):
        yield meam(parameters, f"{library} {elements} {parameters}", elements.split())
    text = (folder / "library.meam").read_text()
    for element in dict.fromkeys(re.findall(r"^'([^']+)'", text, re.MULTILINE)):
        yield meam(f"library.meam {element}", f"library.meam {element} NULL", [element])


def compare(potential: Potential, bundled: Style) -> tuple[float, float, float]:
    """The worst error of /opt; the worst and the rms error of /mixed's forces in hot crystals."""
    distance = nearest_distance(potential, bundled)
    hot = [crystal(potential, lattice, distance, 0.04) for lattice in BASES]
    slab = crystal(potential, "fcc", 1.1 * distance, 0.1)
    others = [
        Scene(slab.positions, slab.types, slab.length, vacuum=15.0),
        crystal(potential, "bcc", 0.75 * distance, 0.15),
        crystal(potential, "bcc", 1.6 * distance, 0.2),
    ]

    full, mixed = Style("meam/opt", potential), Style("meam/mixed", potential)
    errors, differences = [], []
    for number, scene in enumerate(hot + others):
        wanted, found = bundled.evaluate(scene), full.evaluate(scene)
        # Atoms that all but touch have forces beyond 10^3 eV/A, and then the error is relative.
        scale = max(1.0, np.abs(wanted["forces"]).max() / 1e3)
        errors += [np.abs(found[name] - wanted[name]).max() / scale for name in wanted]
        if number < len(hot):
            differences.append(mixed.evaluate(scene)["forces"] - wanted["forces"])
    lengths = np.linalg.norm(np.concatenate(differences), axis=1)
    return float(np.max(errors)), float(lengths.max()), float(np.sqrt(np.mean(lengths**2)))


def own_files_agree(folder: Path) -> bool:
    """Whether this project's files hold the parameters that the catalogue has."""
    published = {potential.name: potential for potential in catalogue(folder)}
    errors = []
    for stem, name in (
        ("NiTi_Ko2015", "2015--Ko-W-S--Ni-Ti--LAMMPS--ipr2"),
        ("Ti_Kim2006", "2006--Kim-Y-M--Ti--LAMMPS--ipr1"),
    ):
        theirs = published[name]
        own = meam(stem, f"{stem}.library {' '.join(theirs.elements)} {stem}.meam", theirs.elements)
        scene = crystal(own, "bcc", 2.7, 0.12)
        wanted, found = (Style("meam", each).evaluate(scene) for each in (theirs, own))
        errors.append(max(np.abs(found[part] - wanted[part]).max() for part in wanted))
        print(f"potentials/{stem} differs from {name} by {errors[-1]:.1e}")
    return bool(np.max(errors) < FULL)


def main() -> None:
    folder = Path(os.environ["LAMMPS_POTENTIALS"].split(":")[0])
    results, refused, failed = [], 0, 0
    for potential in (*catalogue(Path(sys.argv[1])), *shipped(folder)):
        if sys.argv[2:] and not any(part in potential.name for part in sys.argv[2:]):
            continue
        try:
            bundled = Style("meam", potential)
            bundled.evaluate(crystal(potential, "bcc", 3.0, 0.0))
        except Exception as error:  # LAMMPS raises nothing narrower
            print(f"{potential.name}: the bundled style refuses it: {str(error).splitlines()[0]}")
            refused += 1
            continue
        result = compare(potential, bundled)
        results.append(result)
        if not all(np.array(result) < (FULL, MIXED_WORST, MIXED_RMS)):
            print(f"{potential.name}: FAILED with", *(f"{error:.1e}" for error in result))
            failed += 1
    full, worst, rms = np.max(results, axis=0)
    print(
        f"{len(results)} potentials compared, {failed} failed, {refused} not read by LAMMPS. "
        f"At worst: /opt {full:.1e}; /mixed {worst:.1e}, and {rms:.1e} rms"
    )
    sys.exit(0 if own_files_agree(Path(sys.argv[1])) and not failed else 1)


main()
