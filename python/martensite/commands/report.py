"""A page, figures and tables of a run."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..analysis.analyse import Analysis, analyse_again, tolerance_in
from ..analysis.crystal import B19PRIME, HCP, ORTHORHOMBIC, Product
from ..analysis.curves import Curves, stress_at
from ..analysis.follower import Follower
from ..analysis.instance import NoPluginError
from ..analysis.microstructure import FRACTIONS, Microstructure, microstructure_in
from ..analysis.products import marked_product, product_or_file
from ..analysis.read import History, NoComputeError, Snapshot, read_log
from ..analysis.suitability import require_no_finding
from ..analysis.tables import grain_table
from ..analysis.transformation import TransformationFile
from ..io import thermo
from ..io.arrays import Array, Columns
from ..io.box import position_names
from ..io.files import Files
from ..io.frame import Frame, Rename
from ..io.series import Series
from ..plots.crystal import PHASE_COLORS
from ..plots.drawing import unit
from ..plots.oriented import keys_and_legend
from ..plots.variants import label_legend
from ..prediction.cells import measure_cells
from . import (
    crystal_report,
    curves_report,
    microstructure_report,
    oriented_report,
    theory_report,
    variant_report,
)
from .first_look import FirstLook, ends_of
from .outputs import FORMATS, Cut, Outputs
from .page import version_of, write_page
from .request import Labelling
from .survey import has_labels, survey
from .viewer import Viewer

_SHARE = "share of the atoms"
# With less martensite, a frame has no cell to measure.
_LEAST_FOR_THEORY = 0.02
_STRUCTURES = (
    "Structures and orientations come from polyhedral template matching [Larsen, Schmidt and "
    "Schiøtz, Modelling Simul. Mater. Sci. Eng. 24, 055007 (2016)]. An atom has a phase if its "
    "neighbours fit the same structure in the same orientation, and is otherwise disordered."
)
_BY_CORRESPONDENCE = (
    "Variants come from the deformation of each atom's neighbours in the parent [Falk and Langer, "
    "Phys. Rev. E 57, 7192 (1998); Baruffi, Finel, Le Bouar, Bacroix and Salman, Comput. Mater. "
    "Sci. 203, 111057 (2022)]."
)


@dataclass(frozen=True)
class _Report:
    log: Path | None
    series: Series
    labelling: Labelling
    cut: Cut
    against: str | None
    stress: Sequence[float] | None
    outputs: Outputs
    viewer: Viewer
    tables: list[thermo.Table]
    units: str

    def _say_fractions(self, fractions: dict[str, float]) -> None:
        self.outputs.note("fractions", fractions, _SHARE)
        shares = ", ".join(f"{name} {share:.1%}" for name, share in fractions.items())
        self.outputs.say([f"The phases are: {shares}."])

    def _stress(self, step: int) -> Array | None:
        """In MPa, with tension positive."""
        if self.stress is None:
            return stress_at(self.tables, step, self.units)
        return np.pad(np.multiply(self.stress, -0.1), (0, 6 - len(self.stress)))

    def _curves(self, fractions: Columns, own: Mapping[str, Array]) -> None:
        curves = Curves.of(fractions, own, self.tables, self.units)
        curves_report.write(curves, self.against, self.outputs)

    def _crystal(self, look: FirstLook) -> None:
        seen, outputs = look.last, self.outputs
        outputs.note("structures", seen.fractions, _SHARE)
        outputs.note("crystallites", len(seen.arrays["crystallites"]))
        outputs.methods.insert(1, _STRUCTURES)
        print()
        if outputs.numbers["product"] is None:
            outputs.say(crystal_report.summary(seen))
        else:
            print(*crystal_report.summary(seen), sep="\n")
        if seen.positions.size:
            crystal_report.write(seen, self.cut, outputs)

    def of_crystal(self, look: FirstLook) -> None:
        self.outputs.numbers.update(step=look.last.step, product=None)
        self.outputs.say(
            [f"This is {look.description}. It has no variants of a BCC parent to report."]
        )
        disordered = look.last.fractions["disordered"]
        fractions = dict(zip(FRACTIONS, (0, 0, 1 - disordered, disordered), strict=True))
        self.outputs.note("fractions", fractions, _SHARE)
        self._crystal(look)
        crystal_report.write_history(self.series, self.labelling.types, self.viewer, self.outputs)
        self.viewer.feature(look.last, look.last.phases, PHASE_COLORS)

    def by_orientation(self, look: FirstLook, file: TransformationFile) -> None:
        asked, outputs = self.labelling, self.outputs
        follower = Follower(
            file,
            asked.reference,
            self.series.frame(0),
            look.last,
            asked.types,
            asked.keywords,
            lambda text: outputs.say([text]),
        )
        result = follower.analysis(look.frame, look.last)
        outputs.numbers.update(step=result.step, product=file.name)
        outputs.methods.append(
            f"Each atom has the variant ({file.title}) that is nearest to its misorientation from "
            f"its parent, if that is within {tolerance_in(asked.keywords):g} degrees."
            + " The numbers are those of Morito and others [Acta Mater. 51, 1789 (2003)]."
            * (file.name == "ks")
        )
        self._say_fractions(result.phase_fractions)
        outputs.say(oriented_report.findings(result, outputs))
        self._curves(*oriented_report.follow(self.series, follower, result, self.viewer))
        self.viewer.feature(result, *keys_and_legend(result, "variant"))
        oriented_report.write(result, self.cut, outputs)
        if file.sides and result.phase_fractions["martensite"] > _LEAST_FOR_THEORY:
            with outputs.if_possible("comparison with theory"):
                theory_report.write(
                    result, measure_cells(result), self._stress(result.step), outputs
                )
        self._crystal(look)

    def _log_history(self, compute: str | None) -> History | None:
        try:
            return read_log(self.log, compute, None, self.series.rename) if self.log else None
        except NoComputeError as error:
            warnings.warn(f"{error}. The history is that of the dump's frames", stacklevel=2)
            return None

    def by_correspondence(
        self, look: FirstLook | None, product: Product | None, compute: str | None, step: int | None
    ) -> None:
        outputs, logged = self.outputs, self._log_history(compute)
        if product is None and logged and logged.product == B19PRIME:
            product = B19PRIME
        known = look.frame if look else None
        history, frames = survey(
            self.series, compute, step, product, self.labelling, self.viewer, known
        )
        last, micro = frames[-1], microstructure_in(frames[-1])
        outputs.numbers.update(step=last.step, product=last.product.name)
        outputs.methods.append(_BY_CORRESPONDENCE)
        print("", *variant_report.summary(last), sep="\n")
        outputs.say(variant_report.findings(last, micro, outputs))
        atoms, whole = _with_microstructure(last, micro, look)
        with suppress(ValueError):
            if whole:
                self._say_fractions(whole.phase_fractions)
        if micro:
            with outputs.if_columns_allow("the rest of the summary"):
                for line in microstructure_report.summary(micro):
                    print(line)
        if isinstance(last, Analysis) and last.product == ORTHORHOMBIC:
            with suppress(ValueError):
                lengths = ", ".join(f"{length:.4g}" for length in last.product_cell)
                outputs.say(
                    [f"cell along e, t and n: {lengths}; shuffle {last.product_shuffle:.2f}"]
                )

        own = logged if logged and self.labelling.is_default else history
        self._curves(curves_report.fractions_in(own), own.columns)
        self.viewer.feature(last, last.labels, label_legend(last.product))
        variant_report.draw(own, frames, self.cut, outputs)
        if micro:
            microstructure_report.write(micro, self.cut, outputs)
        elif whole:
            outputs.table("grains", lambda: grain_table(whole))
        if whole and outputs.numbers.get("fractions", {}).get("martensite", 0) > _LEAST_FOR_THEORY:
            with outputs.if_possible("comparison with theory"):
                cells = measure_cells(atoms, micro=whole)
                theory_report.write(whole, cells, self._stress(last.step), outputs)
        if look:
            self._crystal(look)
        outputs.print_wishes()
        if micro is None:
            print(
                "martensite label --microstructure adds phases, domains, boundaries and pole "
                "figures"
            )


def _with_microstructure(
    last: Snapshot, micro: Microstructure | None, look: FirstLook | None
) -> tuple[Snapshot, Microstructure | None]:
    """The raw labels would give other fractions. So a dump with only those is analysed again."""
    if micro is None and look:
        with suppress(ValueError):
            again = analyse_again(look.atoms, last.product)
            return again, again
    return last, micro


def _first_look(
    series: Series, compute: str | None, step: int | None, asked: Labelling
) -> tuple[FirstLook | None, bool]:
    """Nothing if the dump or the installation does not allow it. And whether it has labels."""
    ends = ends_of(series, step)
    if ends is None or not all(position_names(end.names) and "id" in end.names for end in ends):
        return None, False
    is_labelled = asked.is_default and has_labels(ends[1], compute)
    try:
        first = None if ends[0] is ends[1] else ends[0].without_computes()
        last = ends[1].parsed() if is_labelled else ends[1].without_computes()
        ends = first or last, last
        return FirstLook.of(ends, asked), is_labelled
    except NoPluginError:
        return None, is_labelled
    except ValueError as error:
        if not is_labelled:
            raise
        warnings.warn(f"the report has no crystallites, since {error}", stacklevel=2)
        return None, True


def _write(own: _Report, product: str | None, compute: str | None, step: int | None) -> None:
    named = product_or_file(product) if product else None
    look, is_labelled = _first_look(own.series, compute, step, own.labelling)
    if look and named is None:
        named = marked_product(look.frame)
    if (
        look
        and is_labelled
        and look.finding
        and not look.finding.can_be_labelled
        and not isinstance(named, TransformationFile)
    ):
        warnings.warn(
            f"the labels do not describe this sample: it is {look.description}", stacklevel=2
        )
        named, is_labelled = None, False
    if look and named is None and not is_labelled:
        if (named := look.choice()) is None:
            own.of_crystal(look)
            return
        what = f"This is {look.description}. " * bool(look.finding)
        own.outputs.say(
            [f"{what}The product is {named.name}, as the atoms suggest. --product gives another."]
        )
    if isinstance(named, TransformationFile):
        own.by_orientation(look or FirstLook.of(_ends(own.series, step), own.labelling), named)
        return
    if look and not is_labelled:
        require_no_finding(look.finding, named or HCP)
    own.by_correspondence(look, named, compute, step)


def _ends(series: Series, step: int | None) -> tuple[Frame, Frame]:
    """As ends_of, but with the reason why they cannot be read."""
    return series.frame(0), series.frame(-1) if step is None else series.at_step(step)


def report(
    log: Path | None,
    dumps: Files,
    compute: str | None = None,
    folder: Path = Path(),
    rename: Rename = None,
    step: int | None = None,
    cut: Cut | None = None,
    product: str | None = None,
    *,
    reference: Files | None = None,
    reference_step: int | None = None,
    types: Sequence[str | int] | None = None,
    keywords: Mapping[str, float] | None = None,
    against: str | None = None,
    format: str = "png",
    stress: Sequence[float] | None = None,
) -> None:
    """Of the last frame, or that of `step`. Without a log, the history is that of the frames.

    With a reference, types or keywords, as for label(), any labels in the dump are made anew.
    `stress` is xx yy zz, and perhaps xy xz yz, in bar and with compression positive, as in LAMMPS.
    """
    cut = cut or Cut()
    unit(cut.normal, "the normal of the cut")
    unit(cut.direction or cut.normal, "the direction of the map")
    if not 0 <= (cut.at or 0) <= 1:
        raise ValueError(f"the place of the cut is a fraction from 0 to 1, not {cut.at}")
    if format not in FORMATS:
        raise ValueError(f"the format is one of {', '.join(FORMATS)}, not {format!r}")
    if stress is not None and (len(stress) not in (3, 6) or not np.isfinite(stress).all()):
        raise ValueError("the stress is xx yy zz, or xx yy zz xy xz yz")
    outputs, viewer = Outputs(folder.resolve(), format), Viewer(cut)
    with outputs.keeping_warnings():
        series = Series.of(dumps, rename)
        labelling = Labelling.of(series, reference, reference_step, types, keywords)
        settings = "".join(f", {key} {value:g}" for key, value in labelling.keywords.items())
        outputs.methods.append(
            "The atoms were analysed with martensite "
            f"{version_of('martensite')}{settings or ', with its defaults'}."
        )
        tables = [
            thermo.Table([(rename or {}).get(name, name) for name in table.names], table.rows)
            for table in (thermo.read_tables(log) if log else [])
        ]
        units = (log and thermo.units_of(log)) or "metal"
        own = _Report(log, series, labelling, cut, against, stress, outputs, viewer, tables, units)
        _write(own, product, compute, step)
    page = write_page(outputs, viewer, Path(str(series)).name)
    print("OVITO opens", series.paths[0].resolve())
    print("The report is", page)
