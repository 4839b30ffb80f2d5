"""Writes polycrystal.data, a periodic cube of BCC grains: python build.py [LENGTH [GRAINS]]"""

import sys

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

A0 = 3.324
length = float(sys.argv[1]) if len(sys.argv) > 1 else 124.0
count = int(sys.argv[2]) if len(sys.argv) > 2 else 6

random = np.random.default_rng(1)
centres = random.uniform(0, length, (count, 3))
nearest_centre = KDTree(centres, boxsize=length)
reach = int(0.87 * length / A0) + 1
corners = np.mgrid[-reach:reach, -reach:reach, -reach:reach].reshape(3, -1).T
lattice = A0 * np.concatenate([corners, corners + 0.5])

grains = []
for grain, centre in enumerate(centres):
    offsets = Rotation.from_quat(random.normal(size=4)).apply(lattice)
    points = (centre + offsets[abs(offsets).max(axis=1) < length / 2]) % length
    grains.append(points[nearest_centre.query(points)[1] == grain])
atoms = np.concatenate(grains)
overlapping = KDTree(atoms, boxsize=length).query_pairs(0.6 * A0, output_type="ndarray")
atoms = np.delete(atoms, overlapping[:, 1], axis=0)

box = "".join(f"0 {length} {axis}lo {axis}hi\n" for axis in "xyz")
header = f"BCC polycrystal\n\n{len(atoms)} atoms\n1 atom types\n{box}\nAtoms # atomic\n"
rows = np.column_stack([np.arange(1, len(atoms) + 1), atoms])
np.savetxt("polycrystal.data", rows, "%d 1 %.4f %.4f %.4f", header=header, comments="")
print(f"wrote {len(atoms)} atoms in {count} grains to polycrystal.data")
