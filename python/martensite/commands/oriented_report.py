"""What a report says and draws of variants by orientation."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ..analysis.follower import Follower
from ..analysis.oriented import OrientedAnalysis
from ..analysis.oriented_tables import (
    candidate_table,
    pair_table,
    prior_grain_table,
    relationship_table,
)
from ..io.arrays import Columns
from ..io.files import progress_bar
from ..io.series import Series
from ..plots.ebsd import write_ang
from ..plots.oriented import (
    Coloring,
    keys_and_legend,
    plot_deviations,
    plot_pairs,
    plot_variant_map,
    plot_variant_poles,
    poles_of,
)
from .outputs import Cut, Outputs
from .viewer import Viewer

# Of a grain's atoms. A family with fewer is not listed.
_LISTED = 0.02
_MOST_GRAINS = 5


def _listed(keys: np.typing.NDArray[np.int64], names: list[str]) -> str:
    shares = np.bincount(keys, minlength=len(names) + 1)[1:] / max(len(keys), 1)
    order = np.argsort(-shares, kind="stable")
    return ", ".join(f"{names[k]} ({shares[k]:.0%})" for k in order if shares[k] >= _LISTED)


def findings(result: OrientedAnalysis, outputs: Outputs) -> Iterator[str]:
    own, count = result.transformation, len(result.candidates)
    grains = "is 1 parent grain" if count == 1 else f"are {count} parent grains"
    yield f"There {grains} of {own.parent.name}."
    outputs.note("grains", count)
    if len(result.undetermined):
        names = ", ".join(map(str, result.undetermined[:10])) + " and more" * (
            len(result.undetermined) > 10
        )
        yield (
            f"The atoms cannot decide the parent of grain {names}, as with one packet. "
            "candidates.csv has the parents that fit."
        )
    numbers = list(map(str, own.variants))
    for grain in range(1, min(count, _MOST_GRAINS) + 1):
        inside = result.grains == grain
        parts = [f"variants {_listed(result.labels[inside].clip(0), numbers)}"]
        if own.modes:
            parts.insert(0, f"twins {_listed(result.packets[inside], own.modes)}")
        elif own.packets.max() < len(numbers):
            parts.append(f"packets {_listed(result.packets[inside], numbers)}")
        if 0 < own.bain_groups.max() < len(numbers):
            parts.append(f"Bain groups {_listed(result.bain_groups[inside], numbers)}")
        if parts := [part for part in parts if part.endswith("%)")]:
            yield f"Grain {grain}, of {inside.sum()} atoms, has {'; '.join(parts)}."
    if count > 1:
        yield "Each grain numbers its variants in its own axes."
    table = relationship_table(result)
    if len(table):
        best, median, low, high = (values[0] for values in table.columns.values())
        start = f"{best} fits best: the" if len(table) > 1 else "The"
        yield (
            f"{start} median angle from the ideal is {median:.1f}°, and half of the atoms lie "
            f"from {low:.1f}° to {high:.1f}°."
        )
        outputs.note("relationship", str(best), "")
        outputs.note("deviation", float(median), "degrees")


def colorings(result: OrientedAnalysis) -> list[Coloring]:
    """Those that differ from the variants."""
    own, found = result.transformation, list[Coloring](["variant"])
    found += ["packet"] * bool(own.packets.max() < len(own.variants))
    found += ["Bain group"] * bool(0 < own.bain_groups.max() < len(own.variants))
    return [*found, "grain"]


def write(result: OrientedAnalysis, cut: Cut, outputs: Outputs) -> None:
    def poles(figure: Figure) -> None:
        for axes, pole in zip(
            figure.subplots(1, 2), poles_of(result.transformation.product), strict=True
        ):
            plot_variant_poles(axes, result, pole)

    names = {
        "variant": "variants",
        "packet": "packets",
        "Bain group": "bain-groups",
        "grain": "grains",
    }
    for coloring in colorings(result):

        def one_map(figure: Figure, coloring: Coloring = coloring) -> None:
            plot_variant_map(figure.subplots(), result, coloring, cut.normal, cut.at)

        outputs.draw(names[coloring], (7.5, 5.2), one_map)
    if (result.labels > 0).any():
        outputs.draw("parent-poles", (10, 4.2), poles)
        outputs.draw(
            "deviations", (7.5, 3.8), lambda figure: plot_deviations(figure.subplots(), result)
        )
        outputs.draw("pairs", (6, 4.8), lambda figure: plot_pairs(figure.subplots(), result))
        outputs.table("relationships", lambda: relationship_table(result))
        outputs.table("pairs", lambda: pair_table(result))
    outputs.table("grains", lambda: prior_grain_table(result))
    if len(result.undetermined):
        outputs.table("candidates", lambda: candidate_table(result))
    outputs.write("slice.ang", lambda file: write_ang(file, result, cut.normal, at=cut.at))


def follow(
    series: Series, follower: Follower, last: OrientedAnalysis, viewer: Viewer
) -> tuple[Columns, Columns]:
    """The fractions in each frame, and its step and box."""
    rows = []
    with progress_bar(series.paths, "analysing") as bar:
        for frame in series.frames(bar.update):
            if frame.count == 0:
                continue
            is_last = frame.step == last.step and np.array_equal(frame.box.cell, last.cell)
            result = last if is_last else follower.analysis(frame)
            viewer.add(result, *keys_and_legend(result, "variant"))
            rows.append(
                (frame.step, *np.linalg.norm(result.cell, axis=1), *result.phase_fractions.values())
            )
    steps, lx, ly, lz, *shares = np.transpose(rows)
    fractions = dict(zip(last.phase_fractions, shares, strict=True))
    return fractions, {"Step": steps, "Lx": lx, "Ly": ly, "Lz": lz}
