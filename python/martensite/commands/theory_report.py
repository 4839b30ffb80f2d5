"""The theory as the command prints it, and what a report sets beside the atoms."""

from collections.abc import Iterator

import numpy as np

from ..analysis.crystal import symmetric_tensor
from ..analysis.microstructure import Microstructure
from ..analysis.oriented import OrientedAnalysis
from ..analysis.quaternions import from_matrix
from ..analysis.tables import orientation_columns
from ..io.arrays import Array
from ..io.table import Table
from ..plots.prediction import plot_interfaces, plot_work
from ..prediction.cells import Cells
from ..prediction.interfaces import TOLERANCE, interface_table
from ..prediction.laminates import laminate_table
from ..prediction.selection import allowed_strains, parent_axes, work_table
from ..prediction.theory import Theory
from .outputs import Outputs

# Of the area of all boundaries. A kind with less is not put into words.
_MENTIONED = 0.05


def _one_of_each(table: Table, keys: tuple[str, ...], shown: str) -> Table:
    """Rows that the parent's symmetry makes alike are given once, with their number."""
    kinds = [
        tuple(np.round(cell, 6) if isinstance(cell, float) else cell for cell in row)
        for row in zip(*(table[key].tolist() for key in keys), strict=True)
    ]
    firsts = [kinds.index(kind) for kind in dict.fromkeys(kinds)]
    counts = np.array([kinds.count(kinds[row]) for row in firsts])
    return Table(table.only(shown.split(), np.array(firsts, int)).columns | {"alike": counts})


def described(theory: Theory, is_whole: bool = False) -> Iterator[str]:
    stretches = ", ".join(f"{value:.4f}" for value in theory.principal_stretches)
    yield f"{len(theory.variants)} variants, with the principal stretches {stretches}"
    yield f"lambda2 = {theory.lambda2:.4f}, and the volume changes by {theory.volume_change:+.2%}"
    shown = theory.stretches if is_whole else theory.stretches[:1]
    rows = [(k, *own[(0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)]) for k, own in enumerate(shown, 1)]
    twins, habits = theory.twins, theory.habit_planes
    if not is_whole:
        twins = _one_of_each(
            twins,
            ("type", "shear", "cofactor"),
            "first second type shear nx ny nz K1 K1_off eta1 eta1_off cofactor cofactor_bound",
        )
        habits = Table(
            habits.columns | {"largest": np.max([abs(habits[f"m{k}"]) for k in "xyz"], axis=0)}
        )
        habits = _one_of_each(
            habits,
            ("type", "fraction", "largest"),
            "first second type fraction mx my mz strain plane plane_off",
        )
    table = Table.of_rows(["variant", "xx", "yy", "zz", "xy", "xz", "yz"], rows)
    yield f"\nU, in the parent's axes\n{table}"
    yield f"\n{len(theory.twins)} twins" + f"\n{twins}" * bool(len(twins))
    yield f"\n{len(theory.habit_planes)} habit planes" + f"\n{habits}" * bool(len(habits))
    yield "\nIndices with a ~ are only the nearest, and _off is the angle to them in degrees."


