"""Finds the fractions of the variant computes in LAMMPS's logs."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..crystallography.variants import B19PRIME, HCP, Product
from ..io.arrays import Array, Columns
from ..io.columns import LOGGED_FRACTIONS, are_fractions, find_computes, the_compute
from ..io.files import File
from ..io.frame import Rename
from ..io.thermo import Table, read_tables
from .atoms import Output, column_of


@dataclass(frozen=True)
class History:
    """The thermo output of one run or of several, or the same from the frames of a dump."""

    columns: Mapping[str, Array]
    product: Product
    variant: Output

    def __getitem__(self, name: str) -> Array:
        """Any column, by LAMMPS's name for it."""
        return column_of(self.columns, name)

    @property
    def fractions(self) -> Array:
        """A row for each output: the variants, parent, undefined."""
        return self.variant.rows(1, len(self.product.variants) + 2)

    @property
    def phase_fractions(self) -> Columns:
        """Those of the microstructure if the log has them, since heat blurs the raw labels."""
        for name in self.columns:
            second = name.replace("[1]", "[2]")
            is_micro = name.endswith("[1]") and "micro" in name and second in self.columns
            if is_micro and np.isfinite([self[name], self[second]]).all():
                return {"parent": self[name], "martensite": self[second]}
        *variants, parent, undefined = self.fractions.T
        return {"parent": parent, "martensite": np.sum(variants, axis=0), "undefined": undefined}


class NoComputeError(ValueError):
    pass


def _product_in(columns: Columns, compute: str | None) -> Product:
    """A log tells only the number of variants. Twelve where no compute has the six."""
    six, twelve = (find_computes(dict(columns), LOGGED_FRACTIONS[count]) for count in (6, 12))
    return B19PRIME if (compute in twelve if compute else twelve and not six) else HCP


def _history(table: Table, compute: str | None, file: File) -> History:
    columns = table.columns()
    product = _product_in(columns, compute)
    layout = LOGGED_FRACTIONS[len(product.variants)]
    compute = the_compute(columns, layout, compute, str(file))
    variant = Output.among(columns, compute)
    # A line of fix print can have the very layout of a row, but hardly its fractions too.
    if (
        len(variant.values) == layout.width
        and (real := are_fractions(variant.rows(1, layout.width)))[0]
    ):
        columns = {name: rows[real] for name, rows in columns.items()}
    return History(columns, product, Output.among(columns, compute))


def joined_history(tables: list[Table], compute: str | None, file: File) -> History:
    """Of all runs that have the compute."""

    def has_it(table: Table) -> bool:
        columns = table.columns()
        layout = LOGGED_FRACTIONS[len(_product_in(columns, compute).variants)]
        found = find_computes(columns, layout)
        return compute in found if compute else bool(found)

    if not (found := [_history(table, compute, file) for table in tables if has_it(table)]):
        raise NoComputeError(
            f"{file} has 0 computes with 8 columns. Write the fractions of compute "
            f"bcc/hcp/variant as c_{compute or 'ID'}[*]"
        )
    last = found[-1]
    runs = [run for run in found if run.product == last.product]
    columns = {
        column: np.concatenate(
            [run.columns.get(column, np.full(len(run.fractions), np.nan)) for run in runs]
        )
        for column in dict.fromkeys(column for run in runs for column in run.columns)
    }
    # A later stage may have defined the compute anew, under another ID.
    variant = Output.of_rows(last.variant.compute, np.concatenate([run.fractions for run in runs]))
    return History(columns | variant.named(), last.product, variant)


def tables_in(file: File, rename: Rename) -> list[Table]:
    return [
        Table([(rename or {}).get(name, name) for name in table.names], table.rows)
        for table in read_tables(Path(file))
    ]


def read_log(
    file: File, compute: str | None = None, run: int | None = -1, rename: Rename = None
) -> History:
    """Reads one run of a log, by default the last. `compute` is needed if there are several.

    With run=None it joins all runs that have the compute. A column is NaN in those that lack it.
    """
    tables = tables_in(file, rename)
    if not -len(tables) <= (run or 0) < len(tables):
        raise ValueError(f"{file} has the thermo output of {len(tables)} runs")
    if run is None:
        return joined_history(tables, compute, file)
    return _history(tables[run], compute, file)
