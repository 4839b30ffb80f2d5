"""Draws the stress and the variants of in.loading against its strain. Run it where that ran."""

from matplotlib.figure import Figure

import martensite as ms

history = ms.read_log("log.lammps")

figure = Figure(figsize=(10, 3.6), layout="constrained")
left, right = figure.subplots(1, 2)
# The first row comes before the first average.
left.plot(history["v_extension"][1:], history["v_tension"][1:], color="black")
left.set(xlabel="strain, $F_{xx} - 1$", ylabel="nominal tension (GPa)")
ms.plot_fractions(right, history, against="v_extension")
right.set_xlabel(left.get_xlabel())
figure.savefig("loading.png", dpi=120)
