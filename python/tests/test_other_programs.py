"""Files as other programs write them. Each holds perfect BCC, so every atom is parent."""

import os
import struct
import subprocess
from pathlib import Path

import numpy as np
import pyarrow
import pytest
from crystals import beta, frame_text

import martensite as ms
from martensite.io.series import Series
from martensite.label import label

POSITIONS, CELL = beta(4)
COUNT = len(POSITIONS)
LATTICE = " ".join(map(str, CELL.ravel()))


def xyz(header, species="Ti", more=""):
    rows = "".join(f"{species} {x:.4f} {y:.4f} {z:.4f}{more}\n" for x, y, z in POSITIONS)
    return f"{COUNT}\n{header}\n{rows}"


def xdatcar(frames, varies=False):
    edges = "".join("".join(f"{value:12.6f}" for value in row) + "\n" for row in CELL / 2)
    head = f"Ti\n 2.0\n{edges} Ni Ti\n {COUNT // 2} {COUNT // 2}\n"
    scaled = POSITIONS @ np.linalg.inv(CELL) - (0, 11, 12)
    rows = "".join("".join(f"{value:12.8f}" for value in row) + "\n" for row in scaled)
    return "".join(
        head * (varies or k == 0) + f"Direct configuration={k + 1:6d}\n{rows}"
        for k in range(frames)
    )


def labelled(name, text=None):
    if text is not None:
        Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    label(name, "out.dump")
    return ms.read_frames("out.dump")


def assert_all_parent(frames, count=1):
    assert [list(atoms.labels) for atoms in frames] == [[0] * COUNT] * count


@pytest.mark.parametrize(
    "header",
    [
        f'lattice="{LATTICE}" properties=species:S:1:pos:R:3',
        f'pbc="T T T" LATTICE = " {LATTICE} " Properties=Species:S:1:Pos:R:3',
        f"Lattice={CELL.tolist()} pbc=[True, True, True]",
    ],
)
def test_the_keys_of_extended_xyz_have_any_case(header):
    assert_all_parent(labelled("in.xyz", xyz(header)))


def test_the_columns_of_extended_xyz_are_kept():
    header = f'Lattice="{LATTICE}" Properties=species:S:1:pos:R:3:held:L:1:v:R:2 Step=70'
    (atoms,) = labelled("model.txt", xyz(header, "TI", " T 0.5 -2"))
    assert atoms.step == 70
    found = [set(atoms[name]) for name in ("element", "held", "v[1]", "v[2]")]
    assert found == [{"Ti"}, {1}, {0.5}, {-2}]


def test_an_xyz_may_give_its_cell_as_vectors():
    vectors = "".join(f"VEC{k} {a} {b} {c}\n" for k, (a, b, c) in enumerate(CELL, 1))
    assert_all_parent(labelled("in.xyz", 2 * (xyz("") + vectors)), 2)


def test_dump_xyz_with_numeric_types_has_no_cell():
    with pytest.warns(UserWarning, match="has no cell"):
        (atoms,) = labelled("in.xyz", xyz(" Atoms. Timestep: 400", "2"))
    assert (atoms.step, set(atoms["type"]), atoms.periodic) == (400, {2}, (False,) * 3)
    assert set(atoms.labels[np.linalg.norm(POSITIONS - POSITIONS.mean(axis=0), axis=1) < 2]) == {0}


