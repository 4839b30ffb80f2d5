"""Ends a command promptly on Ctrl-C or a job's time limit, and leaves no partial file."""

import os
import select
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..io.output import discard_unfinished

# In seconds: how long Python gets to unwind by itself.
_GRACE = 0.5


def _watch(pipe: int) -> None:
    """Python runs its handlers only once a call into LAMMPS has returned. But it writes a signal's
    number to the pipe at once. The end of the pipe says that the command is over."""
    while number := os.read(pipe, 1):
        if number[0] not in (signal.SIGINT, signal.SIGTERM):
            continue
        if not select.select([pipe], [], [], _GRACE)[0] or os.read(pipe, 1):
            discard_unfinished()
            os._exit(128 + number[0])


@contextmanager
def prompt_interrupts() -> Iterator[None]:
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    watcher = threading.Thread(target=_watch, args=(reading,), daemon=True)
    watcher.start()
    handler = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    wakeup = signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
    try:
        yield
    finally:
        signal.set_wakeup_fd(wakeup)
        signal.signal(signal.SIGTERM, handler)
        os.close(writing)
        watcher.join()
        os.close(reading)
