"""Reads a run for its report: the fractions in each frame, and four of the frames."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from tempfile import TemporaryFile

import numpy as np

from ..analysis.configuration import Configuration
from ..analysis.crystal import B19PRIME, HCP, Product
from ..analysis.labeller import Labeller
from ..analysis.microstructure import ALPHA, BETA
from ..analysis.read import PARENT, UNDEFINED, History, Snapshot
from ..io.arrays import Array, Columns, Integers
from ..io.box import position_names, positions_in
from ..io.columns import MICROSTRUCTURE, VARIANT, find_computes, find_partial, the_compute
from ..io.files import progress_bar
from ..io.frame import Frame
from ..io.series import Series, no_such_step
from ..plots.variants import label_legend
from .request import Labelling
from .viewer import Viewer

_MOST_SHOWN, _SHOWN_ATOMS = 12, 500_000
_LABEL = "c_variant[1]"


@dataclass(frozen=True)
class _Source:
    """Where a dump has its labels."""

    compute: str
    names: list[str]
    """The label's column, or else those of the phase and the variant."""

    def labels(self, columns: Columns) -> Integers:
        if len(self.names) == 1:
            return np.asarray(columns[self.names[0]], np.int64)
        phases, variants = (columns[name].astype(np.int64) for name in self.names)
        return np.where(phases == ALPHA, variants, np.where(phases == BETA, PARENT, UNDEFINED))


def _source_in(frame: Frame, compute: str | None) -> _Source | None:
    """Nothing if it has no labels."""
    columns = frame.sample()
    if compute is None and find_computes(columns, VARIANT):
        compute = the_compute(columns, VARIANT, None, frame.source)
    compute = compute or find_partial(columns, VARIANT, "var|^v$")
    if compute:
        find_computes(columns, VARIANT)
        if (labels := columns.get(f"c_{compute}[1]")) is None:
            raise ValueError(f"{frame} has no column c_{compute}[1], only {' '.join(frame.names)}")
        # The column may have been renamed.
        return _Source(compute, [next(name for name in columns if columns[name] is labels)])
    partial = find_partial(columns, MICROSTRUCTURE, "micro|^m$")
    for micro in filter(None, [*find_computes(columns, MICROSTRUCTURE), partial]):
        if set(names := [f"c_{micro}[1]", f"c_{micro}[2]"]) <= set(frame.names):
            return _Source("variant", names)
    return None


def has_labels(frame: Frame, compute: str | None) -> bool:
    return _source_in(frame, compute) is not None


def _snapshot(frame: Frame, columns: Columns, compute: str) -> Snapshot:
    has_positions = position_names(list(columns))
    positions = (
        positions_in(columns, frame.box, frame.source) if has_positions else np.empty((0, 3))
    )
    return Snapshot(columns, compute, frame.step, positions, frame.box.cell, frame.box.periodic)


@dataclass(frozen=True)
class _Moment:
    step: int
    lengths: Array
    fractions: list[float]
    sketch: Callable[[], Snapshot]
    """Reads its labels and positions again."""
    whole: Callable[[], Snapshot]


def _lengths(frame: Frame) -> Array:
    return np.asarray(np.linalg.norm(frame.box.cell, axis=1))


def _fractions(labels: Integers) -> list[float]:
    """Of all twelve variants, parent and undefined."""
    counts = np.bincount(labels.clip(UNDEFINED, len(B19PRIME.variants)) + 1, minlength=14)
    return list(counts[[*range(2, 14), PARENT + 1, UNDEFINED + 1]] / len(labels))


