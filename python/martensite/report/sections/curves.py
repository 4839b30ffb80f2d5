"""What a report says and draws of a run's history."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.figure import Figure

from ...analysis.curves import FINISH, START, Axis, Crossing, Curves
from ...plots.curves import plot_curves, plot_stress
from ..outputs import Outputs
from ..subject import Subject

ORDER = 20
FIGURES = {
    "curves": "The fractions through the run.",
    "stress": (
        "The stress against the strain, and the fraction of martensite beside it. Tension is "
        "positive."
    ),
}
_TEMPERATURES = ("Ms", "Mf", "As", "Af")
_STRESSES = tuple(f"stress_{name}" for name in _TEMPERATURES)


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


def write(subject: Subject, outputs: Outputs) -> None:
    history, logged, against = subject.history, subject.logged, subject.against
    if history.product is None:
        return
    fractions = logged.phase_fractions if logged else history.fractions
    curves = Curves.of(fractions, (logged or history).columns, subject.log, subject.units)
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
    outputs.plot("curves", (7.5, 4), plot_curves, curves, axis, marks)
    if strain and stress:

        def loop(figure: Figure) -> None:
            left, right = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
            plot_stress(left, right, curves, strain, stress)

        outputs.draw("stress", (9, 4), loop)
