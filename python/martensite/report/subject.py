"""What every section of a report is given."""

from dataclasses import dataclass

from ..analysis.history import RunHistory
from ..analysis.logs import History
from ..analysis.methods.crystal import Result
from ..io.arrays import Array
from ..io.thermo import Table
from .outputs import Cut


@dataclass(frozen=True)
class Subject:
    history: RunHistory
    cut: Cut
    log: list[Table]
    """Its thermo output, if there is a log."""
    logged: History | None
    """The labels in it, if they are those of the frames."""
    units: str
    """LAMMPS's name for them."""
    against: str | None
    stress: Array | None
    """Six components in MPa, with tension positive."""

    @property
    def result(self) -> Result:
        """Of the frame that the report is about."""
        return self.history.last
