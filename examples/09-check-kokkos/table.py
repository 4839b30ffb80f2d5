"""The table of results, on the screen and in a file, one row as soon as it is known."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from programs import OutOfTimeError, RunError


class Table:
    def __init__(self, file: Path) -> None:
        self.file = file
        self.has_failed = False
        self.is_complete = True

    def say(self, line: str) -> None:
        with self.file.open("a") as file:
            print(line, file=file)
        print(line, flush=True)

    def row(self, what: str, result: str, remark: str = "") -> None:
        self.say(f"{what:56} {result:24} {remark}".rstrip())

    def fail(self, what: str, reason: str) -> None:
        self.has_failed = True
        self.row(what, f"FAILED: {reason}")

    @contextmanager
    def attempt(self, what: str) -> Iterator[None]:
        """A program that fails or runs out of time costs only its own row."""
        try:
            yield
        except OutOfTimeError as error:
            self.is_complete = False
            self.row(what, f"unfinished, {error}")
        except RunError as error:
            self.fail(what, str(error))

    def verdict(self) -> str:
        return "FAILED" if self.has_failed else "PASSED" if self.is_complete else "UNFINISHED"
