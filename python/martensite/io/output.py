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
def unfinished(path: Path) -> Iterator[Path]:
    """A place to write, which becomes `path` once it is complete."""
    path = path.resolve()
    if (path.exists() and not path.is_file()) or not path.parent.is_dir():
        raise ValueError(f"cannot write {path}: name a file in a folder that exists")
    folder = None
    try:
        folder = Path(mkdtemp(prefix=".martensite-", dir=path.parent))
        _unfinished.add(folder)
        yield folder / path.name
        for file in folder.iterdir():
            file.replace(path.with_name(file.name))
    except OSError as error:
        if not is_out_of_space(error):
            raise
        raise OSError(
            f"cannot write {path}: the disk is full, or its quota is used up. Free some space, or "
            "write to another disk"
        ) from error
    finally:
        if folder:
            shutil.rmtree(folder, ignore_errors=True)
            _unfinished.discard(folder)


@contextmanager
def whole_or_nothing(path: Path) -> Iterator[IO[bytes]]:
    """The same as a stream, by gzip if the name ends with .gz."""
    with (
        unfinished(path) as partial,
        gzip.open(partial, "wb", 1) if path.suffix == ".gz" else partial.open("wb") as stream,
    ):
        yield cast(IO[bytes], stream)
