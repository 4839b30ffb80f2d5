"""A summary and pictures of a run."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from . import dump
from .crystal import TRIPLETS, VARIANTS
from .files import Files, expand, progress_bar
from .plots import plot_fractions, plot_sequence, plot_slice, plot_stretches
from .read import PARENT, UNDEFINED, History, Rename, Snapshot, iter_frames, read_log, snapshot


def summary(atoms: Snapshot) -> Iterator[str]:
    labels = atoms.labels
    share = {label: float(np.mean(labels == label)) for label in (*VARIANTS, PARENT, UNDEFINED)}
    for variant in VARIANTS:
        yield f"variant {variant}  {share[variant]:6.1%}"
    yield f"parent     {share[PARENT]:6.1%}"
    yield f"undefined  {share[UNDEFINED]:6.1%}"

    left = tuple(variant for variant in VARIANTS if share[variant] > 0.05)
    if len(left) == 1:
        stretches = ", ".join(f"{value:.3f}" for value in atoms.principal_stretches(left[0]))
        yield f"Variant {left[0]} is left, with the principal stretches {stretches}."
        if 0.02 < np.mean(atoms.shuffle[labels == left[0]] > 0) < 0.98:
            yield "Its shuffle has both signs: it has antiphase boundaries or stacking faults."
    elif left in TRIPLETS:
        yield f"Variants {left} are left. They share a <111> direction."
    elif left:
        yield f"Variants {left} are left."
    else:
        yield "No variant has 5% of the atoms."


def milestones(files: list[Path], compute: str | None, rename: Rename) -> list[Snapshot]:
    """The start, the end, and where a third and two thirds of the final HCP have formed.

    It reads the dump twice, so as to hold no other frame.
    """
    with progress_bar(files, "reading") as bar:
        frames = enumerate(iter_frames(files, compute, rename, bar.update))
        hcp = {place: np.mean(atoms.labels > 0) for place, atoms in frames if atoms.labels.size}
    if not hcp:
        raise ValueError(f"{files[0]} has no whole frame with atoms in it")
    first, last = min(hcp), max(hcp)
    between = (min(k for k in hcp if hcp[k] >= part * hcp[last]) for part in (1 / 3, 2 / 3))
    wanted = {first, *between, last}
    with progress_bar(files, "picking") as bar:
        again = zip(range(last + 1), dump.frames(files, bar.update), strict=False)
        return [snapshot(frame, compute, rename) for place, frame in again if place in wanted]


def draw(history: History, frames: list[Snapshot], folder: Path) -> Iterator[Path]:
    atoms = frames[-1]
    figures = {
        "variants": Figure(figsize=(10, 3.3), layout="constrained"),
        "fractions": Figure(figsize=(6.4, 4), layout="constrained"),
        "slices": Figure(figsize=(10, 4), layout="constrained"),
        "stretches": Figure(figsize=(9, 4), layout="constrained"),
    }
    plot_sequence(figures["variants"], frames)
    plot_fractions(figures["fractions"].subplots(), history)
    left, right = figures["slices"].subplots(1, 2)
    plot_slice(left, atoms)
    plot_slice(right, atoms, color_by="shuffle")
    plot_stretches(list(figures["stretches"].subplots(2, 3).flat), atoms)
    for name, figure in figures.items():
        figure.savefig(folder / f"{name}.png", dpi=120)
        yield folder / f"{name}.png"


def report(
    log: Path,
    dumps: Files,
    compute: str | None = None,
    folder: Path = Path(),
    rename: Rename = None,
) -> None:
    history = read_log(log, compute, rename=rename)
    files = expand(dumps)
    frames = milestones(files, compute, rename)
    print("", *summary(frames[-1]), "", sep="\n")
    folder.mkdir(parents=True, exist_ok=True)
    for picture in draw(history, frames, folder.resolve()):
        print("drew", picture)
    print("OVITO opens", files[0].resolve())