@pytest.mark.parametrize("varies", [False, True])
def test_the_numbers_of_an_xdatcar_may_run_together(varies):
    text = xdatcar(3, varies)
    assert "0-11.0" in text
    frames = labelled("XDATCAR", text)
    assert_all_parent(frames, 3)
    assert list(frames[2]["element"]) == ["Ni"] * (COUNT // 2) + ["Ti"] * (COUNT // 2)
    np.testing.assert_allclose(frames[2].cell, CELL)


@pytest.mark.parametrize(
    ("name", "text"),
    [("in.xyz", 3 * xyz(f'Lattice="{LATTICE}"')), ("XDATCAR", xdatcar(3, True))],
    ids=["xyz", "XDATCAR"],
)
def test_a_file_cut_anywhere_gives_its_whole_frames(name, text):
    start = 2 * len(text) // 3
    for cut in (*range(start + 1, start + 300, 7), *range(len(text) - 60, len(text) - 1)):
        Path(name).write_text(text[:cut])
        with pytest.warns(UserWarning, match="frame 3 is cut short"):
            assert [frame.count for frame in Series.of(name).frames()] == [COUNT] * 2


@pytest.mark.parametrize("scale", [1.7, 10])
def test_a_cfg_has_its_length_scale(scale):
    edges = "".join(f"H0({k},{k}) = {CELL[0, 0] / scale} A\n" for k in (1, 2, 3))
    rows = "".join(f"47.9 Ti {x} {y} {z} 0 0 0\n" for x, y, z in POSITIONS / CELL[0, 0])
    head = f"Number of particles = {COUNT}\nA = {scale} Angstrom (basic length-scale)\n"
    frames = labelled("in.cfg", head + edges + rows)
    assert_all_parent(frames)
    np.testing.assert_allclose(frames[0].cell, CELL)


@pytest.mark.parametrize("is_extended", [True, False])
def test_the_species_of_a_cfg_need_not_be_elements(is_extended):
    species = ["Type2", "Ti"] * (COUNT // 2)
    head = f"Number of particles = {COUNT}\n# in \xc5\n"
    head += "".join(f"H0({k},{k}) = {CELL[0, 0]} A\n" for k in (1, 2, 3))
    head += ".NO_VELOCITY.\nentry_count = 4\nauxiliary[0] = q\n" * is_extended
    line = "47.9\n{}\n{} {} {} 0.5\n" if is_extended else "47.9 {} {} {} {} 0 0 0\n"
    rows = (line.format(own, *x) for own, x in zip(species, POSITIONS / CELL[0, 0], strict=True))
    frames = labelled("in.cfg", (head + "".join(rows)).encode("latin-1"))
    assert_all_parent(frames)
    assert list(frames[0]["element"]) == species
    np.testing.assert_allclose(frames[0].positions, POSITIONS, atol=1e-9)


def test_a_lone_frame_without_ids_is_numbered_in_its_order():
    text = frame_text(0, beta(4), id=[2] * COUNT).replace("ATOMS id", "ATOMS type")
    frames = labelled("in.dump", text)
    assert_all_parent(frames)
    np.testing.assert_array_equal(frames[0]["id"], np.arange(COUNT) + 1)
    np.testing.assert_array_equal(frames[0].positions, POSITIONS)
    assert Series.of("in.dump").frame(-1).again().names == ["id", "type", "x", "y", "z"]
    with pytest.raises(ValueError, match="no column id"):
        labelled("in.dump", 2 * text)


@pytest.mark.parametrize("note", ["energy = 0.5\n", "the energy is 0.5\n\n7 0.5\n", "done"])
def test_text_may_follow_the_atoms_of_a_dump(note):
    text = frame_text(0, beta(4)) + note.rstrip() + "\n" + frame_text(5, beta(4)) + note
    assert_all_parent(labelled("in.dump", text), 2)


@pytest.mark.parametrize("count", [COUNT - 1, COUNT + 1])
def test_text_after_the_atoms_does_not_hide_a_false_count(count):
    text = frame_text(0, beta(4)).replace(f"\n{COUNT}\n", f"\n{count}\n")
    with pytest.raises(ValueError, match="has 3 values"):
        labelled("in.dump", text + "energy = 0.5\n")


def test_text_and_columns_of_one_name_are_kept():
    words = {"element": ["Ti#1", "Ti#2"] * (COUNT // 2), "note": ['2a"b'] * COUNT}
    text = frame_text(0, beta(4), **words, q=[1] * COUNT, r=[2] * COUNT).replace(" q r", " q q")
    (atoms,) = labelled("in.dump", text.replace(" 1 2\n", " 1 2 # a comment\n", 1))
    assert {name: list(atoms[name]) for name in words} == words
    assert (set(atoms["q"]), set(atoms["q 2"]), set(atoms["type"])) == ({1}, {2}, {1, 2})
    assert "element note q q\n" in Path("out.dump").read_text()


@pytest.mark.parametrize("codec", ["zstd", "lz4"])
def test_members_of_a_compressed_file_follow_each_other(codec):
    packed = [pyarrow.compress(frame_text(k, beta(4)).encode(), codec, True) for k in range(3)]
    assert_all_parent(labelled("in.dump.zst", b"".join(packed)), 3)
    assert_all_parent(labelled("in.dump.zst", b"".join(packed)[:-200]), 2)


SCRIPT = """
units metal
lattice bcc 3.324 origin 0.1 0.1 0.1
region box {region}
create_box 1 box
create_atoms 1 box
mass 1 47.867
change_box all x delta 5 5 remap units box
dump text all custom 5 text.dump id type x y z
dump_modify text format float %.17g
dump custom all custom 5 custom.bin id type x y z
dump_modify custom units yes time yes
dump atom all atom 5 atom.bin
dump ranks all custom 5 rank.%.dump id type x y z
dump both all custom 5 both.*.%.bin id type x y z
dump cfg all cfg 5 unwrapped.*.cfg mass type xsu ysu zsu id
run 10
"""


@pytest.fixture(scope="module", params=["block 0 4 0 4 0 4", "prism 0 4 0 4 0 4 -1 0 1"])
def written(request, tmp_path_factory, lammps_program):
    folder = tmp_path_factory.mktemp("written")
    (folder / "in").write_text(SCRIPT.format(region=request.param))
    command = ["mpiexec", "-n", "3", lammps_program, "-in", "in", "-screen", "none"]
    # Python's own copy of the environment lacks what a LAMMPS in this process has added for MPI.
    subprocess.run(command, cwd=folder, env=os.environ, check=True, timeout=300, input=b"")
    return folder


@pytest.mark.parametrize(
    "name", ["custom.bin", "atom.bin", "rank.%.dump", "both.*.%.bin", "unwrapped.*.cfg"]
)
def test_what_lammps_writes_is_read_as_its_text_dump(written, name):
    plain, frames = labelled(written / "text.dump"), labelled(written / name)
    assert_all_parent(frames, 3)
    for atoms, expected in zip(frames, plain, strict=True):
        assert atoms.step == expected.step or name.endswith("cfg")
        np.testing.assert_allclose(atoms.cell, expected.cell, atol=1e-3)
        np.testing.assert_allclose(atoms.positions, expected.positions, atol=1e-3)
    assert ("ITEM: UNITS\nmetal" in Path("out.dump").read_text()) == (name == "custom.bin")


def test_a_binary_dump_that_is_cut_or_damaged(written):
    whole = (written / "custom.bin").read_bytes()
    with pytest.warns(UserWarning, match="cut short"):
        assert_all_parent(labelled("in.bin", whole[:-9]), 2)
    with pytest.raises(ValueError, match="damaged"):
        labelled("in.bin", whole.replace(struct.pack("q", COUNT), struct.pack("q", 10**9), 1))


def test_a_rank_that_lacks_a_frame_or_its_file(written):
    for rank in range(3):
        text = (written / f"rank.{rank}.dump").read_text()
        Path(f"rank.{rank}.dump").write_text(text[: text.rindex("ITEM: TIMES")] if rank else text)
    with pytest.warns(UserWarning, match="step 10 is cut short"):
        assert_all_parent(labelled("rank.%.dump"), 2)
    Path("rank.1.dump").unlink()
    with pytest.raises(ValueError, match="lacks the file of rank 1"):
        labelled("rank.%.dump")
