"""Damaged files, files past the limits, full disks and interrupts."""

import gzip
import signal
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from crystals import alpha, beta, write_dump
from fuzzing import SAMPLES, fuzz

import martensite as ms
from martensite.analysis.configuration import Configuration
from martensite.io.series import Series

MEGABYTE = 1 << 20


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_or_refused(name, tmp_path):
    assert fuzz(name, 150, 7, tmp_path) > 0 or name.endswith((".gz", ".zst"))


def repeated(start, piece, megabytes=300):
    """Gzip's members may follow each other."""
    return gzip.compress(start) + megabytes * gzip.compress(piece * (MEGABYTE // len(piece)))


def with_count(name, old, count):
    return SAMPLES[name].replace(old % 2, old % count, 1)


DATA_START = SAMPLES["a.data"].partition(b"Masses")[0]
PAST_THE_LIMITS = {
    "line.dump.gz": (lambda: repeated(b"ITEM: TIMESTEP\n", b"0"), "line of more than 1 MB"),
    "line.xyz.gz": (lambda: repeated(b"2\n", b"a"), "line of more than 1 MB"),
    "header.dump.gz": (lambda: repeated(b"ITEM: TIMESTEP\n", b"0\n"), "16 MB of header"),
    "blank.dump.gz": (lambda: repeated(SAMPLES["a.dump"], b"\n"), "16 MB of header"),
    "blank.data.gz": (lambda: repeated(DATA_START, b"\n"), "16 MB of header"),
    "comments.data.gz": (lambda: repeated(DATA_START, b"# a comment\n"), "16 MB of header"),
    "blank.xyz.gz": (lambda: repeated(b"2\n\n", b"\n"), "16 MB of header"),
    "unknown.gz": (lambda: repeated(b"title\n", b"a\n"), "500 times its size"),
    "atoms.dump.gz": (lambda: repeated(SAMPLES["a.dump"], b"1 0 0 0\n"), "500 times its size"),
    "huge.xyz": (lambda: with_count("a.xyz", b"%d\nL", 10**12), "the limit is 2147483647"),
    "false.xyz": (lambda: with_count("a.xyz", b"%d\nL", 10**9), "count is false"),
    "negative.xyz": (lambda: with_count("a.xyz", b"%d\nL", -2), "negative"),
    "negative.dump": (lambda: with_count("a.dump", b"ATOMS\n%d", -2), "negative"),
    "negative.data": (lambda: with_count("a.data", b"%d atoms", -2), "negative"),
    "false.data": (lambda: with_count("a.data", b"%d atoms", 10**9), "whole lines"),
    "XDATCAR": (lambda: with_count("XDATCAR", b"Ti\n%d", 10**9), "counts of atoms are false"),
    "POSCAR": (lambda: with_count("POSCAR", b"Ti\n%d", 10**9), "cut short"),
    "false.cfg": (lambda: SAMPLES["a.cfg"].replace(b"= 1", b"= 1000000000"), "cut short"),
}


@pytest.mark.parametrize("name", PAST_THE_LIMITS)
def test_a_file_past_a_limit_is_refused_in_little_memory(name):
    content, message = PAST_THE_LIMITS[name]
    Path(name).write_bytes(content())
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=message):
            list(Series.of(name).frames())
        assert tracemalloc.get_traced_memory()[1] < 100 * MEGABYTE
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("pbc", [True, (True, True, False)])
def test_a_skewed_basis_is_reduced(pbc):
    positions, cell = alpha()
    skewed = np.array([[1, 0, 0], [37, 1, 0], [-23, 41, 1]]) @ cell
    placed = Configuration.in_memory((positions, skewed, pbc), None, "atoms").placed().cell
    assert np.linalg.norm(placed, axis=1).prod() < 1.1 * np.linalg.det(placed)
    plain, found = (ms.analyse((positions, own, pbc), (*beta(), pbc)) for own in (cell, skewed))
    np.testing.assert_array_equal(found.labels, plain.labels)
    np.testing.assert_allclose(found.gradient, plain.gradient, atol=1e-5)


ON_A_SMALL_DISK = """
import resource
from martensite.__main__ import main
resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))
main()
"""


def test_a_full_disk_is_named_and_leaves_the_old_output():
    Path("out.dump").write_text("old")
    write_dump("in.dump", beta(16))
    words = [sys.executable, "-c", ON_A_SMALL_DISK, "label", "in.dump", "-o", "out.dump"]
    done = subprocess.run(words, capture_output=True, text=True, timeout=120, check=False)
    assert "out.dump: the disk is full" in done.stderr
    assert sorted(path.name for path in Path().iterdir()) == ["in.dump", "out.dump"]
    assert Path("out.dump").read_text() == "old"


# It stands for a long call into LAMMPS: it does not return, whatever signal comes.
STUCK = """
import ctypes, pathlib, signal
from martensite.commands.interrupts import prompt_interrupts
from martensite.io.output import whole_or_nothing
signal.signal(signal.SIGINT, signal.default_int_handler)
lock, library = ctypes.create_string_buffer(64), ctypes.CDLL(None)
with prompt_interrupts(), whole_or_nothing(pathlib.Path("out.dump")) as out:
    print(flush=True)
    library.pthread_mutex_lock(lock), library.pthread_mutex_lock(lock)
"""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_ends_a_call_that_does_not_return(number):
    with subprocess.Popen([sys.executable, "-c", STUCK], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        time.sleep(0.2)
        assert len(list(Path().iterdir())) == 1
        process.send_signal(number)
        try:
            assert process.wait(60) == 128 + number
        finally:
            process.kill()
    assert list(Path().iterdir()) == []
