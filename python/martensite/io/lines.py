"""Takes the lines of a text file, one at a time or thousands at once."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from . import limits
from .files import Advance, decoded, whole_lines

_CONTENT = re.compile(rb"^[ \t]*[^\s#]", re.MULTILINE)


def count_lines(text: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))


def blank_comments(text: bytes) -> bytes:
    """A comment starts with a # at the start of a word, so Ti#1 is none."""
    if b"#" not in text:
        return text
    return re.sub(rb"#(?<!\S#).*", lambda found: b" " * len(found[0]), text)


class Lines:
    def __init__(self, path: Path, advance: Advance = int, start: int = 0) -> None:
        self.path = path
        self._pieces = whole_lines(path, advance, start)
        self._text, self._place, self._before = b"", 0, start

    @property
    def offset(self) -> int:
        """Of the next line, in the unpacked file."""
        return self._before + self._place

    def _has_more(self) -> bool:
        if self._place == len(self._text):
            self._text, self._place, self._before = next(self._pieces, b""), 0, self.offset
        return bool(self._text)

    def next(self) -> str:
        """With its newline, if it has one. Empty at the end of the file."""
        if not self._has_more():
            return ""
        start = self._place
        self._place = self._text.find(b"\n", start) + 1 or len(self._text)
        return decoded(self._text[start : self._place])

    def pass_blanks(self) -> bool:
        """Blank lines and comments. False at the end of the file."""
        start = self.offset
        while self._has_more():
            limits.require_short_header(self.offset - start, self.path)
            found = None if self._text.isspace() else _CONTENT.search(self._text, self._place)
            self._place = found.start() if found else len(self._text)
            if found:
                return True
        return False

    def peek(self) -> str:
        line, place = "", self._place if self._has_more() else 0
        if self._text:
            line, self._place = self.next(), place
        return line

    def __iter__(self) -> Iterator[str]:
        """Those with content."""
        while self.pass_blanks():
            yield self.next()

    def take(self, count: int) -> tuple[list[bytes], int]:
        """So many lines with content, in chunks, and how many the file still had."""
        chunks, missing = [], count
        while missing > 0 and self.pass_blanks():
            # No more is searched than the lines may need, or many small frames would be slow.
            end = self._text.find(b"\n", self._place + 400 * missing) + 1 or len(self._text)
            text = self._text[self._place : end]
            ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
            text = text[: ends[missing - 1] + 1] if len(ends) >= missing else text
            self._place += len(text)
            if re.search(rb"\n[ \t]*[\n#]", text):
                text = re.sub(rb"\n(?:[ \t]*(?:#.*)?\n)+", b"\n", text)
            chunks.append(text)
            missing -= count_lines(text) + (not text.endswith(b"\n"))
        return chunks, count - missing
