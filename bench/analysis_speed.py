"""The cost of the two computes, against that of compute ptm/atom."""

import subprocess
import sys

from timing import FORCES, RUN, Bench, Case, dynamics, show, show_ratio

VARIANT = "compute v all bcc/hcp/variant\n"
# ptm/atom takes its neighbours from the pair style's list.
PTM = "pair_style zero 5.0\npair_coeff * *\ncompute v all ptm/atom fcc-hcp-bcc 0.14\n"
MICRO = "compute m all bcc/hcp/microstructure v\n"
SIZES = "1,024,000 against 93,312 atoms"


def evaluations(start: str, count: int, also: str = "") -> Case:
    """Each step asks for the per-atom output of compute v and for `also`, and does nothing else."""
    output = f"compute sum all reduce sum c_v[1]\nthermo_style custom step c_sum {also}\nthermo 1\n"
    return Case(f"{start}{output}run {count}\n", timer="Output")


def variants(bench: Bench) -> None:
    medium, large = bench.hot(36, 1.0), bench.hot(80, 1.0)
    both = evaluations(medium + VARIANT, 10, "c_v[*]")
    twelve = evaluations(medium + VARIANT.replace("bcc/hcp", "b2/b19prime"), 10, "c_v[*]")
    ptm, ours, b19prime, million = bench.take_turns(
        evaluations(medium + PTM, 1), both, twelve, evaluations(large + VARIANT, 1, "c_v[*]")
    )
    show("the fractions and all 21 columns, 93,312 atoms", ours, "us/atom")
    show_ratio("speed against compute ptm/atom", ptm, ours)
    show_ratio("time of compute b2/b19prime/variant against it", b19prime, ours)
    show_ratio(f"time per atom, {SIZES}", million, ours)

    with_compute, without = (
        bench.run(Case(script + "run 0\n")).bytes_per_atom() for script in (both.script, medium)
    )
    show("memory", [with_compute - without], "B/atom")

    plain, carrying = bench.alternate(
        bench.hot(16) + FORCES + dynamics(0.07, "lm"),
        "run 16\n",
        VARIANT + "run 16\nuncompute v\n",
    )
    show_ratio("a step with the compute idle, against none", carrying, plain)


def quenched(bench: Bench, copies: int) -> str:
    """Commands that load the martensite of bench.hot(12), repeated along each edge."""
    name = "quenched.data"
    if not (bench.folder / name).exists():
        quench = f"{dynamics(0.07, 'lm', kelvin=700)}run 2000\nwrite_data {name} nocoeff\n"
        bench.run(Case(bench.hot(12) + FORCES + quench))
    return f"units metal\nread_data {name}\nreplicate {copies} {copies} {copies}\n"


def quenched_dump(bench: Bench, copies: int) -> str:
    dump = f"quenched-{copies}.dump"
    if not (bench.folder / dump).exists():
        bench.run(Case(f"{quenched(bench, copies)}write_dump all custom {dump} id x y z\n"))
    return dump


def microstructure(bench: Bench) -> None:
    """On martensite, since its boundaries and domains cost more than the parent does."""

    def start(copies: int, computes: str) -> str:
        """The reference is the parent, and the positions are those of its martensite."""
        repeat, dump = f"replicate {copies} {copies} {copies}\n", quenched_dump(bench, copies)
        return f"{bench.hot(12, 1.0)}{repeat}{computes}read_dump {dump} 0 x y z\n"

    ptm, alone, both, million = bench.take_turns(
        evaluations(start(3, PTM), 1),
        evaluations(start(3, VARIANT), 5),
        evaluations(start(3, VARIANT + MICRO), 5, "c_m[*]"),
        evaluations(start(7, VARIANT + MICRO), 1, "c_m[*]"),
    )
    show_ratio(
        "its time against ptm/atom's", [b - a for a, b in zip(alone, both, strict=True)], ptm
    )
    show_ratio("the same with compute bcc/hcp/variant", both, ptm)
    show_ratio("time per atom, 1,185,408 against 93,312 atoms", million, both)


def polycrystal(bench: Bench, length: int, count: int) -> str:
    """Commands that load BCC grains with the disorder of 1400 K."""
    name = bench.folder / f"grains-{length}.data"
    if not name.exists():
        build = RUN.parent / "examples/10-polycrystal/build.py"
        bench.folder.mkdir(parents=True, exist_ok=True)
        command = [sys.executable, str(build), str(length), str(count)]
        subprocess.run(command, cwd=bench.folder, check=True, capture_output=True)
        (bench.folder / "polycrystal.data").rename(name)
    heat = "displace_atoms all random 0.35 0.35 0.35 1 units box\n"
    return f"units metal\nread_data {name.name}\nmass 1 1\nneighbor 1.0 bin\n{heat}"


def grains(bench: Bench) -> None:
    """The set-up of orient auto, on polycrystals with the disorder of 1400 K, and on martensite."""

    def set_up(start: str) -> tuple[float, float, float]:
        """Microseconds and bytes for each atom, and the grains found."""
        timed = (
            "variable start timer\ncompute v all bcc/hcp/variant orient auto\nvariable stop timer\n"
            "print 'set-up $(v_stop-v_start)'\ninfo memory\nrun 0\n"
        )
        log = bench.run(Case(start + timed))
        return (
            1e6 * log.last(r"^set-up (\S+)") / log.atoms(),
            2**20 * log.last(r"^Maximum resident set size: (\S+)") / log.atoms(),
            log.last(r"found (\d+) grain"),
        )

    def martensite(copies: int) -> str:
        return f"{quenched(bench, copies)}neighbor 1.0 bin\n"

    for what, medium, large in (
        (
            "BCC, 10^5 atoms in 6 grains and 10^6 in 60",
            polycrystal(bench, 124, 6),
            polycrystal(bench, 268, 60),
        ),
        ("the parent of a martensite, 10^5 and 10^6 atoms", martensite(3), martensite(7)),
    ):
        ptm = evaluations(medium + PTM, 1)
        turns = [
            (bench.run(ptm).microseconds_per_atom_step(ptm.timer), set_up(medium), set_up(large))
            for _ in range(bench.repeats)
        ]
        peer, *sizes = zip(*turns, strict=True)
        (small, memory, found), (million, more_memory, more_found) = (
            zip(*size, strict=True) for size in sizes
        )
        print(f"  {what}: {found[0]:.0f} and {more_found[0]:.0f} grains found")
        show_ratio("  set-up against one ptm/atom", small, peer)
        show_ratio("  its time per atom, 10^6 against 10^5 atoms", million, small)
        show("  the process's peak memory", memory[:1], "B/atom", f"{more_memory[0]:.0f} at 10^6")
