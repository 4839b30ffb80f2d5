"""Crystals for any potential of NIST's catalogue, and what a pair style gives for them."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from lammps import lammps
from numpy.typing import NDArray

Floats = NDArray[np.float64]
BAR = 1 / 1.6021765e6
BASES = {
    "fcc": (2**0.5, [[0, 0, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]]),
    "bcc": (2 / 3**0.5, [[0, 0, 0], [0.5, 0.5, 0.5]]),
}


@dataclass(frozen=True)
class Potential:
    name: str
    commands: str  # of pair_coeff
    elements: list[str]


@dataclass(frozen=True)
class Scene:
    positions: Floats
    types: list[int]
    length: float
    vacuum: float = 0.0


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def records(folder: Path) -> Iterator[tuple[Path, str, dict[str, Any], list[str]]]:
    """Each entry's folder, pair style, record and elements."""
    for file in sorted(folder.glob("*.json")):
        record = json.loads(file.read_text())["potential-LAMMPS"]
        atoms = as_list(record.get("atom", []))
        elements = [atom.get("symbol", atom.get("element")) for atom in atoms]
        yield file.with_suffix(""), record["pair_style"]["type"], record, elements


def crystal(potential: Potential, lattice: str, distance: float, shake: float) -> Scene:
    """A random alloy, whose atoms are shaken by a fraction of the nearest distance."""
    random = np.random.default_rng(7)
    edge, basis = BASES[lattice]
    cells = 2 if shake == 0 else 3 if lattice == "fcc" else 4
    sites = (np.indices((cells,) * 3).reshape(3, -1).T[:, None] + np.array(basis)).reshape(
        -1, 3
    ) + 0.2
    positions = distance * (edge * sites + shake * random.standard_normal(sites.shape))
    types = 1 + random.integers(len(potential.elements), size=len(sites))
    return Scene(positions, types.tolist(), cells * edge * distance)


class Style:
    def __init__(self, style: str, potential: Potential, log: str = "none") -> None:
        self.lmp = lammps(cmdargs=["-screen", "none", "-log", log, "-nocite"])
        self.lmp.commands_string(f"""
            units metal
            atom_modify map yes sort 0 0
            neigh_modify one 10000
            region box block 0 10 0 10 0 10
            create_box {len(potential.elements)} box
            pair_style {style}
            {potential.commands}
            mass * 50
            compute energy all pe/atom
            compute stress all stress/atom NULL virial
            compute sum all reduce sum c_energy c_stress[1]
            thermo_style custom step pe pxx pyy pzz pxy pxz pyz c_sum[*]
        """)

    def evaluate(self, scene: Scene) -> dict[str, Floats]:
        lmp, count = self.lmp, len(scene.types)
        lmp.command("delete_atoms group all")
        lmp.command(
            f"change_box all x final 0 {scene.length} y final 0 {scene.length} "
            f"z final 0 {scene.length + scene.vacuum} units box"
        )
        lmp.create_atoms(count, range(1, count + 1), scene.types, scene.positions.ravel().tolist())
        # Nothing moves the atoms. In a run of no steps, the EAM styles would use doubles.
        lmp.command("run 1 post no")
        per_atom = BAR * lmp.get_thermo("vol") / count
        names = ("pxx", "pyy", "pzz", "pxy", "pxz", "pyz")
        return {
            "forces": lmp.numpy.extract_atom("f")[:count].copy(),
            "energies": lmp.numpy.extract_compute("energy", 1, 1)[:count].copy(),
            "virials": BAR * lmp.numpy.extract_compute("stress", 1, 2)[:count],
            "energy": np.array(lmp.get_thermo("pe") / count),
            "virial": per_atom * np.array([lmp.get_thermo(name) for name in names]),
        }


def nearest_distance(potential: Potential, style: Style) -> float:
    """Some potentials collapse at short distances, and some have dents near the cutoff."""
    distances = 1.3 * 1.08 ** np.arange(21)
    energies = np.array(
        [style.evaluate(crystal(potential, "bcc", d, 0.0))["energy"] for d in distances]
    )
    inner = energies[1:-1]
    minima = np.flatnonzero((inner < energies[:-2]) & (inner < energies[2:]) & (inner > -20)) + 1
    deep = [place for place in minima if energies[place] <= 0.7 * energies[minima].min()]
    return float(distances[deep[-1]]) if deep else 2.5
