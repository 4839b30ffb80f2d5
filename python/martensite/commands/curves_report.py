"""What a report says and draws of a run's history, and several runs on one plot."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ..analysis.curves import FINISH, START, Axis, Crossing, Curves
from ..analysis.read import History
from ..io.arrays import Columns
from ..plots.curves import plot_curves, plot_stress
from ..plots.drawing import legend_beside, literal
from ..plots.palette import family_color
from .outputs import FORMATS, Outputs

_TEMPERATURES = ("Ms", "Mf", "As", "Af")
_STRESSES = tuple(f"stress_{name}" for name in _TEMPERATURES)


def fractions_in(history: History) -> Columns:
    """Those of the microstructure if the log has them, since heat blurs the raw labels."""
    for name in history.columns:
        second = name.replace("[1]", "[2]")
        is_micro = name.endswith("[1]") and "micro" in name and second in history.columns
        if is_micro and np.isfinite([history[name], history[second]]).all():
            return {"parent": history[name], "martensite": history[second]}
    *variants, parent, undefined = history.fractions.T
    return {"parent": parent, "martensite": np.sum(variants, axis=0), "undefined": undefined}


def _marks(names: Sequence[str], curves: Curves, axis: Axis, sign: float) -> dict[str, Crossing]:
    found = zip(names, curves.transitions(axis, sign), strict=True)
    return {name: crossing for name, crossing in found if crossing}


def _findings(
    marks: dict[str, Crossing], names: Sequence[str], axis: Axis, outputs: Outputs
) -> Iterator[str]:
    values = {name: (mark.value, mark.uncertainty) for name, mark in marks.items()}
    if len(marks) == len(names):
        forward, back = (
            np.mean([marks[name].value for name in pair]) for pair in (names[:2], names[2:])
        )
        error = float(np.mean([mark.uncertainty for mark in marks.values()]))
        values[names[0].replace("Ms", "hysteresis")] = float(abs(back - forward)), error
    for name, (value, error) in values.items():
        outputs.note(name, value, axis.unit)
        outputs.note(f"{name}_uncertainty", error, axis.unit)
    if not values:
        return
    texts = (
        f"{name.removeprefix('stress_')} = {value:.4g} ± {error:.2g} {axis.unit}"
        for name, (value, error) in values.items()
    )
    missing = [name.removeprefix("stress_") for name in names if name not in marks]
    end = f" The run does not reach {', '.join(missing)}." * bool(missing)
    yield f"By the {axis.name}: {', '.join(texts)}.{end}"
    outputs.methods.append(
        f"Along the {axis.name}, a transformation starts where the new phase last passes "
        f"{START:.0%} of parent and martensite, and finishes where it first passes {FINISH:.0%}. "
        "Each point is interpolated between two frames, whose distance is its uncertainty. The "
        "hysteresis is the distance between the middles of the two transformations."
    )


def write(curves: Curves, against: str | None, outputs: Outputs) -> None:
    axis, marks = curves.axis(against), {}
    if len(axis.values) < 2:
        return
    strain, stress, ramp = curves.strain(), curves.stress(), curves.stress(is_smooth=True)
    if temperature := curves.temperature(against):
        found = _marks(_TEMPERATURES, curves, temperature, -1)
        outputs.say(_findings(found, _TEMPERATURES, temperature, outputs))
        marks = found if axis.name == temperature.name else {}
    elif ramp:
        sign = np.sign(ramp.values[abs(ramp.values).argmax()])
        outputs.say(_findings(_marks(_STRESSES, curves, ramp, sign), _STRESSES, ramp, outputs))
    outputs.draw(
        "curves", (7.5, 4), lambda figure: plot_curves(figure.subplots(), curves, axis, marks)
    )
    if strain and stress:

        def loop(figure: Figure) -> None:
            left, right = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
            plot_stress(left, right, curves, strain, stress)

        outputs.draw("stress", (9, 4), loop)


def _curve_in(folder: Path) -> list[dict[str, str]]:
    file = folder / "curves-data.csv"
    if not file.is_file():
        raise ValueError(f"there is no {file}. Give the folders of reports on several frames each")
    with file.open(encoding="utf-8", newline="") as stream:
        rows = [
            row for row in csv.DictReader(stream) if row.get("series", "").startswith("martensite")
        ]
    if not rows or not {"x", "y", "x_axis"} <= set(rows[0]):
        raise ValueError(
            f"{file} has no curve of martensite. Write it again with martensite report"
        )
    return rows


def compare(folders: Sequence[Path], output: Path) -> None:
    """Sets the curves of martensite from the folders of several reports on one plot."""
    if output.suffix[1:] not in FORMATS:
        raise ValueError(f"the name of the plot must end with one of {', '.join(FORMATS)}")
    runs = {str(folder): _curve_in(folder) for folder in folders}
    if len(labels := {rows[0]["x_axis"] for rows in runs.values()}) > 1:
        raise ValueError(
            f"the curves are against {' and '.join(sorted(labels))}. Report each with the same "
            "--against"
        )

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        for number, (name, rows) in enumerate(runs.items(), 1):
            for series in dict.fromkeys(row["series"] for row in rows):
                points = [
                    (float(row["x"] or "nan"), float(row["y"]))
                    for row in rows
                    if row["series"] == series
                ]
                style = "--" if series.endswith(("heating", "unloading")) else "-"
                # Matplotlib hides a label that starts with an underscore.
                label = literal(f" {name}{series.removeprefix('martensite')}")
                axes.plot(*np.transpose(points), style, color=family_color(number), label=label)
        axes.set(xlabel=literal(min(labels)), ylabel="fraction of martensite", ylim=(-0.03, 1.03))
        legend_beside(axes)

    Outputs(output.parent.resolve(), output.suffix[1:]).draw(output.stem, (7.5, 4), draw)
