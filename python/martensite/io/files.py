"""Reads files, plain or compressed, in pieces.

xopen would open them in one call, but it lacks lz4, and loses the last whole frames of a gzip or
zstd file that was cut short. Python's text mode would hide the place of each byte, by which a frame
is found again.
"""

import bz2
import gzip
import lzma
import re
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import IO, Any

import filetype
import lz4.frame
import pyzstd

from . import limits

File = str | PathLike[str]
Files = File | Sequence[File]
Advance = Callable[[int], object]
"""Is called with the bytes that each read took on the disk."""

BLOCK = 1 << 22
_CODECS = {"gz": gzip, "bz2": bz2, "xz": lzma, "zst": pyzstd, "lz4": lz4.frame}


def _codec(path: Path) -> Any:
    return _CODECS.get(filetype.guess_extension(path))


def is_compressed(path: Path) -> bool:
    return _codec(path) is not None


def plain_name(path: Path) -> str:
    """Without the suffix of its compression."""
    return re.sub(r"\.(gz|bz2|xz|zstd?|lz4)$", "", path.name, flags=re.IGNORECASE)


def _unpacked(path: Path, stream: Any, start: int) -> Iterator[bytes]:
    """Unlike read, read1 loses nothing at a cut. Its pieces are too small to parse quickly."""
    block = bytearray()
    try:
        stream.seek(start)
        while piece := stream.read1(BLOCK):
            block += piece
            if len(block) > BLOCK // 4:
                yield bytes(block)
                block.clear()
    except EOFError:
        pass
    # Each codec fails in its own way.
    except Exception as error:
        raise ValueError(f"{path} is damaged: {error}") from error
    if block:
        yield bytes(block)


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
    codec, done = _codec(path), 0
    with path.open("rb") as raw:
        for block in _unpacked(path, codec.open(raw), start) if codec else _plain(raw, start):
            if start == 0 and block.startswith((b"\xff\xfe", b"\xfe\xff")):
                raise ValueError(f"{path} is in UTF-16. Save it as UTF-8")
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
                f"{path} has a line of more than {limits.LONGEST_LINE >> 20} MB, "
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


def decoded(text: bytes) -> str:
    """A byte that is not UTF-8 is kept as it is, since a title or a comment may have one. What is
    taken as data must then pass `require_utf8`."""
    return text.decode(errors="surrogateescape")


def require_utf8(text: str, where: object) -> str:
    if not text.isascii() and (bad := re.search("[\udc80-\udcff]", text)):
        start = max(text.rfind("\n", 0, bad.start()) + 1, bad.start() - 40)
        shown = text[start : bad.end() + 40].partition("\n")[0].encode(errors="surrogateescape")
        raise ValueError(
            f"{where} has a byte that is not UTF-8 in {repr(shown)[1:]}. Remove it, or save the "
            "file as UTF-8"
        )
    return text


def text_of(path: Path) -> str:
    """Without its comments, which start with a #."""
    return require_utf8(re.sub("#.*", "", decoded(b"".join(whole_lines(path)))), path)
