"""Parses and formats text on a few threads. Arrow and NumPy release Python's lock."""

import ctypes
import os
import platform
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import pyarrow

Part = TypeVar("Part")
Result = TypeVar("Result")
THREADS = min(os.cpu_count() or 1, 4)
_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8


def in_order(work: Callable[[Part], Result], parts: Iterable[Part]) -> Iterator[Result]:
    """As map. Unlike Executor.map, it works only a few parts ahead, which bounds its memory."""
    with ThreadPoolExecutor(THREADS) as pool:
        pending: deque[Future[Result]] = deque()
        for part in parts:
            pending.append(pool.submit(work, part))
            if len(pending) > THREADS:
                yield pending.popleft().result()
        yield from (future.result() for future in pending)


def reuse_memory() -> None:
    """Has glibc keep what is freed, in one heap for all threads. Fresh pages for each array of a
    large sample cost a sixth of the time. It holds for the whole process, so only commands ask."""
    if platform.libc_ver()[0] == "glibc":
        for option, value in ((_TRIM_THRESHOLD, -1), (_MMAP_MAX, 0), (_ARENA_MAX, 1)):
            ctypes.CDLL(None).mallopt(option, value)


def release_memory() -> None:
    """Each of Arrow's threads would keep what it has freed, and more with every frame."""
    pyarrow.default_memory_pool().release_unused()
