"""Shares the drawing of figures among processes, since Matplotlib holds Python's lock."""

import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, repeat, takewhile
from typing import Any

from tqdm import tqdm

Job = tuple[str, Callable[[], object]]


def _next_of(counter: Any) -> int:
    with counter.get_lock():
        counter.value += 1
        return int(counter.value - 1)


def _help(jobs: Sequence[Job], counter: Any, done: Any, parent: int) -> None:
    """A job that fails or warns is left to the parent, which knows what to do about it."""
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    while os.getppid() == parent and (place := _next_of(counter)) < len(jobs):
        with suppress(Exception), warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)
            jobs[place][1]()
            done[place] = True


def left_for_this_process(jobs: Sequence[Job], meanwhile: Callable[[], object]) -> Iterator[Job]:
    """The jobs that no other process has done. There are as many as MARTENSITE_THREADS says."""
    # Elsewhere, the system's libraries do not survive a fork.
    count = int(os.environ.get("MARTENSITE_THREADS") or 1) if sys.platform == "linux" else 1
    count, helpers = min(count, len(jobs)), list[Any]()
    done: Any = [False] * len(jobs)
    places: Iterable[int] = ()
    try:
        if count > 1:
            context = multiprocessing.get_context("fork")
            counter, done = context.Value("i", 0), context.RawArray("b", len(jobs))
            places = takewhile(lambda place: place < len(jobs), map(_next_of, repeat(counter)))
            for _ in range(count - 1):
                helper = context.Process(target=_help, args=(jobs, counter, done, os.getpid()))
                helper.start()
                helpers.append(helper)
        meanwhile()

        def rest() -> Iterator[int]:
            for helper in helpers:
                helper.join()
            yield from (place for place in range(len(jobs)) if not done[place])

        with tqdm(total=len(jobs), desc="drawing", unit="file", delay=1, leave=False) as bar:
            for place in chain(places, rest()):
                yield jobs[place]
                done[place] = True
                bar.update(sum(done) - bar.n)
    finally:
        for helper in helpers:
            helper.terminate()
            helper.join()
