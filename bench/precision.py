"""Whether single precision moves the mean energy or the lattice constant at 1400 K."""

import numpy as np

from timing import FORCES, MIXED, OPT, Bench, Case, dynamics, show

CELLS, BLOCKS, BLOCK_STEPS = 6, 20, 2000
QUANTITIES = {"energy": "meV/atom", "lattice constant": "mA"}


def report(bench: Bench) -> None:
    script = (
        f"{bench.hot(CELLS)}{FORCES}{dynamics(0.07, 'lm shape diagonal', 'npt/piola')}"
        f"variable e equal 1000*pe/atoms\nvariable a equal 1000*vol^(1/3)/{CELLS}\n"
        f"fix mean all ave/time 1 {BLOCK_STEPS} {BLOCK_STEPS} v_e v_a file means.txt "
        f"format ' %.10g'\nrun {(BLOCKS + 1) * BLOCK_STEPS}\n"
    )
    blocks = []
    for switches in (OPT, MIXED):
        bench.run(Case(script, switches))
        blocks.append(np.loadtxt(bench.folder / "means.txt")[-BLOCKS:, 1:].T)
    for (name, unit), double, mixed in zip(QUANTITIES.items(), *blocks, strict=True):
        for what, values in (("with /opt", double), ("/mixed less /opt", mixed - double)):
            error = values.std(ddof=1) / np.sqrt(BLOCKS)
            show(f"{name}, {what}", [values.mean()], unit, f"+- {error:.2g}")
