"""Draws the fractions of in.herringbone, and a cut through its end. Run it where that ran."""

from matplotlib.figure import Figure

import martensite as ms

history = ms.read_log("log.lammps")
atoms = ms.read_dump("herringbone.dump")
boundaries = ms.boundary_table(ms.read_microstructure("herringbone.dump"))
for row in range(min(len(boundaries), 6)):
    names = ("first", "second", "kind", "twin", "parent_plane", "product_plane")
    print(*(f"{boundaries[name][row]:10}" for name in names), f"{boundaries['area'][row]:6.0f}")

# The twin planes of the largest variant are seen edge on along its e.
largest = int(atoms.fractions[:12].argmax()) + 1
figure = Figure(figsize=(11, 4.2), layout="constrained")
left, right = figure.subplots(1, 2, width_ratios=(3, 2))
ms.plot_fractions(left, history)
ms.plot_slice(right, atoms, normal=list(ms.B19PRIME.axes(largest)[0]), legend=False)
figure.savefig("herringbone.png", dpi=110)
