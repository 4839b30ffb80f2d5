"""Writes twin.data: a slab of magnesium, with its mirror image in a {10-12} plane above z = 0."""

import numpy as np

import martensite

A, C = 3.19, 3.19 * 1.627
# The twin shears along y. That direction repeats after one cell along b and one along c.
shear = np.array([0, A * 3**0.5, C])
period = float(np.linalg.norm(shear))
axes = np.array([[1, 0, 0], shear / period, np.cross([1, 0, 0], shear / period)])
spacing = A * 3**0.5 * C / period / 2

block = martensite.build("hcp", (A, C), (6 * A, 60 * shear[1], 60 * C))
points = (block.positions - 30 * shear) @ axes.T
points = points[(points[:, 1] > -1e-6) & (points[:, 1] < 8 * period - 1e-6)]
# A {10-12} plane is corrugated, and the mirror goes through its middle.
points[:, 2] -= points[abs(points[:, 2]) < spacing / 2, 2].mean()
layers = np.rint(points[:, 2] / spacing)
parent = points[(layers <= 0) & (layers >= -32)]
twin = points[(layers < 0) & (layers >= -16)] * (1, 1, -1)
atoms = np.concatenate([parent, twin])

box = f"0 {6 * A} xlo xhi\n0 {8 * period} ylo yhi\n-70 40 zlo zhi\n"
header = f"A twin in magnesium\n\n{len(atoms)} atoms\n1 atom types\n{box}\nAtoms # atomic\n"
rows = np.column_stack([np.arange(len(atoms)) + 1, atoms])
np.savetxt("twin.data", rows, "%d 1 %.4f %.4f %.4f", header=header, comments="")
print(f"wrote {len(atoms)} atoms to twin.data")
