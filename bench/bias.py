"""The bias of each scheme's potential energy against the reduced step, at 1400 K."""

import json
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from timing import FORCES, OPT, Bench, Case, dynamics, show

STEPS = {"euler": (0.01, 0.02, 0.04, 0.06), "heun": (0.02, 0.04, 0.06), "lm": (0.03, 0.05, 0.07)}
# The powers of h in each scheme's bias. All schemes share the energy at h = 0.
TERMS = (("euler", 1), ("euler", 2), ("heun", 2), ("lm", 2))
ACCEPTED_BIAS = 1.0  # meV/atom
LARGEST_SAFE_STEP = 0.07
BLOCKS, BLOCK_TIME = 20, 10.0

Point = tuple[str, float, float, float]  # scheme, h, energy and its standard error in meV/atom


def measure(bench: Bench, scheme: str, h: float) -> Point:
    every = round(0.1 / h)
    samples = round(BLOCK_TIME / h / every)
    script = (
        f"{bench.hot(10)}{FORCES}{dynamics(h, scheme)}run {round(3 / h)}\nreset_timestep 1000000\n"
        "variable e equal 1000*pe/atoms\n"
        f"fix mean all ave/time {every} {samples} {every * samples} v_e file e.txt "
        "format ' %.10g'\n"
        f"run {(BLOCKS + 1) * every * samples - 1000000 % (every * samples)}\n"
    )
    bench.run(Case(script, OPT))
    blocks = np.loadtxt(bench.folder / "e.txt")[-BLOCKS:, 1]
    return scheme, h, float(blocks.mean()), float(blocks.std(ddof=1) / np.sqrt(BLOCKS))


def points(bench: Bench) -> list[Point]:
    """They do not depend on the machine, so they are kept for the other benchmarks."""
    saved = bench.folder / "bias.json"
    if not saved.exists():
        saved.write_text(json.dumps([measure(bench, s, h) for s in STEPS for h in STEPS[s]]))
    return [tuple(point) for point in json.loads(saved.read_text())]


class Fit:
    def __init__(self, data: list[Point]) -> None:
        design = [[1.0, *(h**n * (s == of) for of, n in TERMS)] for s, h, _, _ in data]
        weights = np.array([1 / error for *_, error in data])
        energies = np.array([energy for _, _, energy, _ in data])
        solution = np.linalg.lstsq(design * weights[:, None], energies * weights, rcond=None)[0]
        self.exact, self.coefficients = float(solution[0]), solution[1:]

    def bias(self, scheme: str, h: NDArray[np.float64]) -> NDArray[np.float64]:
        terms = zip(self.coefficients, TERMS, strict=True)
        return sum((c * h**n for c, (of, n) in terms if of == scheme), start=np.zeros_like(h))

    def accepted_step(self, scheme: str) -> float:
        h = np.linspace(0, LARGEST_SAFE_STEP, 7001)
        return float(h[np.abs(self.bias(scheme, h)) <= ACCEPTED_BIAS].max())


def draw(data: list[Point], fit: Fit, file: Path) -> None:
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    axes.axhspan(-ACCEPTED_BIAS, ACCEPTED_BIAS, color="0.9")
    for scheme, marker in zip(STEPS, "os^", strict=True):
        h, energy, error = np.array([point[1:] for point in data if point[0] == scheme]).T
        fine = np.linspace(0, LARGEST_SAFE_STEP)
        (line,) = axes.plot(fine, fit.bias(scheme, fine))
        axes.errorbar(
            h, energy - fit.exact, error, fmt=marker, color=line.get_color(), label=scheme
        )
    axes.set(xlabel="reduced step h (Å²/eV)", ylabel="bias of the energy (meV/atom)")
    axes.legend()
    figure.savefig(file, dpi=120)


def report(bench: Bench) -> None:
    data = points(bench)
    fit = Fit(data)
    show("energy at h = 0", [fit.exact], "meV/atom")
    for scheme, h, energy, error in data:
        show(f"bias of {scheme} at h = {h}", [energy - fit.exact], "meV/atom", f"+- {error:.2f}")
    for scheme in STEPS:
        show(
            f"largest safe step of {scheme} within 1 meV/atom",
            [fit.accepted_step(scheme)],
            "A^2/eV",
        )
    draw(data, fit, bench.folder / "bias.png")
    print(f"  drew {bench.folder / 'bias.png'}")
