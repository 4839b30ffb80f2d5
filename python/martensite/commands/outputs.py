"""Collects what a report finds, and writes its files. One that the dump's columns do not allow is
left out, and named."""

import io
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from ..analysis.read import MissingColumnsError
from ..io.output import unfinished
from ..io.table import Table
from ..plots.figure_data import data_of

FORMATS = ("png", "svg", "pdf")
# Packing harder would take twice the time, and save 6% of the size.
_AS_PNG: dict[str, Any] = {"format": "png", "pil_kwargs": {"compress_level": 3}}


@dataclass(frozen=True)
class Cut:
    normal: Sequence[float] = (0, 0, 1)
    at: float | None = None
    direction: Sequence[float] | None = None
    """Of the inverse pole figure."""


@dataclass(frozen=True)
class Outputs:
    folder: Path
    format: str = "png"
    wishes: dict[str, list[str]] = field(default_factory=dict)
    """What each missing column would add."""
    findings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    numbers: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    pictures: dict[str, bytes] = field(default_factory=dict)
    """As PNG, by the figure's name."""
    tables: dict[str, Table] = field(default_factory=dict)
    methods: list[str] = field(default_factory=list)

    def say(self, sentences: Iterable[str]) -> None:
        """On the screen, and at the top of the page."""
        for sentence in sentences:
            print(sentence)
            self.findings.append(sentence)

    def note(self, name: str, value: Any, unit: str = "1") -> None:
        """For summary.json."""
        self.numbers[name], self.units[name] = value, unit

    @contextmanager
    def keeping_warnings(self) -> Iterator[None]:
        show = warnings.showwarning

        def keep_and_show(message: Warning | str, *where: Any, **more: Any) -> None:
            if isinstance(message, UserWarning) and str(message) not in self.warnings:
                self.warnings.append(str(message))
            show(message, *where, **more)

        warnings.showwarning = keep_and_show
        try:
            yield
        finally:
            warnings.showwarning = show

    @contextmanager
    def if_columns_allow(self, what: str) -> Iterator[None]:
        try:
            yield
        except MissingColumnsError as error:
            self.wishes.setdefault(error.wanted, []).append(what)

    @contextmanager
    def if_possible(self, what: str) -> Iterator[None]:
        try:
            with self.if_columns_allow(what):
                yield
        except ValueError as error:
            warnings.warn(f"there is no {what}, since {error}", stacklevel=2)

    def write(self, name: str, write: Callable[[Path], object]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        with self.if_possible(name):
            with unfinished(self.folder / name) as file:
                write(file)
            print("drew" if name.endswith(FORMATS) else "wrote", self.folder / name)

    def table(self, name: str, make: Callable[[], Table]) -> None:
        def write(file: Path) -> None:
            self.tables[name] = make()
            self.tables[name].write_csv(file)

        self.write(f"{name}.csv", write)

    def draw(
        self, name: str, size: tuple[float, float], draw: Callable[[Figure], object], dpi: int = 150
    ) -> None:
        """With its data beside it, as NAME-data.csv."""

        def write(file: Path) -> None:
            figure = Figure(figsize=size, layout="constrained")
            draw(figure)
            if self.format != "png":
                # Text stays text, so that it can be edited.
                with matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):
                    figure.savefig(file, dpi=300, bbox_inches="tight")
                figure.savefig(picture := io.BytesIO(), dpi=dpi, bbox_inches="tight", **_AS_PNG)
                self.pictures[name] = picture.getvalue()
            else:
                figure.savefig(file, dpi=dpi, bbox_inches="tight", **_AS_PNG)
                if file.exists():
                    self.pictures[name] = file.read_bytes()
            data_of(figure).write_csv(file.with_name(f"{name}-data.csv"))

        self.write(f"{name}.{self.format}", write)

    def print_wishes(self) -> None:
        for columns, additions in self.wishes.items():
            print(f"{columns} in the dump would add {', '.join(additions)}")
