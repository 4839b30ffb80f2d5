"""Lets a command replace and clear the files that it wrote earlier, and no others."""

import json
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path

from .output import staging

_RECORD = ".{}.martensite.json"


def _checksum(path: Path) -> str | None:
    return (
        sha256(path.read_bytes()).hexdigest() if path.is_file() and not path.is_symlink() else None
    )


def _own(folder: Path, command: str) -> Callable[[Path], bool]:
    """Tells the files that the command wrote. A missing or damaged record vouches for none."""
    recorded = {}
    with suppress(OSError, ValueError, TypeError):
        recorded = dict(json.loads((folder / _RECORD.format(command)).read_bytes()))
    return lambda path: bool(recorded.get(path.name)) and _checksum(path) == recorded[path.name]


def record(folder: Path, command: str, names: Iterable[str]) -> None:
    """That the command wrote these."""
    checksums = {name: _checksum(folder / name) for name in sorted(names)}
    (folder / _RECORD.format(command)).write_text(json.dumps(checksums, indent=0) + "\n")


def require_free(folder: Path, command: str, names: Iterable[str], remedy: str) -> None:
    is_own, paths = _own(folder, command), (folder / name for name in sorted(set(names)))
    if others := [path.name for path in paths if os.path.lexists(path) and not is_own(path)]:
        one = len(others) == 1
        raise ValueError(
            f"{folder} has {', '.join(others)}, which this command did not write, or which "
            f"{'has' if one else 'have'} changed since. Move {'it' if one else 'them'} away, or "
            + remedy
        )


@contextmanager
def own_files(
    folder: Path, command: str, names: Iterable[str], remedy: str, told: Collection[str] = ()
) -> Iterator[Path]:
    """A place to write any of `names`. They move to `folder` together at the end, and what else the
    command left there is removed. It may also replace those that it was `told` to write."""
    require_free(folder, command, {*names} - {*told}, remedy)
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, and no folder. Move it away, or {remedy}")
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with staging(folder, folder) as place:
            yield place
            written = {path.name for path in place.iterdir() if path.is_file()}
            require_free(folder, command, written - {*told}, remedy)
            is_own = _own(folder, command)
            record(place, command, written)
            stale = [path for path in folder.iterdir() if path.name not in written and is_own(path)]
        for path in stale:
            path.unlink()
    finally:
        with suppress(OSError):
            for path in made:
                path.rmdir()
