"""Reads files, plain or compressed, in pieces."""

import bz2
import gzip
import lzma
import re
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import IO, Any

import pyarrow
from tqdm import tqdm

from . import limits
from .output import whole_or_nothing as whole_or_nothing

File = str | PathLike[str]
Files = File | Sequence[File]
Advance = Callable[[int], object]
"""Is called with the bytes that each read took on the disk."""

BLOCK = 1 << 22


class _ArrowStream:
    """Arrow has zstd and lz4, which Python lacks."""

    def __init__(self, raw: IO[bytes], codec: str) -> None:
        self._raw, self._codec, self._done, self._is_cut = raw, codec, 0, False
        self._stream = self._open()

    def _open(self) -> Any:
        self._raw.seek(0)
        self._file = pyarrow.PythonFile(_Borrowed(self._raw), "r")
        return pyarrow.CompressedInputStream(self._file, self._codec)

    def seek(self, place: int) -> None:
        self._stream, self._done = self._open(), 0
        while self._done < place and self.read1(min(BLOCK, place - self._done)):
            pass

    def read1(self, size: int) -> bytes:
        if self._is_cut:
            raise EOFError
        try:
            block = bytes(self._stream.read(size))
        except OSError as error:
            if "Truncated" not in str(error):
                raise
            return self._before_the_cut()
        self._done += len(block)
        return block

    def _before_the_cut(self) -> bytes:
        """A read that meets the cut gives nothing, so ever smaller ones close in on it."""
        found, size = b"", BLOCK
        while size > 1:
            self.seek(self._done)
            size = max(size // 2048, 1)
            try:
                while block := self._stream.read(size):
                    found += block
                    self._done += len(block)
            except OSError:
                continue
        self._is_cut = True
        return found


class _Borrowed:
    """A file that its reader cannot close."""

    closed = False

    def __init__(self, raw: IO[bytes]) -> None:
        self.read = raw.read

    def close(self) -> None:
        pass


_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"\x28\xb5\x2f\xfd": lambda raw: _ArrowStream(raw, "zstd"),
    b"\x04\x22\x4d\x18": lambda raw: _ArrowStream(raw, "lz4"),
}


def _opener(path: Path) -> Callable[..., Any] | None:
    with path.open("rb") as file:
        start = file.read(8)
    if start.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise ValueError(f"{path} is in UTF-16. Save it as UTF-8")
    return next((opener for magic, opener in _OPENERS.items() if start.startswith(magic)), None)


def is_compressed(path: Path) -> bool:
    return _opener(path) is not None


def plain_name(path: Path) -> str:
    """Without the suffix of its compression."""
    return re.sub(r"\.(gz|bz2|xz|zstd?|lz4)$", "", path.name, flags=re.IGNORECASE)


def _unpacked(path: Path, stream: Any, start: int) -> Iterator[bytes]:
    try:
        stream.seek(start)
        while block := stream.read1(BLOCK):
            yield block
    except EOFError:
        return
    # Each codec fails in its own way.
    except Exception as error:
        raise ValueError(f"{path} is damaged: {error}") from error


def _plain(raw: IO[bytes], start: int) -> Iterator[bytes]:
    """A block takes the rest of its last line too, which spares whole_lines two copies."""
    while True:
        raw.seek(start + BLOCK)
        size = BLOCK + len(raw.readline(BLOCK // 1000))
        raw.seek(start)
        if not (block := raw.read(size)):
            return
        start += len(block)
        yield block


def blocks(path: Path, advance: Advance = int, start: int = 0) -> Generator[bytes, None, None]:
    """The content in pieces, from its byte `start`.

    A compressed file that a killed job left unfinished gives what it has.
    """
    opener = _opener(path)
    with path.open("rb") as raw:
        pieces = _unpacked(path, opener(raw), start) if opener else _plain(raw, start)
        done = 0
        for block in pieces:
            advance(raw.tell() - done)
            done, start = raw.tell(), start + len(block)
            if start > max(limits.FREE_EXPANSION, limits.MOST_EXPANSION * done):
                raise ValueError(
                    f"{path} unpacks to more than {limits.MOST_EXPANSION} times its size, which "
                    "is the limit. If it is not damaged, unpack it first"
                )
            yield block


def start_of(path: Path, size: int = 100_000) -> bytes:
    """Enough to tell its format."""
    start = b""
    with closing(blocks(path)) as content:
        while len(start) < size and (block := next(content, b"")):
            start += block[:size]
    return start[:size]


def _require_short_lines(text: bytes, path: Path) -> None:
    start = 0
    while start + limits.LONGEST_LINE < len(text):
        start = text.rfind(b"\n", start, start + limits.LONGEST_LINE + 1) + 1
        if start == 0:
            raise ValueError(
                f"{path} has a line of more than {limits.in_megabytes(limits.LONGEST_LINE)}, "
                "which is the limit. It is damaged, or is not text"
            )


def whole_lines(path: Path, advance: Advance = int, start: int = 0) -> Iterator[bytes]:
    """The same in pieces that end with a newline, but for the last. Every byte keeps its place: a
    carriage return becomes a blank or a newline, and a byte order mark blanks."""
    rest, blank = b"", 0
    for block in blocks(path, advance, start):
        text = rest + block if rest else block
        if start == 0 and text.startswith(b"\xef\xbb\xbf"):
            text = b"   " + text[3:]
        start += len(block)
        # The newline after a carriage return may be in the next block.
        held = b"\r" * text.endswith(b"\r")
        if b"\r" in text:
            text = text.removesuffix(held).replace(b"\r\n", b" \n").replace(b"\r", b"\n")
        _require_short_lines(text, path)
        blank = blank + len(block) if text.isspace() else 0
        limits.require_short_header(blank, path)
        end = text.rfind(b"\n") + 1
        rest = text[end:] + held
        if end:
            yield text[:end]
    if rest:
        yield rest.replace(b"\r", b"\n")


def text_of(path: Path) -> str:
    return b"".join(whole_lines(path)).decode(errors="replace")


def progress_bar(paths: Sequence[Path], task: str) -> "tqdm[Any]":
    """On standard error, once a task has taken a second. Its `update` takes bytes."""
    total = sum(path.stat().st_size for path in paths)
    return tqdm(total=total, desc=task, unit="B", unit_scale=True, delay=1, mininterval=0.5)
