"""Draws where alpha nucleates, from the output of martensite label --microstructure.

python plot.py [labelled.dump]
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from scipy.spatial import KDTree

import martensite as ms

FRAMES = (1, 2, 5, -1)
file = sys.argv[1] if len(sys.argv) > 1 else "labelled.dump"

# Each atom's distance from the nearest atom of another grain, in the first frame.
start = ms.read_microstructure(file, frame=0)
lengths, grains = np.diag(start.cell), start.grains
points = start.fractional_positions * lengths % lengths
depths = np.zeros(len(points))
for grain in set(grains) - {0}:
    depths[grains == grain] = KDTree(points[grains != grain], boxsize=lengths).query(
        points[grains == grain]
    )[0]
shells = (depths // 3).astype(int)
sizes = np.bincount(shells)
shown = np.flatnonzero(sizes > 200)

figure = Figure(figsize=(11, 7.5), layout="constrained")
rows = figure.add_gridspec(2)
top, bottom = (figure.add_subfigure(rows[k]) for k in range(2))
profile, last = bottom.subplots(1, 2)
for axes, frame in zip(top.subplots(1, len(FRAMES)), FRAMES, strict=True):
    atoms = ms.read_microstructure(file, frame=frame)
    ms.plot_grains(axes, atoms)
    axes.set_title(f"step {atoms.step}")
    alpha = np.bincount(shells, atoms.phases == ms.PHASES.index("alpha"))
    profile.plot(3 * shown + 1.5, alpha[shown] / sizes[shown], "o-", label=f"step {atoms.step}")
figure.suptitle("parent grains, darker where they have become α")
profile.set(xlabel="distance from a grain boundary (Å)", ylabel="fraction of α", ylim=(0, 1))
profile.locator_params(axis="x", nbins=5)
profile.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
ms.plot_grain_variants(last, atoms)
figure.savefig("polycrystal.png", dpi=90, bbox_inches="tight")
