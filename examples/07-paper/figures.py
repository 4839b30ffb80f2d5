"""Draws the figures and prints the table of doc/paper.md: python figures.py FOLDER

It holds runs of in.paper, each in a folder named BOX-CELLS-seedN, as ./run paper leaves them.
"""

import itertools
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import martensite as ms

PHASES = {"FCC": "c_phase[1]", "HCP": "c_phase[2]", "BCC": "c_phase[3]"}


@dataclass
class Run:
    name: str
    history: ms.History
    frames: list[ms.Snapshot]

    @property
    def end(self) -> ms.Snapshot:
        return self.frames[-1]

    @property
    def largest(self) -> list[int]:
        """The variants, the largest first."""
        return [int(k) + 1 for k in np.argsort(-self.history.fractions[-1, :6], kind="stable")]

    @property
    def left(self) -> list[int]:
        return sorted(k for k in ms.VARIANTS if self.history.fractions[-1, k - 1] > 0.05)

    def c_axis(self, variant: int) -> NDArray[np.float64]:
        mean: NDArray[np.float64] = self.end.c_axes[self.end.labels == variant].mean(axis=0)
        return mean / float(np.linalg.norm(mean))

    def shared_direction(self) -> NDArray[np.float64]:
        """The line in which the basal planes of the two largest variants meet."""
        first, second = (ms.crystal.variant_axes(k)[2] for k in self.largest[:2])
        return np.cross(first, second)


def read(folder: Path) -> Run:
    return Run(
        folder.name, ms.read_log(folder / "log.lammps"), ms.read_frames(folder / "paper.dump")
    )


def overview(run: Run, normal: NDArray[np.float64]) -> Figure:
    figure = Figure(figsize=(11, 10.5), layout="constrained")
    rows = figure.add_gridspec(3, height_ratios=(3.2, 3.1, 4.2))
    top, middle, bottom = (figure.add_subfigure(rows[k]) for k in range(3))
    phases, variants = top.subplots(1, 2, width_ratios=(2, 3))
    tau = run.history["v_tau"]
    for (name, column), style in zip(PHASES.items(), ("-.", "-", "--"), strict=True):
        phases.plot(tau, run.history[column], style, color="black", label=name)
    phases.plot(
        tau, 1 - sum(run.history[c] for c in PHASES.values()), ":", color="black", label="other"
    )
    ms.plot_fractions(variants, run.history)
    phases.set(xlabel=variants.get_xlabel(), ylabel="fraction, by PTM", ylim=(0, 1))
    phases.legend(frameon=False)

    ms.plot_sequence(middle, [run.frames[k] for k in (0, 1, len(run.frames) // 2, -1)])
    by_variant, by_sign = bottom.subplots(1, 2)
    ms.plot_slice(by_variant, run.end, normal.tolist())
    ms.plot_slice(by_sign, run.end, normal.tolist(), color_by="shuffle")
    return figure


def histograms(run: Run, theory: NDArray[np.float64]) -> Figure:
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    ms.plot_stretches(list(figure.subplots(2, 3).flat), run.end, theory)
    figure.axes[0].legend(frameon=False, fontsize="small")
    return figure


def seeds(runs: list[Run]) -> Figure:
    figure = Figure(figsize=(3.1 * len(runs), 5.6), layout="constrained")
    for run, (top, bottom) in zip(
        runs, figure.subplots(2, len(runs), squeeze=False).T, strict=True
    ):
        ms.plot_fractions(top, run.history)
        top.get_legend().set_visible(run is runs[-1])
        top.set(title=run.name, ylim=(0, 0.5))
        ms.plot_slice(bottom, run.end, run.shared_direction().tolist(), legend=False)
    return figure


def table_row(run: Run, theory: NDArray[np.float64]) -> str:
    fractions, atoms = run.history.fractions, run.end
    angles = [
        f"{np.degrees(np.arccos(abs(run.c_axis(a) @ run.c_axis(b)))):.0f}"
        for a, b in itertools.combinations(sorted(run.left, key=run.largest.index)[:3], 2)
    ]
    misfit = np.abs(
        [atoms.mean_stretch(k) - ms.ideal_stretch(k, theory) for k in run.left or run.largest[:1]]
    )
    cells = [
        run.name,
        " ".join(f"{100 * share:.0f}" for share in fractions[-1, :6]),
        f"{100 * fractions[:, :6].max(axis=0).min():.1f}",
        f"{100 * fractions[-1, 6]:.0f}",
        " / ".join(f"{100 * run.history[PHASES[name]][-1]:.0f}" for name in ("HCP", "BCC", "FCC")),
        " ".join(angles) or "-",
        f"{(misfit * np.eye(3)).max():.3f} / {(misfit * (1 - np.eye(3))).max():.3f}",
    ]
    return f"| {' | '.join(cells)} |"


def main(folder: Path) -> None:
    free = read(next(folder.glob("free-*-seed*")))
    fixed, *repeats = (
        read(run) for run in sorted(folder.glob("fixed-*-seed*"), key=lambda p: p.name[-1])
    )
    # The paper's theory: eta_2 = sqrt(3/2) eta_1, with a and c of the stress-free HCP.
    eta = free.end.principal_stretches(free.largest[0])
    a = (eta[0] + eta[1] / np.sqrt(1.5)) / 2
    theory = np.array([a, np.sqrt(1.5) * a, eta[2]])

    figures = {
        "free": overview(free, ms.crystal.variant_axes(free.largest[0])[0]),
        "free-stretches": histograms(free, theory),
        "fixed": overview(fixed, fixed.shared_direction()),
        "fixed-stretches": histograms(fixed, theory),
        "seeds": seeds(repeats),
    }
    for name, figure in figures.items():
        figure.savefig(folder / f"paper-{name}.png", dpi=90)

    print(f"stretches at zero stress {eta.round(4)}; theory {theory.round(4)}\n")
    print(
        "| run | variants 1-6 (%) | smallest peak (%) | parent (%) | PTM: HCP / BCC / FCC (%) "
        "| c axes (degrees) | U off theory: diagonal / shear |\n|---|---|---|---|---|---|---|"
    )
    for run in (free, fixed, *repeats):
        print(table_row(run, theory))


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
