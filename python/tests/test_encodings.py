"""A byte that is not UTF-8 does no harm in a comment, and is refused in data."""

import gzip
from pathlib import Path

import pytest
from fuzzing import SAMPLES

from martensite.io.files import text_of
from martensite.io.series import Series
from martensite.io.thermo import read_tables


def read(name, content):
    Path(name).write_bytes(content)
    if name.endswith(".log"):
        return read_tables(Path(name))
    return [
        (frame.box.cell.tolist(), {key: own.tolist() for key, own in frame.parse().items()})
        for frame in Series.of(name).frames()
    ]


def changed(name, old, new):
    assert old in SAMPLES[name]
    return SAMPLES[name].replace(old, new, 1)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("a.dump", b"ITEM: BOX", b"# in \xc5\nITEM: BOX"),
        ("a.xyz", b"Lattice", b'note="in \xc5" Lattice'),
        ("a.data", b"t\n", b"in \xc5\n"),
        ("a.data", b"xhi", b"xhi # in \xc5"),
        ("a.data", b"2 1 1.6 1.6 1.6", b"2 1 1.6 1.6 1.6 # in \xc5"),
        ("XDATCAR", b"Ti\n1.0", b"in \xc5\n1.0 ! in \xc5"),
        ("a.log", b" 5  2", b"3.3 \xc5\n 5  2"),
    ],
)
def test_a_comment_may_be_in_latin_1(name, old, new):
    assert read(name, changed(name, old, new)) == read(name, SAMPLES[name])


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("a.dump", b"element", b"\xe9l\xe9ment"),
        ("a.dump", b"Ni", b"N\xed"),
        ("a.dump", b"1.662", b"1.662\xa0"),
        ("a.dump", b"ITEM: TIMESTEP", b"ITEM: UNITS\nm\xe9tal\nITEM: TIMESTEP"),
        ("a.bin", b"id x y z", b"\xedd x y z"),
        ("a.xyz", b":a:", b":\xe5:"),
        ("a.xyz", b"Ti 0", b"T\xed 0"),
        ("a.data", b"2 1 1.6", b"2 \xe9 1.6"),
        ("a.data", b"Masses", b"Atom Type Labels\n\n1 T\xed\n\nMasses"),
        ("XDATCAR", b"Ti\n2", b"T\xed\n2"),
        ("POSCAR", b"Ti\n2", b"T\xed\n2"),
        ("a.cfg", b"Ti", b"T\xed"),
        ("a.log", b"Step  Temp", b"Step  T\xe9mp"),
        ("a.log", b" 5  2", b" 5 \xa0 2"),
    ],
)
def test_data_must_be_in_utf_8(name, old, new):
    with pytest.raises(ValueError, match=rf"{name}.* not (in )?UTF-8.* save .* as UTF-8"):
        read(name, changed(name, old, new))


def test_no_element_is_made_of_a_part_of_a_comment():
    ((_, columns),) = read("a.data", changed("a.data", b"# Ti", b"# Ni\xf1o"))
    assert "element" not in columns


def test_the_tilt_of_a_data_file_is_never_lost():
    ((cell, _),) = read("a.data", changed("a.data", b"xy xz", "xy\N{NO-BREAK SPACE}xz".encode()))
    assert cell[2] == [0, 1, 3.3]
    with pytest.raises(ValueError, match="'0 0 1 xy zx yz', which is no line of a box"):
        read("a.data", changed("a.data", b"xy xz", b"xy zx"))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("name", ["a.dump", "a.log"])
def test_utf_16_is_named(name, pack):
    with pytest.raises(ValueError, match=f"{name} is in UTF-16. Save it as UTF-8"):
        read(name, pack(SAMPLES[name].decode().encode("utf-16")))


def test_the_text_of_a_transformation():
    (path := Path("own.txt")).write_bytes(b"# in \xc5\nname F\xc3\xa9 # in \xc5\n")
    assert text_of(path) == "\nname F\xe9 \n"
    path.write_bytes(b"# a comment\nname F\xe9\n")
    with pytest.raises(ValueError, match=r"own.txt .* not UTF-8 in 'name F\\xe9'"):
        text_of(path)
