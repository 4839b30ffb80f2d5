"""Labels the frames of a file that was written without the plugin."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO

import numpy as np

from .analysis.analyser import Keywords
from .analysis.history import Run
from .analysis.methods.crystal import Result
from .analysis.read import PRODUCT_COLUMN
from .analysis.request import Request, Specimen
from .crystallography.variants import HCP
from .io.arrays import Columns
from .io.dump_writer import write_frame
from .io.files import File, Files
from .io.frame import Frame, Rename
from .io.output import whole_or_nothing
from .io.series import Series


def _missing_columns(frame: Frame, specimen: Specimen, elements: list[str]) -> Columns:
    """Those of type x y z that the frame lacks. Adds to `elements`, which numbers the types."""
    columns: Columns = {}
    if "type" not in frame.names:
        columns["type"] = np.ones(frame.count, int)
        if (found := specimen.species) is not None:
            elements += [kind for kind in dict.fromkeys(found) if kind not in elements]
            for number, kind in enumerate(elements, 1):
                columns["type"][found == kind] = number
    if not set("xyz") <= set(frame.names):
        box, positions = specimen.atoms.box, specimen.atoms.positions
        if "xs" not in frame.names:
            images = np.floor(positions @ np.linalg.inv(box.cell)) * box.periodic
            positions = positions - images @ box.cell
        # Twelve digits hide the rounding of the arithmetic on them.
        positions = np.round(positions + box.origin, 12 - int(np.log10(abs(box.cell).max())))
        columns |= dict(zip("xyz", positions.T, strict=True))
    return columns


def _write(out: IO[bytes], frame: Frame, result: Result, run: Run, elements: list[str]) -> None:
    # Columns of an earlier labelling would contradict the new ones.
    earlier = {name.partition("[")[0] for name in frame.names}
    sources = result.sources(
        run.request.microstructure or "c_micro" in earlier,
        run.request.crystal or {"c_crystal", "c_map"} <= earlier,
    )
    missing = _missing_columns(frame, result.specimen, elements)
    product = run.method.product or HCP
    if product != HCP or PRODUCT_COLUMN in frame.names:
        missing[PRODUCT_COLUMN] = np.full(frame.count, product.id, np.int8)
    widths = {compute: rows(slice(0)).shape[1] for compute, rows in sources.items()}
    write_frame(out, frame, missing, widths, lambda compute, part: sources[compute](part))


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
    request = Request.for_series(series, product, reference, reference_step, types)
    request = replace(
        request,
        keywords=keywords or {},
        microstructure=microstructure,
        crystal=crystal,
        wants_variants=True,
        say=print,
    )
    count, elements = 0, list[str]()
    with whole_or_nothing(target) as out:
        run = Run(series, request)
        for frame, result in run.results("labelling"):
            _write(out, frame, result, run, elements)
            count += 1
            del frame, result
    return count
