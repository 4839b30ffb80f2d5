"""Labels the frames of a file that was written without the plugin."""

from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import IO

import numpy as np

from ..analysis.analyser import Keywords
from ..analysis.configuration import Configuration
from ..analysis.crystal import HCP, ORTHORHOMBIC, Product
from ..analysis.follower import Follower
from ..analysis.labeller import Labeller
from ..analysis.observe import CRYSTAL_WIDTHS, observation_of
from ..analysis.products import ALL_NAMES, PRODUCT_COLUMN, product_or_file
from ..analysis.suitability import require_no_finding
from ..analysis.transformation import TransformationFile
from ..io.arrays import Array, Columns
from ..io.dump_writer import write_frame
from ..io.files import File, Files, progress_bar
from ..io.frame import Frame, Rename
from ..io.output import whole_or_nothing
from ..io.series import Series
from ..io.workers import release_memory
from .first_look import FirstLook, ends_of
from .request import Labelling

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


def _oriented_rows(rows: Array) -> _Source:
    return lambda _, part: np.round(rows[part], 4)


def _write(out: IO[bytes], frame: Frame, missing: Columns, sources: dict[str, _Source]) -> None:
    widths = {compute: rows(compute, slice(0)).shape[1] for compute, rows in sources.items()}
    write_frame(out, frame, missing, widths, lambda compute, part: sources[compute](compute, part))


def _choose(
    series: Series, asked: Labelling, named: Product | TransformationFile | None, crystal: bool
) -> tuple[bool, Product | Follower | None]:
    """Whether there are variants to label, and their product if that is not HCP by default."""
    ends, is_oriented = ends_of(series), isinstance(named, TransformationFile)
    if ends is None and not isinstance(named, TransformationFile):
        return True, named
    ends = ends or (series.frame(0), series.frame(-1))
    look = FirstLook.of(ends, asked, glance=not is_oriented)
    if isinstance(named, Product):
        require_no_finding(look.finding, named)
        return True, named
    if named is None and look.finding and look.finding.product:
        named = TransformationFile.read(look.finding.product)
        print(f"this is {look.description}, so the product is {named.name}")
    if named:
        return True, Follower(
            named, asked.reference, ends[0], look.last, asked.types, asked.keywords, print
        )
    if look.finding:
        print(
            f"this is {look.description}. It has no variants of a BCC parent, and gets the "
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

    `crystal` adds c_crystal[*] and c_map[*]. A sample with variants by orientation always
    gets those, and one that has no variants gets only those.

    The reference is the first frame of `reference`, or that of `reference_step`. With neither, it
    is the first frame of `dumps`, and is renewed as the crystal needs. `keywords` are the computes'
    thresholds, and `types` those of the atoms to analyse. `product` is as for analyse().
    """
    series, target = Series.of(dumps, rename), Path(output)
    inputs = (*series.paths, *(() if reference is None else Series.of(reference).paths))
    if target.exists() and any(map(target.samefile, inputs)):
        raise ValueError(f"{target} is an input. Give the output another name")
    asked = Labelling.of(series, reference, reference_step, types, keywords)
    has_variants, chosen = _choose(
        series, asked, product_or_file(product) if product else None, crystal
    )
    follower, named = (chosen, None) if isinstance(chosen, Follower) else (None, chosen)
    labeller = Labeller(asked.reference, named, asked.keywords, asked.types, print)
    name = follower.parents.transformation.name if follower else (named or HCP).name
    has_variants, kinds = has_variants and not follower, asked.types
    del asked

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
            atoms = labeller.load(frame) if has_variants else Configuration.of(frame, kinds)
            if has_variants:
                computes = ["variant", *["micro"] * (microstructure or "c_micro" in earlier)]
                sources |= dict.fromkeys(computes, labeller.rows(computes).rounded)
            if follower:
                sources["variant"] = _oriented_rows(follower.rows(atoms))
            if crystal or not has_variants or {"c_crystal", "c_map"} <= earlier:
                sources |= dict.fromkeys(CRYSTAL_WIDTHS, _crystal_rows(atoms))
            missing = _missing_columns(frame, atoms, elements)
            if name != HCP.name or PRODUCT_COLUMN in frame.names:
                place = ALL_NAMES.index(name) + 1 if name in ALL_NAMES else 0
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
