"""The frames of several files of any format, in their order."""

import re
import warnings
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice, pairwise
from os import PathLike
from pathlib import Path
from typing import Any

from . import binary_dump, dump, other_formats, vasp, xyz
from .data_file import is_data_file, read_data
from .files import Advance, Files, start_of
from .frame import Frame, Rename
from .ranks import joined_frames


def _frames_in(path: Path, first_step: int, advance: Advance) -> Iterator[Frame]:
    start = start_of(path)
    if binary_dump.is_binary_dump(start):
        return binary_dump.frames(path, advance)
    if dump.is_dump(path):
        return dump.frames(path, advance)
    if is_data_file(path):
        advance(path.stat().st_size)
        return iter([read_data(path)])
    if vasp.is_xdatcar(start):
        return vasp.frames(path, first_step, advance)
    if xyz.is_xyz(path, start):
        return xyz.frames(path, first_step, advance)
    advance(path.stat().st_size)
    return other_formats.frames(path, first_step)


@dataclass(frozen=True)
class _Source:
    """A file, or one for each rank."""

    name: Path
    paths: tuple[Path, ...]

    def frames(self, first_step: int, advance: Advance) -> Iterator[Frame]:
        found = [_frames_in(path, first_step, advance) for path in self.paths]
        return found[0] if len(found) == 1 else joined_frames(self.name, found)

    @property
    def is_one_text_dump(self) -> bool:
        return len(self.paths) == 1 and dump.is_dump(self.paths[0])


def _numbers_in(source: _Source) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", str(source.name))]


def _matching(path: Path) -> list[_Source]:
    """As in LAMMPS, a * in a name stands for the step, and a % for the rank."""
    pattern = r"\d+".join(map(re.escape, path.name.split("*"))).replace("%", r"(\d+)", 1)
    by_name: dict[Path, dict[int, Path]] = defaultdict(dict)
    for other in path.parent.iterdir():
        if (found := re.fullmatch(pattern, other.name)) and "%" in path.name:
            name = f"{other.name[: found.start(1)]}%{other.name[found.end(1) :]}"
            by_name[other.with_name(name)][int(found[1])] = other
        elif found:
            by_name[other][0] = other
    if not by_name:
        marks = " and the ".join(mark for mark in "*%" if mark in path.name)
        raise ValueError(f"no file is named {path} with a number in the place of the {marks}")
    most = max(max(ranks) for ranks in by_name.values()) + 1
    for file, ranks in by_name.items():
        if len(ranks) < most:
            missing = next(rank for rank in range(most) if rank not in ranks)
            raise ValueError(f"{file} lacks the file of rank {missing}, and so some of its atoms")
    sources = (_Source(name, tuple(own[k] for k in range(most))) for name, own in by_name.items())
    return sorted(sources, key=_numbers_in)


def _expand(files: Files) -> list[_Source]:
    if not isinstance(files, str | PathLike):
        return [source for file in files for source in _expand(file)]
    path = Path(files)
    is_plain = path.exists() or not {"*", "%"} & set(path.name)
    return [_Source(path, (path,))] if is_plain else _matching(path)


def _by_steps(sources: list[_Source]) -> list[_Source]:
    if not all(dump.is_dump(source.paths[0]) for source in sources):
        # Other formats seldom give the step, but the names of a series do.
        is_series = len({re.sub(r"\d+", "*", str(source.name)) for source in sources}) == 1
        return sorted(sources, key=_numbers_in) if is_series else sources

    ranges = {source: steps for source in sources if (steps := dump.step_range(source.paths[0]))}
    spans = sorted(ranges[source] for source in sources if source in ranges)
    # One stage may begin with the step that ended the last.
    overlap = any(b[0] < a[1] or b[0] == a[0] for a, b in pairwise(spans))
    if overlap or any(last < first for first, last in spans):
        warnings.warn(
            "steps repeat among the files, as after reset_timestep, so they are taken in the order "
            f"given, from {sources[0].name} to {sources[-1].name}. If each is of one rank, give "
            "their name with a % for the rank",
            stacklevel=2,
        )
        return sources
    return sorted(sources, key=lambda source: ranges.get(source, (-1, -1)))


