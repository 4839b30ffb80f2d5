"""martensite theory: the tables for given cells, or for those of a file's atoms."""

from collections.abc import Sequence
from pathlib import Path

from ..analysis.analyse import analyse_against, analyse_alone
from ..analysis.configuration import Configuration
from ..analysis.crystal import HCP, Product
from ..analysis.follower import Follower
from ..analysis.products import ALL_NAMES, product_or_file
from ..io.series import Series
from ..prediction.cells import Cells, measure_cells
from ..prediction.theory import theory
from .first_look import FirstLook
from .outputs import Outputs
from .theory_report import described


def _measured(file: str, product: str | None, parent: float | None, step: int | None) -> Cells:
    series = Series.of(file)
    first, last = series.frame(0), series.frame(-1) if step is None else series.at_step(step)
    look = FirstLook.at(first, last)
    if (named := product_or_file(product) if product else look.choice()) is None:
        raise ValueError(f"{file} has no martensite to measure: it is {look.description}")
    print(f"The product is {named.name}, at step {last.step}.")
    if not isinstance(named, Product):
        result = Follower(named, None, first, look.last, (), {}, print).analysis(last, look.last)
        return measure_cells(result, parent)
    if (
        look.first.fractions["BCC"] > look.first.fractions[HCP.name.upper()]
        and first.step != last.step
    ):
        before = Configuration.of(first, None)
        return measure_cells(analyse_against(look.atoms, before, named, {}), parent)
    return measure_cells(analyse_alone(look.atoms, named, {}), parent)


def print_theory(
    subject: str,
    parent: float | None,
    cell: Sequence[float] | None,
    product: str | None = None,
    step: int | None = None,
    is_whole: bool = False,
    folder: Path | None = None,
) -> None:
    """With a cell, `subject` is a product. Without one it is a file of atoms."""
    if cell is None and subject not in ALL_NAMES:
        cells = _measured(subject, product, parent, step)
        print(f"In the atoms, {cells}.\n")
        found = cells.theory
    elif cell is None or parent is None:
        raise ValueError("give --parent and --cell with a product, or else a file of atoms")
    else:
        found = theory(subject, parent, cell)
    print(*described(found, is_whole), sep="\n")
    if folder:
        outputs = Outputs(folder.resolve())
        outputs.table("twins", lambda: found.twins)
        outputs.table("habit-planes", lambda: found.habit_planes)
