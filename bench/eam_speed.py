"""The fast forms of the EAM styles against LAMMPS's /opt, over whole steps of NVE dynamics."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from meam_speed import AVX2
from timing import MIXED, OPT, Bench, Case, show, show_ratio

CATALOGUE = Path(os.environ.get("MARTENSITE_CATALOGUE", ""))
NIAL = CATALOGUE / "2009--Purja-Pun-G-P--Ni-Al--LAMMPS--ipr1/Mishin-Ni-Al-2009.eam.alloy"
FIVE = CATALOGUE / "2018--Farkas-D--Fe-Ni-Cr-Co-Cu--LAMMPS--ipr2/FeNiCrCoCu-heafixed.setfl"
INTEL = ("-sf", "intel", "-pk", "intel", "0", "omp", "1", "mode", "mixed")


@dataclass(frozen=True)
class Material:
    name: str
    lattice: str
    cells: int
    types: str  # the commands that follow the box
    style: str
    file: Path | str
    elements: str
    kelvin: int

    def start(self, bench: Bench, copies: int = 1, skin: float = 2.0) -> str:
        """Commands that load the crystal at its temperature, repeated along each edge."""
        data = f"eam-{self.name.split(',')[0].replace(' ', '-')}.data"
        forces = f"pair_style {self.style}\npair_coeff * * '{self.file}' {self.elements}\n"
        dynamics = f"neighbor {skin} bin\ntimestep 0.002\nfix 1 all nve\n"
        if not (bench.folder / data).exists():
            bench.run(
                Case(
                    f"units metal\nlattice {self.lattice}\n"
                    f"region box block{f' 0 {self.cells}' * 3}\n{self.types}{forces}{dynamics}"
                    f"velocity all create {2 * self.kelvin} 7\nrun 500\nwrite_data {data} nocoeff\n"
                )
            )
        return (
            f"units metal\nread_data {data}\nreplicate {copies} {copies} {copies}\n"
            f"{forces}{dynamics}thermo 100\n"
        )


ONE = "create_box 1 box\ncreate_atoms 1 box\n"
B2 = "create_box 2 box\ncreate_atoms 1 box basis 2 2\n"
RANDOM = (
    "create_box 5 box\ncreate_atoms 1 box\n"
    "variable type atom 1+floor(random(0,5,7))\nset group all type v_type\n"
)
MATERIALS = (
    Material("Fe_mm, 900 K", "bcc 2.88", 26, ONE, "eam/fs", "Fe_mm.eam.fs", "Fe", 900),
    Material("Cu_u3, 800 K", "fcc 3.65", 20, ONE, "eam", "Cu_u3.eam", "", 800),
    Material("B2 NiAl, 900 K", "bcc 2.86", 26, B2, "eam/alloy", NIAL, "Ni Al", 900),
    Material(
        "FeNiCrCoCu, 1000 K", "fcc 3.6", 20, RANDOM, "eam/alloy", FIVE, "Fe Ni Cr Co Cu", 1000
    ),
)


def eam(bench: Bench) -> None:
    """A skin of 2 A is LAMMPS's default. With 1 A the lists are shorter, and are made again."""
    intel = os.environ.get("MARTENSITE_INTEL_LMP")
    for material in MATERIALS:
        if isinstance(material.file, Path) and not material.file.exists():
            print(f"  {material.name}: left out, until tools/checks/catalogue has its potential")
            continue
        for skin in (2.0, 1.0):
            start = material.start(bench, skin=skin)
            opt = Case(start + "run 100", OPT)
            cases = {
                "/mixed with AVX2": Case(start + "run 400", MIXED, environment=AVX2),
                "/mixed with the best instructions": Case(start + "run 400", MIXED),
            }
            if intel:
                cases["/intel"] = replace(opt, switches=INTEL, program=intel)
            bench.show_speeds(f"{material.name}, skin {skin}: {material.style}/opt", opt, cases)


def eam_size(bench: Bench) -> None:
    small, large = (
        Case(MATERIALS[0].start(bench, copies) + f"run {steps}", environment=AVX2)
        for copies, steps in ((1, 1000), (3, 100))
    )
    two_threads = replace(small, environment=AVX2 | {"MARTENSITE_THREADS": "2"})
    few, many, threads, ranks = bench.take_turns(small, large, two_threads, replace(small, ranks=2))
    show_ratio("time per atom, 949,104 against 35,152 atoms", many, few)
    show_ratio("speed of 2 threads", few, threads)
    show_ratio("speed of 2 ranks", few, ranks)
    log = bench.run(large)
    show(f"memory with {log.atoms():,.0f} atoms", [log.bytes_per_atom()], "B/atom")
