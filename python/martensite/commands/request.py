"""What label and report are asked to do with a series of frames."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..io.files import Files
from ..io.frame import Frame
from ..io.series import Series


@dataclass(frozen=True)
class Labelling:
    reference: Frame | None = None
    types: Sequence[str] = ()
    keywords: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        series: Series,
        reference: Files | None,
        reference_step: int | None,
        types: Sequence[str | int] | None,
        keywords: Mapping[str, float] | None,
    ) -> "Labelling":
        """The reference is the first frame of `reference`, or that of `reference_step`."""
        references = series if reference is None else Series.of(reference, series.rename)
        given = None if reference is None or reference_step is not None else references.frame(0)
        if reference_step is not None:
            given = references.at_step(reference_step)
        return cls(given, list(map(str, types or ())), keywords or {})

    @property
    def is_default(self) -> bool:
        return not (self.reference or self.types or self.keywords)
