"""Shares the drawing of figures among processes, since Matplotlib holds Python's lock."""

import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, takewhile
from typing import Any

from tqdm import tqdm

Job = tuple[str, Callable[[], object]]


def _places(counter: Any, end: int) -> Iterator[int]:
    """Those that no other process has taken."""
    while True:
        with counter.get_lock():
            place, counter.value = counter.value, counter.value + 1
        if place >= end:
            return
        yield place


def _help(jobs: Sequence[Job], places: Iterable[int], done: Any, parent: int) -> None:
    """A job that fails or warns is left to the parent, which knows what to do about it."""
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    for place in takewhile(lambda _: os.getppid() == parent, places):
        with suppress(Exception), warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)
            jobs[place][1]()
            done[place] = True


def left_for_this_process(
    jobs: Sequence[Job], together: int, meanwhile: Callable[[], object]
) -> Iterator[Job]:
    """The jobs that no other process has done. There are as many as MARTENSITE_THREADS says, and
    one of them takes the first `together`."""
    # Elsewhere, the system's libraries do not survive a fork.
    count = int(os.environ.get("MARTENSITE_THREADS") or 1) if sys.platform == "linux" else 1
    done: Any = [False] * len(jobs)
    shared: Iterable[int] = ()
    helpers: list[Any] = []

    def rest() -> Iterator[int]:
        for helper in helpers:
            helper.join()
        yield from (place for place in range(len(jobs)) if not done[place])

    try:
        for number in range(min(count, len(jobs)) - 1):
            context = multiprocessing.get_context("fork")
            if number == 0:
                done = context.RawArray("b", len(jobs))
                shared = _places(context.Value("i", together), len(jobs))
            own = chain(range(together * (number == 0)), shared)
            helper = context.Process(target=_help, args=(jobs, own, done, os.getpid()))
            helper.start()
            helpers.append(helper)
        meanwhile()
        with tqdm(total=len(jobs), desc="drawing", unit="file", delay=1, leave=False) as bar:
            for place in chain(shared, rest()):
                yield jobs[place]
                done[place] = True
                bar.update(sum(done) - bar.n)
    finally:
        for helper in helpers:
            helper.terminate()
            helper.join()
