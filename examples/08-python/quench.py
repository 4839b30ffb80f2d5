"""Drives a quench from Python, and reads the outputs as NumPy arrays: ./run python quench.py"""

import numpy as np
from lammps import LMP_STYLE_ATOM, LMP_STYLE_GLOBAL, LMP_TYPE_ARRAY, LMP_TYPE_VECTOR, lammps

lmp = lammps(cmdargs=["-sf", "mixed", "-screen", "none", "-log", "none"])
lmp.commands_string("""
    units metal
    lattice bcc 3.324
    region box prism 0 6 0 6 0 6 0 0 0
    create_box 1 box
    create_atoms 1 box
    mass 1 47.867
    pair_style meam/spline
    pair_coeff * * Ti.meam.spline Ti
    compute variant all bcc/hcp/variant
    fix move all npt/piola 700 700 0.347 1 scheme lm
""")

for _ in range(20):
    lmp.command("run 200")
    fractions = lmp.numpy.extract_compute("variant", LMP_STYLE_GLOBAL, LMP_TYPE_VECTOR)
    if fractions[:6].max() > 0.9:
        break

# LAMMPS hands out a fix's global vector one number at a time.
entries = [lmp.extract_fix("move", LMP_STYLE_GLOBAL, LMP_TYPE_VECTOR, k) for k in range(9)]
# A view of this rank's atoms, valid until the next command.
columns = lmp.numpy.extract_compute("variant", LMP_STYLE_ATOM, LMP_TYPE_ARRAY)
shuffle = columns[: lmp.extract_setting("nlocal"), 2]

print("fractions:", fractions.round(3))
print("F:", np.reshape(entries, (3, 3)).round(3), sep="\n")
print("mean |shuffle|:", np.abs(shuffle).mean().round(2))
lmp.close()
