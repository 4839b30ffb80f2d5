"""Draws the figures and prints the tables of doc/paper.md: python figures.py FOLDER

It holds runs of in.paper and in.analysis, each in a folder BOX-CELLS-seedN, as ./run paper leaves
them. A run at another lattice constant has -aA after that.
"""

import itertools
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

import martensite as ms

Array = NDArray[np.float64]
PHASES = {
    "PTM": {"FCC": "c_phase[1]", "HCP": "c_phase[2]", "BCC": "c_phase[3]"},
    "the microstructure": {"FCC": "c_micro", "HCP": "c_micro[2]", "BCC": "c_micro[1]"},
}
AREAS = {kind: f"c_micro[{4 + k}]" for k, kind in enumerate(ms.KINDS[1:5], 1)}
NM2 = 100.0


@dataclass
class Run:
    name: str
    history: ms.History
    frames: list[ms.Snapshot]
    micro: ms.Microstructure

    @property
    def end(self) -> ms.Snapshot:
        return self.frames[-1]

    @property
    def largest(self) -> list[int]:
        """The variants, the largest first."""
        return [int(k) + 1 for k in np.argsort(-self.history.fractions[-1, :6], kind="stable")]

    @property
    def left(self) -> list[int]:
        return [k for k in self.largest if self.history.fractions[-1, k - 1] > 0.05]

    def c_axis(self, variant: int) -> Array:
        mean: Array = self.end.c_axes[self.end.labels == variant].mean(axis=0)
        return mean / float(np.linalg.norm(mean))

    def normal(self) -> list[float]:
        """For a slice: the direction that a triplet shares, or one in a variant's basal plane."""
        first, second = (ms.HCP.axes(k) for k in self.largest[:2])
        return list(first[0] if self.name.startswith("free") else np.cross(first[2], second[2]))

    def misfit(self, atoms: ms.Snapshot, theory: Array) -> str:
        """The largest departure of a remaining variant's mean U, on and off the diagonal."""
        present = [k for k in self.left or self.largest[:1] if k in atoms.labels]
        sizes = np.abs([atoms.mean_stretch(k) - ms.ideal_stretch(k, theory) for k in present])
        if not present:
            return "-"
        return " / ".join(f"{(sizes * part).max():.3f}" for part in (np.eye(3), 1 - np.eye(3)))

    def off_twin_plane(self) -> tuple[Array, Array]:
        """The areas between variants that can form a {10-11} twin, and their angles to it."""
        atoms, areas, cosines = self.micro, [], []
        in_alpha = np.isin(atoms.kinds, (1, 2)) & (atoms.phases == ms.PHASES.index("alpha"))
        for first, second in itertools.permutations(ms.VARIANTS, 2):
            plane, *others = ms.HCP.twin_planes(first, second)
            if not others:
                own = in_alpha & (atoms.variants == first) & (atoms.other_variants == second)
                areas.append(atoms.areas[own])
                cosines.append(abs(atoms.normals[own] @ plane) / np.sqrt(2))
        return np.concatenate(areas), np.degrees(np.arccos(np.concatenate(cosines).clip(0, 1)))


def read(folder: Path) -> Run:
    log, dump = folder / "analysis.log", folder / "paper.dump"
    return Run(folder.name, ms.read_log(log), ms.read_frames(dump), ms.read_microstructure(dump))


def phase_method(run: Run) -> str:
    return "PTM" if "c_phase[1]" in run.history.columns else "the microstructure"


def plot_phases(axes: Axes, run: Run) -> None:
    shares = {name: run.history[column] for name, column in PHASES[phase_method(run)].items()}
    shares["other"] = 1 - np.sum(list(shares.values()), axis=0)
    for (name, share), style in zip(shares.items(), ("-.", "-", "--", ":"), strict=True):
        axes.plot(run.history["v_tau"], share, style, color="black", label=name)
    axes.set(ylabel=f"fraction, by {phase_method(run)}", ylim=(0, 1))
    axes.legend(frameon=False)


def plot_areas(axes: Axes, run: Run) -> None:
    for (kind, column), color in zip(AREAS.items(), ms.KIND_COLORS, strict=False):
        axes.plot(run.history["v_tau"], run.history[column] / NM2, color=color, label=kind)
    axes.set(ylabel="area (nm²)", ylim=(0, None))
    axes.legend(frameon=False)


