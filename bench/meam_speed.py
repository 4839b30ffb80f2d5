"""The fast forms of pair_style meam against the bundled one."""

from dataclasses import dataclass, replace

from timing import MIXED, OPT, Bench, Case, show, show_ratio

AVX2 = {"MARTENSITE_SIMD": "AVX2"}
NITI = "NiTi_Ko2015.library Ni Ti NiTi_Ko2015.meam Ni Ti"
B2 = "lattice bcc 3.0\n{box}create_box 2 box\ncreate_atoms 1 box basis 2 2\n"
KOKKOS = ("-k", "on", "t", "1", "-sf", "kk", "-pk", "kokkos", "newton", "on", "neigh", "half")
SEVEN = "library_2nn.meam Mo Co Ni V Fe Al Cr MoCoNiVFeAlCr_2nn.meam"


@dataclass(frozen=True)
class Material:
    name: str
    crystal: str  # with a {box}
    cells: tuple[int, int, int]
    coefficients: str
    kelvin: int
    steps: int = 500

    def start(self, bench: Bench, copies: int = 2) -> str:
        """Commands that load a block that has settled at zero stress, repeated along each edge."""
        file = f"meam-{self.name.split(',')[0].replace(' ', '-')}.data"
        forces = f"pair_style meam\npair_coeff * * {self.coefficients}\n"
        if not (bench.folder / file).exists():
            box = "region box prism 0 {} 0 {} 0 {} 0 0 0\n".format(*self.cells)
            bench.run(
                Case(
                    f"units metal\n{self.crystal.format(box=box)}{forces}timestep 0.004\n"
                    f"velocity all create {2 * self.kelvin} 7\n"
                    f"fix 1 all npt temp {self.kelvin} {self.kelvin} 0.4 tri 0 0 2\n"
                    f"run {self.steps}\nwrite_data {file} nocoeff\n"
                )
            )
        # The barostat asks for the virial in every step.
        return (
            f"units metal\nread_data {file}\nreplicate {copies} {copies} {copies}\n{forces}"
            f"timestep 0.002\nfix 1 all npt temp {self.kelvin} {self.kelvin} 0.4 iso 0 0 4\n"
        )


MATERIALS = (
    Material("B2 NiTi, 450 K", B2, (8, 8, 8), NITI, 450),
    Material("B19p NiTi, 150 K", B2, (8, 8, 8), NITI, 150, steps=3000),
    Material(
        "HCP titanium, 900 K",
        "lattice hcp 2.95\n{box}create_box 1 box\ncreate_atoms 1 box\n",
        (10, 5, 5),
        "Ti_Kim2006.library Ti Ti_Kim2006.meam Ti",
        900,
    ),
    Material(
        "FCC CoNiVFeCr, 1000 K",
        "lattice fcc 3.63\n{box}create_box 5 box\ncreate_atoms 1 box\n"
        "variable type atom 1+floor(random(0,5,7))\nset group all type v_type\n",
        (7, 6, 6),
        f"{SEVEN} Co Ni V Fe Cr",
        1000,
    ),
)


def meam(bench: Bench) -> None:
    """Both times include the neighbour search: ours as part of Pair, and LAMMPS's as Neigh."""
    for material in MATERIALS:
        start = material.start(bench)
        ours = Case(start + "run 60", MIXED, environment=AVX2, timer="Pair+Neigh")
        cases = {"meam/opt": replace(ours, switches=OPT), "meam/mixed": ours}
        bundled = Case(start + "run 6", (), timer="Pair+Neigh")
        if bench.kokkos:
            cases["meam/kk, one thread"] = replace(bundled, switches=KOKKOS)
            cases["meam/mixed/kk, one thread"] = replace(
                ours, switches=(*KOKKOS, "-sf", "hybrid", "mixed/kk", "kk")
            )
        else:
            cases["meam/mixed with the best instructions"] = replace(ours, environment={})
        bench.show_speeds(f"{material.name}: bundled meam", bundled, cases)


def meam_size(bench: Bench) -> None:
    medium, large = (
        Case(MATERIALS[0].start(bench, copies) + f"run 3\nrun {steps}", environment=AVX2)
        for copies, steps in ((5, 20), (10, 4))
    )
    small, million = bench.take_turns(medium, large)
    show_ratio("time per atom, 1,024,000 against 128,000 atoms", million, small)
    for case in (medium, large):
        log = bench.run(case)
        show(f"memory with {log.atoms():,.0f} atoms", [log.bytes_per_atom()], "B/atom")
