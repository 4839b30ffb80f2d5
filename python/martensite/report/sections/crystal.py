"""What a report says of the crystal itself, with no parent assumed."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ...analysis.crystallites import crystallite_table, misorientation_table
from ...analysis.observe import Observation
from ...crystallography.phases import FAULTS, PHASE_NAMES
from ...plots.crystal import (
    plot_crystal_phases,
    plot_crystallites,
    plot_misorientations,
    plot_orientations,
    plot_phase_history,
)
from ..outputs import Outputs
from ..subject import Subject

ORDER = 60
FIGURES = {
    "crystal": "A cut by structure and planar fault, and by crystallite. No parent is assumed.",
    "orientations": "A cut by crystal direction, and the misorientations between the crystallites.",
    "fractions": "The fractions of the structures through the run.",
    "structures": "The fractions of the structures through the run.",
}
TABLES = {"crystallites": "Crystallites", "misorientations": "Misorientations"}
_METHOD = (
    "Structures and orientations come from polyhedral template matching [Larsen, Schmidt and "
    "Schiøtz, Modelling Simul. Mater. Sci. Eng. 24, 055007 (2016)]. An atom has a phase if its "
    "neighbours fit the same structure in the same orientation, and is otherwise disordered."
)
_UNMATCHED = (
    "This martensite is too far from FCC, HCP and BCC for their templates. The figures crystal and "
    "orientations therefore show it as disordered, though it is a crystal."
)


def _counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def _summary(seen: Observation) -> Iterator[str]:
    names = [name for name in seen.fractions if name != "disordered"]
    shares = (f"{name} {seen.fractions[name]:.1%}" for name in (*names, "disordered"))
    yield "crystal: " + ", ".join(shares)
    table = crystallite_table(seen)
    for name in names:
        if (own := table["structure"] == name).any():
            count, atoms = _counted(own.sum(), "crystallite", "crystallites"), table["atoms"][own]
            diameter, a = (np.average(table[k][own], weights=atoms) for k in ("diameter", "a"))
            # The map splits the others where they have no boundary.
            sizes = f"{count}, mean diameter {diameter:.3g}, " * (name in PHASE_NAMES)
            line = f"{name}: {sizes}a = {a:.4g}"
            if (known := np.isfinite(ratios := table["c_over_a"][own])).any():
                line += f", c/a = {np.average(ratios[known], weights=atoms[known]):.3f}"
            yield line
    # The map's faults and boundaries inside those are their own stacking.
    if seen.fractions.get("omega", 0) + seen.fractions.get("polytype", 0) > 0.5:
        return
    if (faults := np.bincount(seen.faults, minlength=len(FAULTS)))[1:].any():
        yield "atoms in planar faults: " + ", ".join(
            f"{FAULTS[k]} {faults[k]}" for k in range(1, len(FAULTS)) if faults[k]
        )
    table = misorientation_table(seen)
    for name, pairs in Counter(table["relation"].tolist()).items():
        areas, angles = (table[k][table["relation"] == name] for k in ("area", "angle"))
        yield (
            f"{name or 'no relation'}: {_counted(pairs, 'boundary', 'boundaries')}, area "
            f"{areas.sum():.0f}, mean angle {np.average(angles, weights=areas):.1f} degrees"
        )


def write(subject: Subject, outputs: Outputs) -> None:
    history, cut = subject.history, subject.cut
    if (seen := subject.result.seen) is None:
        return
    outputs.note("structures", seen.fractions, "share of the atoms")
    outputs.note("crystallites", len(seen.arrays["crystallites"]))
    outputs.methods.insert(1, _METHOD)
    if history.product:
        martensite = (subject.result.complete.fractions or {}).get("martensite", 0)
        if martensite > 0.5 + seen.shares[1:].sum():
            outputs.say([_UNMATCHED])
        print("", *_summary(seen), sep="\n")
    else:
        outputs.say(_summary(seen))

    def maps(figure: Figure) -> None:
        left, right = figure.subplots(1, 2)
        plot_crystal_phases(left, seen, cut.normal, cut.at)
        left.set_title("phases and planar faults")
        plot_crystallites(right, seen, cut.normal, cut.at)
        right.set_title("crystallites")

    def orientations(figure: Figure) -> None:
        left, right = figure.subplots(1, 2, width_ratios=(3, 2))
        plot_orientations(left, seen, cut.normal, cut.direction, cut.at)
        along = " ".join(f"{part:g}" for part in cut.direction or cut.normal)
        left.set_title(f"direction along [{along}]")
        plot_misorientations(right, seen)

    outputs.draw("crystal", (11, 5), maps)
    outputs.draw("orientations", (13, 5), orientations)
    outputs.table("crystallites", lambda: crystallite_table(seen))
    outputs.table("misorientations", lambda: misorientation_table(seen))
    if len(history) > 1 and (structures := history.structures):
        name = "structures" if history.product else "fractions"
        outputs.plot(name, (7.5, 4), plot_phase_history, history.columns["Step"], structures)
