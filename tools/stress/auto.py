"""Runs damp auto through changes that outrun its measurements. Every run must finish.

usage: auto.py [--seeds N] [NAME...]
"""

import argparse
import sys
from itertools import product

from lammps import lammps

FIXES, SCHEMES = ("langevin/overdamped", "npt/piola"), ("lm", "heun", "euler")
TITANIUM = """
lattice bcc 3.324
region box prism 0 6 0 6 0 6 0 0 0
create_box 1 box
create_atoms 1 box
mass 1 47.867
pair_style meam/spline
pair_coeff * * Ti.meam.spline Ti
"""
SLAB = """
boundary p p s
lattice bcc 3.0
region atoms block 0 3.99 0 3.99 0 3.99
region box prism 0 4 0 4 0 4 0 0 0
create_box 2 box
create_atoms 1 region atoms basis 2 2
pair_style meam
pair_coeff * * NiTi_Ko2015.library Ni Ti NiTi_Ko2015.meam Ni Ti
"""
SQUEEZE = "change_box all x scale 0.9 y scale 0.9 z scale 0.9 remap"


def scripts(fix: str, seed: int, scheme: str) -> dict[str, str]:
    def move(temperatures: str, more: str = "") -> str:
        return f"fix 1 all {fix} {temperatures} auto {seed} scheme {scheme} {more}\n"

    def jump(before: float, after: float) -> str:
        return f"variable jump equal {before}+(step>1500)*{after - before}\n"

    # A fixed box is compressed by as much as the pressure would.
    load = (
        jump(0, 5e5) + move("700 700", "pressure v_jump 0") + "run 2500"
        if fix == "npt/piola"
        else move("700 700") + f"run 1500\n{SQUEEZE}\nrun 1000"
    )
    return {
        "ramp": TITANIUM + move("700 1700") + "run 6000",
        "jump": TITANIUM + jump(100, 1800) + move("v_jump 0") + "run 2500",
        "50-GPa": TITANIUM + load,
        "melting": TITANIUM + move("1400 4000") + "run 3000",
        "slab": SLAB + move("450 450") + "run 4000",
    }


def last_step(fix: str, script: str) -> float | None:
    """Its h, or nothing if the run stops."""
    lmp = lammps(cmdargs=["-sf", "mixed", "-screen", "none", "-log", "none", "-nocite"])
    try:
        lmp.commands_string("units metal\n" + script)
        return float(lmp.extract_fix("1", 0, 1, 24 if fix == "npt/piola" else 0))
    # The module raises nothing more specific.
    except Exception as error:
        print(error)
        return None
    finally:
        lmp.close()


def main() -> None:
    names = list(scripts(FIXES[0], 1, SCHEMES[0]))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(names))
    options = parser.parse_args()
    stopped = 0
    for scheme, name, fix in product(SCHEMES, options.names or names, FIXES):
        seeds = range(1, options.seeds + 1)
        steps = [h for seed in seeds if (h := last_step(fix, scripts(fix, seed, scheme)[name]))]
        stopped += len(seeds) - len(steps)
        print(
            f"{name:8} {fix:20} {scheme:6} {len(steps)} of {len(seeds)} finish, with h from "
            f"{min(steps, default=0):.3g} to {max(steps, default=0):.3g}",
            flush=True,
        )
    sys.exit(1 if stopped else 0)


main()
