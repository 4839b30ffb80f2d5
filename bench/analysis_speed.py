"""The cost of compute bcc/hcp/variant."""

from timing import FORCES, Bench, Case, dynamics, show, show_ratio

VARIANT = "compute v all bcc/hcp/variant\n"


def evaluations(bench: Bench, cells: int, compute: str, count: int) -> Case:
    """Each step asks for the per-atom output once, and does nothing else."""
    # ptm/atom takes its neighbours from the pair style's list.
    pair = "pair_style zero 5.0\npair_coeff * *\n" if "ptm" in compute else ""
    output = "compute sum all reduce sum c_v[1]\nthermo_style custom step c_sum\nthermo 1\n"
    return Case(f"{bench.hot(cells, 1.0)}{pair}{compute}{output}run {count}\n", timer="Output")


def variants(bench: Bench) -> None:
    ptm, ours, million = bench.take_turns(
        evaluations(bench, 36, "compute v all ptm/atom fcc-hcp-bcc 0.14\n", 1),
        evaluations(bench, 36, VARIANT, 5),
        evaluations(bench, 80, VARIANT, 1),
    )
    show("all 21 columns, 93,312 atoms", ours, "us/atom")
    show_ratio("speed against compute ptm/atom", ptm, ours, "3")
    show_ratio("time per atom, 1,024,000 against 93,312 atoms", million, ours, "linear")

    def bytes_per_atom(script: str) -> float:
        return bench.run(Case(script + "run 0\n")).bytes_per_atom()

    added = bytes_per_atom(evaluations(bench, 36, VARIANT, 0).script) - bytes_per_atom(
        bench.hot(36, 1.0)
    )
    show("memory", [added], "B/atom", "target: under 500")

    plain, carrying = bench.alternate(
        bench.hot(16) + FORCES + dynamics(0.07, "lm"),
        "run 16\n",
        VARIANT + "run 16\nuncompute v\n",
    )
    show_ratio("a step with the compute idle, against none", carrying, plain, "at most 1.05")
