"""Labels the frames of a file that was written without the plugin."""

from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import IO

import numpy as np

from ..analysis.analyser import Keywords
from ..analysis.configuration import Configuration
from ..analysis.crystal import HCP, ORTHORHOMBIC, Product
from ..analysis.labeller import Labeller
from ..analysis.observe import CRYSTAL_WIDTHS, observation_of
from ..analysis.products import PRODUCT_COLUMN, PRODUCTS, product_named
from ..analysis.rows import WIDTHS
from ..analysis.suitability import require_no_finding
from ..io.arrays import Array, Columns
from ..io.dump_writer import write_frame
from ..io.files import File, Files, progress_bar
from ..io.frame import Frame, Rename
from ..io.output import whole_or_nothing
from ..io.series import Series
from ..io.workers import release_memory
from .first_look import FirstLook, ends_of

_Source = Callable[[str, slice], Array]
"""Gives some rows of a compute."""


def _missing_columns(frame: Frame, atoms: Configuration, elements: list[str]) -> Columns:
    """Those of type x y z that the frame lacks. Adds to `elements`, which numbers the types."""
    columns: Columns = {}
    if "type" not in frame.names:
        columns["type"] = np.ones(frame.count, int)
        if name := next((name for name in ("element", "typelabel") if name in frame.names), None):
            found = frame.parse([name])[name]
            elements += [kind for kind in dict.fromkeys(found) if kind not in elements]
            for number, kind in enumerate(elements, 1):
                columns["type"][found == kind] = number
    if not set("xyz") <= set(frame.names):
        box, positions = atoms.box, atoms.positions
        if "xs" not in frame.names:
            images = np.floor(positions @ np.linalg.inv(box.cell)) * box.periodic
            positions = positions - images @ box.cell
        # Twelve digits hide the rounding of the arithmetic on them.
        positions = np.round(positions + box.origin, 12 - int(np.log10(abs(box.cell).max())))
        columns |= dict(zip("xyz", positions.T, strict=True))
    return columns


def _crystal_rows(atoms: Configuration) -> _Source:
    arrays = observation_of(atoms).arrays
    return lambda compute, part: np.round(arrays[compute][part], 6 if compute == "map" else 15)


def _write(out: IO[bytes], frame: Frame, missing: Columns, sources: dict[str, _Source]) -> None:
    widths = {compute: (WIDTHS | CRYSTAL_WIDTHS)[compute] for compute in sources}
    write_frame(out, frame, missing, widths, lambda compute, part: sources[compute](compute, part))


def _choose(
    series: Series, reference: Frame | None, asked: Product | None, types: list[str], crystal: bool
) -> tuple[bool, Product | None]:
    """Whether there are variants to label, and their product if that is not HCP by default."""
    if (ends := ends_of(series)) is None:
        return True, asked
    # A reference may lack the names of the types.
    look = FirstLook.at(ends[0] if reference is None or types else reference, ends[1], types, True)
    if asked:
        require_no_finding(look.finding, asked)
        return True, asked
    if look.finding:
        print(
            f"this is {look.finding.text}. It has no variants of a BCC parent, and gets the "
            "columns of compute crystal/atom and crystal/map"
        )
        return False, None
    if look.last.fractions["BCC"] > look.last.fractions["HCP"] and look.product() == ORTHORHOMBIC:
        print("the last frame is orthorhombic martensite, so that is the product")
        return True, ORTHORHOMBIC
    return look.has_crystal or not crystal, None


def label(
    dumps: Files,
    output: File,
    reference: Files | None = None,
    microstructure: bool = False,
    rename: Rename = None,
    keywords: Keywords | None = None,
    *,
    reference_step: int | None = None,
    types: Sequence[str | int] | None = None,
    product: str | None = None,
    crystal: bool = False,
) -> int:
    """Writes a dump with c_variant[*], and c_micro[*] on request. Returns the number of frames.

    `crystal` adds c_crystal[*] and c_map[*]. A sample that has no BCC parent gets only those.

    The reference is the first frame of `reference`, or that of `reference_step`. With neither, it
    is the first frame of `dumps`, and is renewed as the crystal needs. `keywords` are the computes'
    thresholds, and `types` those of the atoms to analyse. `product` is as for analyse().
    """
    series, target = Series.of(dumps, rename), Path(output)
    references = series if reference is None else Series.of(reference, rename)
    if target.exists() and any(map(target.samefile, (*series.paths, *references.paths))):
        raise ValueError(f"{target} is an input. Give the output another name")
    given = None if reference is None or reference_step is not None else references.frame(0)
    if reference_step is not None:
        given = references.at_step(reference_step)
    named = product_named(product) if product else None
    chosen = list(map(str, types or ()))
    has_variants, named = _choose(series, given, named, chosen, crystal)
    labeller = Labeller(given, named, keywords or {}, chosen, print)
    del given

    count = 0
    elements: list[str] = []
    with (
        closing(labeller),
        whole_or_nothing(target) as out,
        progress_bar(series.paths, "labelling") as bar,
    ):
        for frame in series.frames(bar.update):
            # Columns of an earlier labelling would contradict the new ones.
            earlier = {name.partition("[")[0] for name in frame.names}
            sources: dict[str, _Source] = {}
            atoms = labeller.load(frame) if has_variants else Configuration.of(frame, chosen)
            if has_variants:
                computes = ["variant", *["micro"] * (microstructure or "c_micro" in earlier)]
                sources |= dict.fromkeys(computes, labeller.rows(computes).rounded)
            if crystal or not has_variants or {"c_crystal", "c_map"} <= earlier:
                sources |= dict.fromkeys(CRYSTAL_WIDTHS, _crystal_rows(atoms))
            missing = _missing_columns(frame, atoms, elements)
            if (named or HCP) != HCP or PRODUCT_COLUMN in frame.names:
                place = list(PRODUCTS.values()).index(named or HCP) + 1
                missing[PRODUCT_COLUMN] = np.full(frame.count, place, np.int8)
            _write(out, frame, missing, sources)
            count += 1
            # Or they would be held while the next frame is read.
            del frame, atoms, sources, missing
            release_memory()
        if count == 0:
            raise ValueError(f"{series} has no whole frame")
        if has_variants:
            labeller.finish()
    return count
