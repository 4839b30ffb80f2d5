"""Writes a file under another name, so that it is either whole or absent."""

import errno
import gzip
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp
from typing import IO, cast

_unfinished: set[Path] = set()


def discard_unfinished() -> None:
    """For a process that ends without unwinding."""
    for folder in list(_unfinished):
        shutil.rmtree(folder, ignore_errors=True)


def is_out_of_space(error: OSError) -> bool:
    return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def staging(folder: Path, name: Path) -> Iterator[Path]:
    """A place to write files, which move to `folder` once all are complete. Errors give `name`."""
    place = None
    try:
        place = Path(mkdtemp(prefix=".martensite-", dir=folder))
        _unfinished.add(place)
        yield place
        for file in filter(Path.is_file, place.iterdir()):
            file.replace(folder / file.name)
    except OSError as error:
        if not is_out_of_space(error):
            raise
        raise OSError(
            f"cannot write {name}: the disk is full, or its quota is used up. Free some space, or "
            "write to another disk"
        ) from error
    finally:
        if place:
            shutil.rmtree(place, ignore_errors=True)
            _unfinished.discard(place)


@contextmanager
def unfinished(path: Path) -> Iterator[Path]:
    """A place to write, which becomes `path` once it is complete."""
    path = path.resolve()
    if (path.exists() and not path.is_file()) or not path.parent.is_dir():
        raise ValueError(f"cannot write {path}: name a file in a folder that exists")
    with staging(path.parent, path) as place:
        yield place / path.name


@contextmanager
def whole_or_nothing(path: Path) -> Iterator[IO[bytes]]:
    """The same as a stream, by gzip if the name ends with .gz."""
    with (
        unfinished(path) as partial,
        gzip.open(partial, "wb", 1) if path.suffix == ".gz" else partial.open("wb") as stream,
    ):
        yield cast(IO[bytes], stream)