def _interface_findings(table: Table, laminates: Table, outputs: Outputs) -> Iterator[str]:
    total, is_named = table["area"].sum(), (table["name"] == table["nearest"])
    for name in dict.fromkeys(table["name"][is_named].tolist()):
        own = table["name"] == name
        if (area := table["area"][own].sum()) > _MENTIONED * total:
            largest, angle = (
                np.argmax(own),
                np.average(table["angle"][own], weights=table["area"][own]),
            )
            plane, direction, shear = (table[key][largest] for key in ("K1", "eta1", "shear"))
            elements = (
                f"K1 {plane}, η1 {direction}, shear {shear:.3f}" if direction else f"near {plane}"
            )
            yield (
                f"{area / total:.0%} of the boundary area is {name} ({elements}), on average "
                f"{angle:.1f}° from the predicted plane."
            )
    named = float(table["area"][is_named].sum() / total)
    chance = float(table["area"] @ table["chance"] / total)
    outputs.note("area_named_by_theory", named, "share of the area")
    outputs.note("area_named_by_chance", chance, "share of the area")
    yield (
        f"Theory names {named:.0%} of the area within {TOLERANCE:g}°, where chance would name "
        f"{chance:.1%}."
    )
    if len(laminates) and laminates["area"][0] > _MENTIONED * total:
        first, second, spacing, fraction, predicted = (
            laminates[key][0] for key in ("first", "second", "spacing", "fraction", "predicted")
        )
        expected = (
            f"{predicted:.2f} would meet the parent"
            if np.isfinite(predicted)
            else "no fraction of them meets the parent"
        )
        yield (
            f"The twins of variants {first} and {second} repeat after {spacing:.3g}, with the "
            f"fraction {fraction:.2f}; {expected}."
        )


def _work_findings(work: Table, stress: Array, outputs: Outputs) -> Iterator[str]:
    is_best, weights = work["rank"] == 1, np.bincount(work["grain"], work["atoms"])[work["grain"]]
    share, chance = (
        work["atoms"][is_best].sum() / work["atoms"].sum(),
        weights[is_best].sum() / weights.sum(),
    )
    outputs.note("stress", stress.tolist(), "MPa, xx yy zz xy xz yz, tension positive")
    outputs.note("martensite_of_greatest_work", float(share), "share of the martensite")
    verdict = (
        "chose"
        if share > max(0.75, chance)
        else "favoured"
        if share > 1.25 * chance
        else "did not choose"
    )
    which = f" ({', '.join(map(str, work['variant'][is_best]))})" * bool(work["grain"].max() == 1)
    yield (
        f"The load {verdict} the variants of greatest work{which}: they are {share:.0%} of the "
        f"martensite, and would be {chance:.0%} by chance."
    )


def write(
    result: Microstructure | OrientedAnalysis, cells: Cells, stress: Array | None, outputs: Outputs
) -> None:
    """`stress` has six components in MPa, with tension positive."""
    theory, length = cells.theory, result.body.unit or "length"
    outputs.say([f"In the atoms, {cells}. That gives λ2 = {theory.lambda2:.4f}."])
    outputs.note("cell", list(cells.cell), f"{length}, and degrees")
    outputs.note("cell_uncertainty", list(cells.errors), f"{length}, and degrees")
    outputs.note("parent_lattice_constant", cells.parent, length)
    outputs.note("lambda2", theory.lambda2)
    outputs.methods.append(
        "Twins and habit planes follow from the measured cells by the theory of Ball and James "
        "[Arch. Ration. Mech. Anal. 100, 13 (1987)]."
    )
    interfaces = interface_table(result, theory)
    if len(interfaces):
        laminates = laminate_table(result, theory, interfaces)
        outputs.say(_interface_findings(interfaces, laminates, outputs))
        outputs.draw(
            "interfaces", (7, 4.5), lambda figure: plot_interfaces(figure.subplots(), interfaces)
        )
        outputs.table("interfaces", lambda: interfaces)
        if len(laminates):
            outputs.table("laminates", lambda: laminates)

    axes = parent_axes(result)
    more = orientation_columns(from_matrix(axes))
    if (
        stress is not None
        and (work := work_table(result, theory, symmetric_tensor(stress)))["atoms"].any()
    ):
        outputs.say(_work_findings(work, stress, outputs))
        outputs.draw("work", (7, 4), lambda figure: plot_work(figure.subplots(), work))
        outputs.table("work", lambda: work)
        more["allowed_strain"] = allowed_strains(axes, theory, symmetric_tensor(stress))
    if grains := outputs.tables.get("grains"):
        added = {name: values[grains["grain"] - 1] for name, values in more.items()}
        outputs.table("grains", lambda: Table(grains.columns | added | grains.columns))
