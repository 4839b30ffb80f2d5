"""What theory predicts from the cells in the atoms, beside their boundaries and variants."""

from collections.abc import Iterator

import numpy as np

from ...analysis.microstructure import Microstructure
from ...analysis.oriented import OrientedAnalysis
from ...analysis.snapshot import Snapshot
from ...crystallography.rotations import from_matrix, orientation_columns
from ...crystallography.variants import symmetric_tensor
from ...io.arrays import Array
from ...io.table import Table
from ...plots.prediction import plot_interfaces, plot_work
from ...prediction.cells import Cells, measure_cells
from ...prediction.interfaces import TOLERANCE, interface_table
from ...prediction.laminates import laminate_table
from ...prediction.selection import allowed_strains, parent_axes, work_table
from ..outputs import Outputs
from ..subject import Subject

ORDER = 50
FIGURES = {
    "interfaces": (
        "The normals of the flat boundaries in the parent's axes, with the nearest that "
        "theory predicts for its own pair. The size of a disc goes by its area."
    ),
    "work": (
        "The fraction that each variant has of its grain's martensite, against the work of "
        "the load on it."
    ),
}
TABLES = {
    "interfaces": "Boundaries beside theory",
    "laminates": "Laminates",
    "work": "The work of the load",
}
# With less martensite, a frame has no cell to measure.
_LEAST_MARTENSITE = 0.02
# Of the area of all boundaries. A kind with less is not put into words.
_MENTIONED = 0.05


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


def _compare(
    result: Microstructure | OrientedAnalysis, cells: Cells, stress: Array | None, outputs: Outputs
) -> None:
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
        outputs.plot("interfaces", (7, 4.5), plot_interfaces, interfaces)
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
        outputs.plot("work", (7, 4), plot_work, work)
        outputs.table("work", lambda: work)
        more["allowed_strain"] = allowed_strains(axes, theory, symmetric_tensor(stress))
    if grains := outputs.tables.get("grains"):
        added = {name: values[grains["grain"] - 1] for name, values in more.items()}
        outputs.table("grains", lambda: Table(grains.columns | added | grains.columns))


def write(subject: Subject, outputs: Outputs) -> None:
    result = subject.result.complete
    atoms, micro = result.atoms, result.micro
    if (result.fractions or {}).get("martensite", 0) <= _LEAST_MARTENSITE:
        return
    with outputs.if_possible("comparison with theory"):
        if isinstance(atoms, Snapshot) and micro:
            _compare(micro, measure_cells(atoms, micro=micro), subject.stress, outputs)
        elif isinstance(atoms, OrientedAnalysis) and atoms.transformation.file.sides:
            _compare(atoms, measure_cells(atoms), subject.stress, outputs)