def overview(run: Run) -> Figure:
    figure = Figure(figsize=(12, 10.5), layout="constrained")
    rows = figure.add_gridspec(3, height_ratios=(3.2, 3.1, 4.2))
    top, middle, bottom = (figure.add_subfigure(rows[k]) for k in range(3))
    phases, variants, areas = top.subplots(1, 3)
    plot_phases(phases, run)
    ms.plot_fractions(variants, run.history)
    plot_areas(areas, run)
    for axes in (phases, areas):
        axes.set_xlabel(variants.get_xlabel())

    ms.plot_sequence(middle, [run.frames[k] for k in (0, len(run.frames) // 2, -2, -1)])
    left, right = bottom.subplots(1, 2)
    ms.plot_slice(left, run.end, run.normal(), color_by="shuffle")
    ms.plot_boundaries(right, run.micro, run.normal())
    return figure


def boundaries(run: Run) -> Figure:
    figure = Figure(figsize=(11, 4.6), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(5, 4))
    ms.plot_boundaries(left, run.micro, run.normal())
    ms.plot_normals(right, run.micro)
    return figure


def histograms(run: Run, theory: Array) -> Figure:
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    ms.plot_stretches(list(figure.subplots(2, 3).flat), run.end, theory)
    return figure


def seeds(runs: list[Run]) -> Figure:
    figure = Figure(figsize=(2.9 * len(runs), 5.6), layout="constrained")
    for run, (top, bottom) in zip(
        runs, figure.subplots(2, len(runs), squeeze=False).T, strict=True
    ):
        ms.plot_fractions(top, run.history)
        top.get_legend().set_visible(run is runs[-1])
        top.set(title=run.name, ylim=(0, 0.5))
        ms.plot_boundaries(bottom, run.micro, run.normal(), legend=run is runs[-1])
    return figure


def phase_cells(run: Run, theory: Array) -> dict[str, str]:
    fractions = run.history.fractions
    angles = [
        f"{np.degrees(np.arccos(abs(run.c_axis(a) @ run.c_axis(b)))):.0f}"
        for a, b in itertools.combinations(run.left[:3], 2)
    ]
    return {
        "τ": f"{run.history['v_tau'][-1]:.0f}",
        "variants 1-6 (%)": " ".join(f"{100 * share:.0f}" for share in fractions[-1, :6]),
        "smallest peak (%)": f"{100 * fractions[:, :6].max(axis=0).min():.1f}",
        "parent (%)": f"{100 * fractions[-1, 6]:.0f}",
        f"{phase_method(run)}: HCP / BCC / FCC (%)": " / ".join(
            f"{100 * run.history[PHASES[phase_method(run)][name]][-1]:.0f}"
            for name in ("HCP", "BCC", "FCC")
        ),
        "c axes (degrees)": " ".join(angles) or "-",
        "U off theory: diagonal / shear": run.misfit(run.end, theory),
    }


def boundary_cells(run: Run) -> dict[str, str]:
    areas, angles = run.off_twin_plane()
    # Less than this is a few stray atoms.
    enough = areas.sum() > NM2
    return {
        "β / α / ω (%)": " / ".join(
            f"{100 * run.history[f'c_micro[{k}]'][-1]:.0f}" for k in (1, 2, 3)
        ),
        **{f"{kind} (nm²)": f"{run.history[name][-1] / NM2:.0f}" for kind, name in AREAS.items()},
        **{
            f"within {limit}° of {{10-11}} (%)": (
                f"{100 * np.average(angles < limit, weights=areas):.0f}" if enough else "-"
            )
            for limit in (15, 30)
        },
        "junction atoms": str(run.micro.at_junction.sum()),
    }


def print_table(runs: Sequence[Run], cells_of: Callable[[Run], dict[str, str]]) -> None:
    rows = [{"run": run.name, **cells_of(run)} for run in runs]
    for cells in (list(rows[0]), ["---"] * len(rows[0]), *(list(row.values()) for row in rows)):
        print(f"| {' | '.join(cells)} |")
    print()


def print_course(run: Run, theory: Array) -> None:
    print(f"{run.name}: tau; the areas of {', '.join(AREAS)} (nm²); U off theory")
    for atoms in run.frames[1:]:
        row = np.flatnonzero(run.history["Step"] == atoms.step)[0]
        areas = " ".join(f"{run.history[column][row] / NM2:5.0f}" for column in AREAS.values())
        print(f"{run.history['v_tau'][row]:6.0f}  {areas}  {run.misfit(atoms, theory)}")
    print()


def main(folder: Path) -> None:
    def runs(pattern: str) -> list[Run]:
        return [read(run) for run in sorted(folder.glob(pattern), key=lambda run: run.name[-1])]

    free, *_ = runs("free-*-seed?")
    fixed, *repeats = runs("fixed-*-seed?")
    others = runs("free-*-a*") + runs("fixed-*-a*")
    # The paper's theory: eta_2 = sqrt(3/2) eta_1, with a and c of the stress-free HCP.
    eta = free.end.principal_stretches(free.largest[0])
    a = (eta[0] + eta[1] / np.sqrt(1.5)) / 2
    theory = np.array([a, np.sqrt(1.5) * a, eta[2]])

    def theory_for(run: Run) -> Array:
        """The same HCP, measured against this run's parent."""
        edges = [np.cbrt(np.linalg.det(r.frames[0].cell) / len(r.end.labels)) for r in (free, run)]
        return np.asarray(theory * edges[0] / edges[1])

    figures = {
        "free": overview(free),
        "free-stretches": histograms(free, theory),
        "fixed": overview(fixed),
        "fixed-stretches": histograms(fixed, theory),
        "boundaries": boundaries(fixed),
        "seeds": seeds(repeats + others[1:]),
    }
    for name, figure in figures.items():
        figure.savefig(folder / f"paper-{name}.png", dpi=90)

    print(f"stretches at zero stress {eta.round(4)}; theory {theory.round(4)}\n")
    print_table([free, fixed, *repeats, *others], lambda run: phase_cells(run, theory_for(run)))
    print_table([free, fixed, *repeats, *others], boundary_cells)
    print_course(free, theory)
    print_course(fixed, theory)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
