"""Damages small files of every format at random. A reader may refuse one, and do nothing else.

usage: fuzzing.py [ROUNDS [SEED]]
"""

import gzip
import random
import struct
import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pyarrow
from crystals import beta, frame_text

from martensite.analysis.configuration import Configuration
from martensite.io.dump_writer import write_frame
from martensite.io.series import Series
from martensite.io.thermo import read_tables

WORDS = (
    *b'-1 0 1e999 nan - # " = : x 1,5 \0 \xff \xc2\xb2 2000000000 ITEM:'.split(),
    *(b"", b"\n", b"\r", b"9" * 30, b"ITEM: ATOMS", b"VEC1 1"),
)
ROWS = "".join(f"{x} {y} {z}\n" for x, y, z in beta(1)[0])


def _binary():
    head = struct.pack("<q8s2i2q7i", -8, b"DUMPATOM", 1, 2, 7, 2, *[0] * 7)
    names, rows = b"id x y z", np.column_stack([(1, 2), beta(1)[0]])
    box = struct.pack("<6d2ibi", *(0, 3.3) * 3, 4, 0, 0, len(names))
    return head + box + names + struct.pack("<2i", 1, 8) + rows.tobytes()


DUMP = (frame_text(0, beta(1), element=["Ti", "Ni"]) + frame_text(5, beta(1))).encode()
VASP = "Ti\n1.0\n3.3 0 0\n0 3.3 0\n0 0 3.3\nTi\n2\n"
SAMPLES = {
    "a.dump": DUMP,
    "a.dump.gz": gzip.compress(DUMP, mtime=0),
    "a.dump.zst": pyarrow.compress(DUMP, "zstd", True),
    "a.bin": 2 * _binary(),
    "a.xyz": 2
    * b'2\nLattice="3.3 0 0 0 3.3 0 0 0 3.3" Properties=species:S:1:pos:R:3:a:L:1 pbc="T T F" '
    b'Origin="0 0 1"\nTi 0 0 0 T\nTi 1.6 1.6 1.6 F\n',
    "plain.xyz": b"2\nAtoms. Timestep: 5\n1 0 0 0\n2 1.6 1.6 1.6\n",
    "XDATCAR": (VASP + 2 * f"Direct configuration= 1\n{ROWS}").encode(),
    "POSCAR": f"{VASP}Direct\n{ROWS}".encode(),
    "a.cfg": b"Number of particles = 1\nA = 2 Angstrom\nH0(1,1) = 3 A\nH0(2,2) = 3 A\n"
    b"H0(3,3) = 3 A\n47.9 Ti 0 0 0 0 0 0\n",
    "a.data": b"t\n\n2 atoms\n1 atom types\n0 3.3 xlo xhi\n0 3.3 ylo yhi\n0 3.3 zlo zhi\n"
    b"0 0 1 xy xz yz\n\nMasses\n\n1 47.9 # Ti\n\nAtoms\n\n1 1 0 0 0\n2 1 1.6 1.6 1.6\n",
    "a.log": b"Per MPI rank memory\n Step  Temp\n 0  1\n 5  2\nLoop time of\nkeywords: ['Step']\n"
    b"  - [1, ]\n------ Step 1 ----- CPU = 0\nTemp = 1\n",
}


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data) + 1)
        end = at + chance.choice((0, 1, 1, 3, 20))
        new = chance.choice((chance.choice(WORDS), chance.randbytes(1), 2 * data[at:end]))
        data = data[:at] if chance.random() < 0.1 else data[:at] + new + data[end:]
    return data


def read(path):
    if path.suffix == ".log":
        return len(read_tables(path))
    series, count = Series.of(path), 0
    for count, frame in enumerate(series.frames(), 1):  # noqa: B007
        frame.parse()
        Configuration.of(frame.again(), None)
        if set("xyz") <= set(frame.names):
            types = {} if "type" in frame.names else {"type": np.ones(frame.count, int)}
            write_frame(pyarrow.BufferOutputStream(), frame, types, {}, None)
    series.frame(-1)
    return count


def fuzz(name, rounds, seed, folder):
    """How many of the damaged files were still read."""
    path, chance, taken = folder / name, random.Random(seed), 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path.write_bytes(SAMPLES[name])
        assert read(path) > 0
        for _ in range(rounds):
            path.write_bytes(data := damaged(SAMPLES[name], chance))
            try:
                with suppress(ValueError):
                    taken += read(path) > 0
            except Exception as error:
                raise AssertionError(f"{name} with {data!r}") from error
    return taken


if __name__ == "__main__":
    rounds, seed = (*map(int, sys.argv[1:]), *(20_000, 1)[len(sys.argv) - 1 :])
    with tempfile.TemporaryDirectory() as scratch:
        for sample in SAMPLES:
            print(f"{sample}: {fuzz(sample, rounds, seed, Path(scratch))} of {rounds} were read")