class _Reader:
    def __init__(
        self,
        compute: str | None,
        step: int | None,
        product: Product | None,
        asked: Labelling,
        cleanup: ExitStack,
    ) -> None:
        self._product, self._asked = product, asked
        self._compute, self._step, self._cleanup = compute, step, cleanup
        self._sources: dict[tuple[str, ...], _Source | None] = {}
        self._has_first = False
        self.labeller: Labeller | None = None

    def moment(self, frame: Frame, again: Callable[[], Frame]) -> _Moment:
        if (names := tuple(frame.names)) not in self._sources:
            self._sources[names] = (
                _source_in(frame, self._compute) if self._asked.is_default else None
            )
        source = self._sources[names]
        return self._labelled(frame, again, source) if source else self._bare(frame, again)

    def _labelled(self, frame: Frame, again: Callable[[], Frame], source: _Source) -> _Moment:
        def read(frame: Frame, only: list[str] | None) -> Snapshot:
            columns = frame.parse(only and [*only, *position_names(frame.names)])
            find_computes(columns, VARIANT)
            columns.setdefault(f"c_{source.compute}[1]", source.labels(columns))
            return _snapshot(frame, columns, source.compute)

        # The first frame is always drawn, so it is not read twice.
        kept = None if self._has_first else read(frame, source.names)
        self._has_first = True
        fractions = _fractions(kept.labels if kept else source.labels(frame.parse(source.names)))
        return _Moment(
            frame.step,
            _lengths(frame),
            fractions,
            lambda: kept or read(again(), source.names),
            lambda: read(again(), None),
        )

    def _bare(self, frame: Frame, again: Callable[[], Frame]) -> _Moment:
        if self.labeller is None:
            if not position_names(frame.names):
                raise ValueError(
                    f"{frame} has neither labels nor positions among {' '.join(frame.names)}. "
                    "Dump x y z or c_ID[1], or name the compute"
                )
            asked = self._asked
            if asked.is_default:
                print(
                    f"{frame.source} has no labels, so it is labelled here. If it has them as "
                    "c_ID[1], give --compute ID"
                )
            self.labeller = self._cleanup.enter_context(
                closing(
                    Labeller(asked.reference, self._product, asked.keywords, asked.types, print)
                )
            )
            # The labels wait on the disk, so that memory does not grow with the frames.
            self._spool = self._cleanup.enter_context(TemporaryFile())  # noqa: SIM115
        self.labeller.load(frame)
        labels = self.labeller.rows(["variant"]).labels()
        offset = self._spool.tell()
        self._spool.write(labels.astype(np.int8).tobytes())
        if frame.step == self._step:
            self._wanted = self.labeller.analysis()

        def sketch() -> Snapshot:
            frame = again()
            self._spool.seek(offset)
            labels = np.frombuffer(self._spool.read(frame.count), np.int8).astype(float)
            atoms, box = Configuration.of(frame, None), frame.box
            return Snapshot(
                {_LABEL: labels}, "variant", frame.step, atoms.positions, box.cell, box.periodic
            )

        analysis = self.labeller.analysis

        def whole() -> Snapshot:
            return analysis() if self._step is None else self._wanted

        return _Moment(frame.step, _lengths(frame), _fractions(labels), sketch, whole)


def _again(frame: Frame, series: Series) -> Callable[[], Frame]:
    read = frame.again
    return lambda: read().renamed(series.rename)


def _moments(series: Series, reader: _Reader, known: Frame | None) -> Iterator[_Moment]:
    with progress_bar(series.paths, "reading") as bar:
        for frame in series.frames(bar.update):
            if frame.count > 0 and known and known.is_copy_of(frame):
                yield reader.moment(known, lambda: known)
            elif frame.count > 0:
                yield reader.moment(frame, _again(frame, series))
            del frame


def survey(
    series: Series,
    compute: str | None,
    step: int | None,
    product: Product | None,
    asked: Labelling,
    viewer: Viewer,
    known: Frame | None = None,
) -> tuple[History, list[Snapshot]]:
    """The frames are the first, those where a third and two thirds of the martensite have formed,
    and the last or that of `step`. Only that one has all columns. A `known` frame is not parsed
    again."""
    with ExitStack() as cleanup:
        reader = _Reader(compute, step, product, asked, cleanup)
        moments = list(_moments(series, reader, known))
        if not moments:
            raise ValueError(f"{series} has no whole frame of a dump with atoms in it")
        if reader.labeller:
            reader.labeller.finish()
        steps = [moment.step for moment in moments]
        if step is not None and step not in steps:
            raise no_such_step(series, step, steps)
        last = max(k for k, found in enumerate(steps) if step in (None, found))

        hcp = np.array([sum(moment.fractions[:-2]) for moment in moments[: last + 1]])
        earlier = {0, *(int(np.argmax(hcp >= part * hcp[-1])) for part in (1 / 3, 2 / 3))} - {last}
        frames = [moments[k].sketch() for k in sorted(earlier)]
        frames.append(moments[last].whole())
        # The viewer gets those, and for a small sample some between them.
        shown = dict(zip([*sorted(earlier), last], frames, strict=True))
        more = min(_MOST_SHOWN, _SHOWN_ATOMS // len(frames[-1].labels))
        places = {*shown, *np.linspace(0, len(moments) - 1, more).astype(int).tolist()}
        fractions = np.array([moment.fractions for moment in moments]).T
        has_twelve = fractions[len(HCP.variants) : -2].any()
        product = product or (B19PRIME if has_twelve else frames[-1].product)
        legend = label_legend(product)
        for place in sorted(places):
            atoms = shown.get(place) or moments[place].sketch()
            viewer.add(atoms, atoms.labels, legend)

    frames = [replace(frame, product_name=product.name) for frame in frames]
    kept = [*fractions[: len(product.variants)], *fractions[-2:]]
    columns = {f"c_variant[{k}]": values for k, values in enumerate(kept, 1)}
    columns |= dict(
        zip(("Lx", "Ly", "Lz"), np.transpose([m.lengths for m in moments]), strict=True)
    )
    return History({"Step": np.array(steps, float), **columns}, "variant"), frames
