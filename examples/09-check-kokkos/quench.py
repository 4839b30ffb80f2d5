"""The paper's quench in a fixed box, which must end in three variants that share a <111> axis."""

from __future__ import annotations

import re
import time

from programs import EXAMPLES, Lammps, RunError
from table import Table

TRIPLETS = ({1, 3, 6}, {1, 4, 5}, {2, 3, 5}, {2, 4, 6})
REMNANT = 0.01  # the share of the atoms that the other three variants may keep, as in in.paper


def run(lammps: Lammps, table: Table, cells: int) -> None:
    what = f"quench in a fixed box of {cells}^3 cells"
    settings = {"box": "fixed", "cells": cells, "duration": 4200, "patience": 250}
    script = "".join(f"variable {name} index {value}\n" for name, value in settings.items())
    script += (EXAMPLES / "07-paper/in.paper").read_text()
    with table.attempt(what):
        start = time.monotonic()
        output = lammps.run(what, script, "-sf", "hybrid", "mixed/kk", "kk")
        # A row has the step, the reduced time, the energy, and then the variants' fractions.
        last = re.findall(r"^(.*)\nLoop time", output, re.MULTILINE)[-1].split()
        shares = dict(enumerate(map(float, last[3:9]), 1))
        leading = sorted(sorted(shares, key=shares.__getitem__)[3:])
        found = ", ".join(f"{variant} ({shares[variant]:.0%})" for variant in leading)
        others = sum(share for variant, share in shares.items() if variant not in leading)
        if set(leading) not in TRIPLETS or not others < REMNANT < min(shares[v] for v in leading):
            raise RunError(f"no triplet: variants {found}, and {others:.0%} of others")
        seconds = time.monotonic() - start
        table.row(what, "a triplet", f"variants {found}; {int(last[0]):,} steps in {seconds:.0f} s")
