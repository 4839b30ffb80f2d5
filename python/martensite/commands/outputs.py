"""The files of a report. One that the dump's columns do not allow is left out, and named."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.figure import Figure

from ..analysis.read import MissingColumnsError
from ..io.output import unfinished


@dataclass(frozen=True)
class Cut:
    normal: Sequence[float] = (0, 0, 1)
    at: float | None = None
    direction: Sequence[float] | None = None
    """Of the inverse pole figure."""


@dataclass(frozen=True)
class Outputs:
    folder: Path
    wishes: dict[str, list[str]] = field(default_factory=dict)
    """What each missing column would add."""

    @contextmanager
    def if_columns_allow(self, what: str) -> Iterator[None]:
        try:
            yield
        except MissingColumnsError as error:
            self.wishes.setdefault(error.wanted, []).append(what)

    def write(self, name: str, write: Callable[[Path], object]) -> None:
        try:
            with self.if_columns_allow(name):
                with unfinished(self.folder / name) as file:
                    write(file)
                print("drew" if name.endswith(".png") else "wrote", self.folder / name)
        except ValueError as error:
            warnings.warn(f"there is no {name}, since {error}", stacklevel=2)

    def draw(
        self, name: str, size: tuple[float, float], draw: Callable[[Figure], object], dpi: int = 120
    ) -> None:
        def write(file: Path) -> None:
            figure = Figure(figsize=size, layout="constrained")
            draw(figure)
            figure.savefig(file, dpi=dpi)

        self.write(name, write)

    def print_wishes(self) -> None:
        for columns, additions in self.wishes.items():
            print(f"{columns} in the dump would add {', '.join(additions)}")
