"""Compares the /mixed forms of EAM with the bundled styles, on every potential of a catalogue.

usage: eam.py CATALOGUE [PART OF A NAME...]

CATALOGUE is the folder potential_LAMMPS of iprPy's data. The potentials that LAMMPS ships follow.
"""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scenes import Floats, Potential, Scene, Style, as_list, crystal, nearest_distance, records

# The rms error of the forces over their rms; the error of the energy, in eV per atom; and that of
# the virial per atom, over its largest component or 1 eV.
LIMITS = np.array([1e-4, 5e-6, 1e-4])


def tabulated(name: str, style: str, files: list[Path], elements: list[str]) -> Potential:
    if style == "eam":
        lines = [f"pair_coeff {n} {n} '{file}'" for n, file in enumerate(files, 1)]
        return Potential(name, "\n".join(lines), [file.name for file in files])
    return Potential(name, f"pair_coeff * * '{files[0]}' {' '.join(elements)}", elements)


def catalogue(folder: Path) -> Iterator[tuple[str, Potential]]:
    for entry, style, record, elements in records(folder):
        if style in ("eam", "eam/alloy", "eam/fs"):
            terms = [
                term for line in as_list(record["pair_coeff"]) for term in as_list(line["term"])
            ]
            files = [entry / term["file"] for term in terms if "file" in term]
            yield style, tabulated(entry.name, style, files, elements)


def shipped(folder: Path) -> Iterator[tuple[str, Potential]]:
    singles = sorted(folder.glob("*.eam"))
    for file in singles:
        yield "eam", tabulated(file.name, "eam", [file], [])
    yield "eam", tabulated("all funcfl files in one alloy", "eam", singles, [])
    for ending in ("alloy", "fs"):
        for file in sorted(folder.glob(f"*.eam.{ending}")):
            elements = file.read_text(errors="replace").splitlines()[3].split()[1:]
            yield f"eam/{ending}", tabulated(file.name, f"eam/{ending}", [file], elements)


def is_read_by_lammps(style: str, potential: Potential) -> bool:
    """In a process of its own, since some files make LAMMPS abort."""
    script = (
        f"units metal\nregion box block 0 9 0 9 0 9\ncreate_box {len(potential.elements)} box\n"
        f"pair_style {style}\n{potential.commands}\n"
    )
    command = [os.environ["LAMMPS_BUILD_DIR"] + "/lmp", "-log", "none"]
    return (
        subprocess.run(command, input=script.encode(), capture_output=True, check=False).returncode
        == 0
    )


def molten(style: Style, scene: Scene) -> Scene:
    style.evaluate(scene)
    style.lmp.commands_string("""
        velocity all create 6000 7
        fix move all nve/limit 0.1
        fix heat all langevin 6000 6000 0.1 7
        timestep 0.004
        run 200 post no
        unfix move
        unfix heat
    """)
    positions = style.lmp.numpy.extract_atom("x")[: len(scene.types)] % scene.length
    return replace(
        scene,
        positions=positions,
        types=list(style.lmp.numpy.extract_atom("type")[: len(scene.types)]),
    )


def errors(ours: Style, bundled: Style, scene: Scene) -> Floats:
    wanted, found = bundled.evaluate(scene), ours.evaluate(scene)
    off = {name: found[name] - wanted[name] for name in wanted}
    scale = max(1.0, np.abs(wanted["virial"]).max())
    # Doubles themselves hold no more than this of a collapsed crystal's energy.
    digits = max(1.0, np.abs(wanted["energies"]).max() / 1e6)
    return np.array(
        [
            np.linalg.norm(off["forces"]) / np.linalg.norm(wanted["forces"]),
            max(abs(off["energy"]), np.abs(off["energies"]).max()) / digits,
            max(np.abs(off["virial"]).max(), np.abs(off["virials"]).max()) / scale,
        ]
    )


def compare(
    style: str, potential: Potential, bundled: Style, log: Path
) -> tuple[Floats, str, bool]:
    """The worst errors, how the forces were computed, and whether a density left the table."""
    distance = nearest_distance(potential, bundled)
    slab = crystal(potential, "fcc", distance, 0.06)
    scenes = [
        crystal(potential, "bcc", distance, 0.04),
        crystal(potential, "fcc", distance, 0.04),
        molten(bundled, crystal(potential, "fcc", 1.05 * distance, 0.04)),
        replace(slab, vacuum=20.0),
    ]
    ours = Style(f"{style}/mixed", potential, str(log))
    ours.lmp.command("thermo_modify flush yes")
    found = [errors(ours, bundled, scene) for scene in scenes]
    said = log.read_text()
    path = (
        "bundled" if "leaves the work" in said else "doubles" if "double prec" in said else "floats"
    )
    for squeeze in (0.85, 0.7, 0.55, 0.4):
        found.append(errors(ours, bundled, crystal(potential, "bcc", squeeze * distance, 0.04)))
        if "rhomax" in log.read_text():
            break
    ours.lmp.close()
    return np.max(found, axis=0), path, "rhomax" in log.read_text()


def main() -> None:
    folder = Path(os.environ["LAMMPS_POTENTIALS"].split(":")[0])
    results = []
    count: Counter[str] = Counter()
    for style, potential in (*catalogue(Path(sys.argv[1])), *shipped(folder)):
        if sys.argv[2:] and not any(part in potential.name for part in sys.argv[2:]):
            continue
        if not is_read_by_lammps(style, potential):
            print(f"{potential.name}: the bundled style refuses it")
            count["refused"] += 1
            continue
        bundled = Style(style, potential)
        with tempfile.NamedTemporaryFile() as log:
            worst, path, left_table = compare(style, potential, bundled, Path(log.name))
        bundled.lmp.close()
        results.append(worst)
        count.update([path, *["beyond"] * left_table])
        if path != "floats":
            print(f"{potential.name}: {path}", flush=True)
        if not all(worst < LIMITS):
            print(f"{potential.name}: FAILED with", *(f"{error:.1e}" for error in worst))
            count["failed"] += 1
    forces, energy, virial = np.max(results, axis=0)
    print(
        f"{len(results)} potentials compared, {count['failed']} failed, "
        f"{count['refused']} not read by LAMMPS.\n"
        f"Uncompressed, {count['floats']} ran in floats, {count['doubles']} in doubles "
        f"and {count['bundled']} in the bundled style. "
        f"{count['beyond']} were compressed past the end of their table.\n"
        f"At worst: forces {forces:.1e}, energy {energy:.1e}, virial {virial:.1e}"
    )
    sys.exit(1 if count["failed"] else 0)


main()
