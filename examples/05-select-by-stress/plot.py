"""Sets the winner of in.select beside the work of the load. Run it where in.select ran."""

import numpy as np
from matplotlib.figure import Figure

import martensite as ms

history = ms.read_log("log.lammps")
atoms = ms.read_dump("select.dump")
load = ms.symmetric_tensor([history[f"v_P{ij}"][-1] for ij in ms.COMPONENTS])

winner = int(np.argmax(history.fractions[-1, :6])) + 1
stretches = atoms.principal_stretches(winner)
megapascals_per_bar = 0.1
work = [
    -megapascals_per_bar * np.sum(load * (ms.ideal_stretch(variant, stretches) - np.eye(3)))
    for variant in ms.VARIANTS
]
print(f"largest work: variant {np.argmax(work) + 1}; largest fraction: variant {winner}")

figure = Figure(figsize=(10, 3.6), layout="constrained")
left, right = figure.subplots(1, 2, width_ratios=(2, 1))
ms.plot_fractions(left, history)
right.bar(ms.VARIANTS, work, color=[ms.COLORS[variant] for variant in ms.VARIANTS])
right.set(xlabel="variant", ylabel="work of the load (MPa)", xticks=ms.VARIANTS)
figure.savefig("select.png", dpi=120)
