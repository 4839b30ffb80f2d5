"""A summary and pictures of a run."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ..analysis.analyse import Analysis, analyse_alone
from ..analysis.crystal import B19PRIME, HCP, ORTHORHOMBIC, TRIPLETS, Product
from ..analysis.instance import NoPluginError
from ..analysis.microstructure import FRACTIONS, Microstructure, microstructure_in
from ..analysis.products import product_named
from ..analysis.read import (
    PARENT,
    UNDEFINED,
    History,
    MissingColumnsError,
    NoComputeError,
    Snapshot,
    read_log,
)
from ..analysis.suitability import require_no_finding
from ..io.box import position_names
from ..io.files import Files
from ..io.frame import Rename
from ..io.series import Series
from ..plots.drawing import unit
from ..plots.variants import plot_fractions, plot_sequence, plot_slice, plot_stretches
from . import crystal_report, microstructure_report
from .first_look import FirstLook, ends_of
from .outputs import Cut, Outputs
from .summary_file import write_summary
from .survey import has_labels, survey


def _is_polycrystal(atoms: Snapshot, micro: Microstructure | None) -> bool:
    """In one crystal, the c axes of a variant are parallel. False if no column can tell."""
    try:
        if micro:
            return bool(micro.grains.max() > 1)
        labels, c_axes = atoms.labels, atoms.c_axes
    except MissingColumnsError:
        return False
    by_variant = (c_axes[labels == variant] for variant in atoms.product.variants)
    parallel = sum(np.linalg.eigvalsh(axes.T @ axes)[-1] for axes in by_variant)
    return bool(parallel < 0.9 * np.sum(labels > 0))


def summary(atoms: Snapshot, micro: Microstructure | None, outputs: Outputs) -> Iterator[str]:
    labels, variants = atoms.labels, atoms.product.variants
    share = dict(zip((*variants, PARENT, UNDEFINED), atoms.fractions, strict=True))
    yield f"step {atoms.step}"
    for variant in variants:
        yield f"variant {variant:<2} {share[variant]:6.1%}"
    yield f"parent     {share[PARENT]:6.1%}"
    yield f"undefined  {share[UNDEFINED]:6.1%}"

    if _is_polycrystal(atoms, micro):
        yield "This is a polycrystal. Each grain numbers the variants in its own cubic axes."
        if micro is None:
            yield "For each grain's variants, add compute bcc/hcp/microstructure to the dump."
        return

    left = tuple(variant for variant in variants if share[variant] > 0.05)
    if len(left) == 1:
        stretches = ""
        with outputs.if_columns_allow("the principal stretches"):
            values = ", ".join(f"{value:.3f}" for value in atoms.principal_stretches(left[0]))
            stretches = f", with the principal stretches {values}"
        yield f"Variant {left[0]} is left{stretches}."
        with outputs.if_columns_allow("whether there are antiphase boundaries"):
            if 0.02 < np.mean(atoms.shuffle[labels == left[0]] > 0) < 0.98:
                yield "Its shuffle has both signs: it has antiphase boundaries or stacking faults."
    elif left in TRIPLETS and atoms.product.is_hexagonal:
        yield f"Variants {left} are left. They share a <111> direction."
    elif left:
        yield f"Variants {left} are left."
    else:
        yield "No variant has 5% of the atoms."


def draw(history: History, frames: list[Snapshot], cut: Cut, outputs: Outputs) -> None:
    atoms = frames[-1]

    def slices(figure: Figure) -> None:
        has_shuffle = False
        with outputs.if_columns_allow("the cut by shuffle"):
            has_shuffle = atoms.shuffle.size > 0
        panels = figure.subplots(1, 1 + has_shuffle, squeeze=False)[0]
        plot_slice(panels[0], atoms, cut.normal, at=cut.at)
        if has_shuffle:
            plot_slice(panels[1], atoms, cut.normal, "shuffle", at=cut.at)

    outputs.draw("variants.png", (10, 3.3), lambda figure: plot_sequence(figure, frames))
    outputs.draw(
        "fractions.png", (6.4, 4), lambda figure: plot_fractions(figure.subplots(), history)
    )
    outputs.draw("slices.png", (10, 4), slices)
    outputs.draw(
        "stretches.png",
        (9, 4),
        lambda figure: plot_stretches(list(figure.subplots(2, 3).flat), atoms),
    )


def _history_in(log: Path, compute: str | None, rename: Rename) -> History | None:
    try:
        return read_log(log, compute, None, rename)
    except NoComputeError as error:
        warnings.warn(f"{error}. The history is that of the dump's frames", stacklevel=2)
        return None


def _first_look(
    series: Series, compute: str | None, step: int | None
) -> tuple[FirstLook | None, bool]:
    """Nothing if the dump or the installation does not allow it. And whether it has labels."""
    ends = ends_of(series, step)
    if ends is None or not all(position_names(end.names) and "id" in end.names for end in ends):
        return None, False
    is_labelled = has_labels(ends[1], compute)
    try:
        return FirstLook.at(*ends), is_labelled
    except NoPluginError:
        return None, is_labelled
    except ValueError as error:
        if not is_labelled:
            raise
        warnings.warn(f"the report has no crystallites, since {error}", stacklevel=2)
        return None, True


def _report_crystal(look: FirstLook, series: Series, cut: Cut, outputs: Outputs) -> None:
    what = (
        look.finding.text
        if look.finding
        else "a liquid, a glass, or a crystal that is not FCC, HCP or BCC"
    )
    print(f"This is {what}. It has no variants of a BCC parent to report.")
    print("", f"step {look.last.step}", *crystal_report.summary(look.last), "", sep="\n")
    outputs.folder.mkdir(parents=True, exist_ok=True)
    crystal_report.write(look.last, cut, outputs)
    crystal_report.write_history(series, outputs)
    disordered = look.last.fractions["disordered"]
    fractions = dict(zip(FRACTIONS, (0, 0, 1 - disordered, disordered), strict=True))
    write_summary(outputs, look.last.step, None, fractions, look.last)


def _phase_fractions(
    micro: Microstructure | None, look: FirstLook | None, product: Product
) -> dict[str, float] | None:
    """The raw labels would give other numbers. So a dump with only those is analysed again."""
    with suppress(ValueError):
        if micro:
            return micro.phase_fractions
        if look:
            return analyse_alone(look.atoms, product, {}).phase_fractions
    return None


def report(
    log: Path | None,
    dumps: Files,
    compute: str | None = None,
    folder: Path = Path(),
    rename: Rename = None,
    step: int | None = None,
    cut: Cut | None = None,
    product: str | None = None,
) -> None:
    """Of the last frame, or that of `step`. Without a log, the history is that of the frames."""
    cut = cut or Cut()
    unit(cut.normal, "the normal of the cut")
    unit(cut.direction or cut.normal, "the direction of the map")
    if not 0 <= (cut.at or 0) <= 1:
        raise ValueError(f"the place of the cut is a fraction from 0 to 1, not {cut.at}")
    logged = _history_in(log, compute, rename) if log else None
    series = Series.of(dumps, rename)
    named = product_named(product) if product else None
    if named is None and logged and logged.product == B19PRIME:
        named = B19PRIME
    outputs = Outputs(folder.resolve())
    look, is_labelled = _first_look(series, compute, step)
    if look and named and not is_labelled:
        require_no_finding(look.finding, named)
    elif look and not is_labelled:
        named = None if look.finding else look.product()
        if look.finding or not (named or look.has_crystal):
            _report_crystal(look, series, cut, outputs)
            return
        print(
            f"The product is {(named or HCP).name}, as the atoms suggest. --product gives another."
        )
    elif look and look.finding and not look.finding.can_be_labelled:
        warnings.warn(
            f"the labels do not describe this sample: it is {look.finding.text}", stacklevel=2
        )
        _report_crystal(look, series, cut, outputs)
        return
    history, frames = survey(series, compute, step, named)

    micro = microstructure_in(frames[-1])
    print("", *summary(frames[-1], micro, outputs), "", sep="\n")
    fractions = _phase_fractions(micro, look, frames[-1].product)
    if fractions:
        print("phases: " + ", ".join(f"{name} {share:.1%}" for name, share in fractions.items()))
    if micro:
        with outputs.if_columns_allow("the rest of the summary"):
            for line in microstructure_report.summary(micro):
                print(line)
        print()
    if isinstance(last := frames[-1], Analysis) and last.product == ORTHORHOMBIC:
        with suppress(ValueError):
            lengths = ", ".join(f"{length:.4g}" for length in last.product_cell)
            print(f"cell along e, t and n: {lengths}; shuffle {last.product_shuffle:.2f}\n")
    if look:
        print(*crystal_report.summary(look.last), "", sep="\n")
    folder.mkdir(parents=True, exist_ok=True)
    draw(logged or history, frames, cut, outputs)
    if micro:
        microstructure_report.write(micro, cut, outputs)
    if look and look.last.positions.size:
        crystal_report.write(look.last, cut, outputs)
    if fractions:
        write_summary(
            outputs, frames[-1].step, frames[-1].product, fractions, look.last if look else None
        )
    outputs.print_wishes()
    if micro is None:
        print("martensite label --microstructure adds phases, domains, boundaries and pole figures")
    print("OVITO opens", series.paths[0].resolve())