@dataclass(frozen=True)
class Series:
    sources: Sequence[_Source]
    rename: Rename = None

    @classmethod
    def of(cls, files: Files, rename: Rename = None) -> "Series":
        sources = _expand(files)
        if not sources:
            raise ValueError("no file is given")
        return cls(_by_steps(sources) if len(sources) > 1 else sources, rename)

    @property
    def paths(self) -> list[Path]:
        return [path for source in self.sources for path in source.paths]

    def __str__(self) -> str:
        return str(self.sources[0].name)

    @cached_property
    def _has_one_frame(self) -> bool:
        frames = (frame for source in self.sources for frame in source.frames(0, int))
        return len(list(islice(frames, 2))) == 1

    def _named(self, frame: Frame) -> Frame:
        """Only a lone frame gets IDs if it lacks them: LAMMPS reorders atoms between frames."""
        frame = frame.renamed(self.rename)
        return frame.numbered() if "id" not in frame.names and self._has_one_frame else frame

    def frames(self, advance: Advance = int) -> Iterator[Frame]:
        count = 0
        for source in self.sources:
            for frame in source.frames(count, advance):
                count += 1
                yield self._named(replace(frame, number=count))
                # Or it would be held while the next is read.
                del frame

    def frame(self, index: int) -> Frame:
        """Counted as in a list."""
        found: Iterator[Frame]
        if index >= 0:
            found = self.frames()
        elif all(source.is_one_text_dump for source in self.sources):
            lasts = (last for path in self.paths[::-1] for last in dump.last_frames(path, -index))
            found = map(self._named, lasts)
        else:
            found = reversed(deque(self.frames(), maxlen=-index))
        frame = next(islice(found, index if index >= 0 else -index - 1, None), None)
        if frame is None:
            raise self._lacks("does not have that frame, or is no whole LAMMPS text dump")
        return frame

    def _lacks(self, what: str) -> ValueError:
        if all(path.stat().st_size == 0 for path in self.paths):
            what = "is empty. Check that the job which wrote it has run"
        return ValueError(f"{self} {what}")

    def ends(self, step: int | None = None) -> tuple[Frame, Frame]:
        """The first frame that has atoms, and the last, or the last of `step`."""
        with warnings.catch_warnings():
            # Whoever reads the whole series gives the warnings.
            warnings.simplefilter("ignore")
            sizes: list[int] = []
            frames = (frame for frame in self.frames(sizes.append) if frame.count > 0)
            if (first := next(frames, None)) is None:
                raise self._lacks("has no whole frame of a dump with atoms in it")
            has_unread = sum(sizes) < sum(path.stat().st_size for path in self.paths)
            if step is None and has_unread and all(own.is_one_text_dump for own in self.sources):
                # If the end is damaged, the way there gives the better message.
                with suppress(ValueError):
                    if (found := self.frame(-1)).count > 0:
                        return first, first if found.is_copy_of(first) else found
            steps, last = [], None
            for frame in chain([first], frames):
                steps.append(frame.step)
                last = frame if step in (None, frame.step) else last
        if last is None:
            raise _no_such_step(self, step, steps)
        return first, last

    def at_step(self, step: int) -> Frame:
        """The first frame of that step."""
        steps = []
        for frame in self.frames():
            if frame.step == step:
                return frame
            steps.append(frame.step)
        raise _no_such_step(self, step, steps)


def _no_such_step(series: Series, step: Any, steps: Sequence[int]) -> ValueError:
    nearest = sorted(sorted(set(steps), key=lambda other: abs(other - step))[:2])
    hint = f". Nearest: {' and '.join(map(str, nearest))}" if nearest else ""
    return ValueError(f"{series} has no frame of step {step}{hint}")
