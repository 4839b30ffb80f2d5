"""The readers, on all that LAMMPS ordinarily writes. Each file must read as the plain one does."""

import bz2
import gzip
import lzma
import subprocess
import sys
import zlib
from pathlib import Path

import lz4.frame
import numpy as np
import pytest
import pyzstd

import martensite as ms
from martensite.io.frame import Frame
from martensite.io.series import Series

COLUMNS = "c_variant[*]"
SCRIPT = f"""
units metal
lattice bcc 3.324
region box prism 0 4 0 4 0 4 -1 0 1
create_box 1 box
create_atoms 1 box
mass 1 47.867
labelmap atom 1 Ti
pair_style meam/spline
pair_coeff * * Ti.meam.spline Ti
change_box all x delta 5 5 y delta -7 -7 z delta 3 3 remap units box
compute variant all bcc/hcp/variant
compute q all bcc/hcp/variant
group nobody empty
fix move all langevin/overdamped 1400 1400 0.1 3
thermo_style custom step pe {COLUMNS}
thermo 10

log plain.log
dump plain all custom 20 plain.dump id type x y z {COLUMNS}
dump scaled all custom 20 scaled.dump id type xs ys zs {COLUMNS}
dump unwrapped all custom 20 unwrapped.dump id type xsu ysu zsu {COLUMNS}
dump series all custom 20 series.*.dump id type x y z {COLUMNS}
dump untyped all custom 20 untyped.dump id x y z {COLUMNS}
dump labels all custom 20 labels.dump id typelabel element x y z {COLUMNS}
dump_modify labels colname typelabel type element Ti
dump q all custom 20 q.dump id type x y z c_q[*]
dump padded all custom 20 padded.dump id type x y z {COLUMNS}
dump_modify padded format float %14.6g format int %8d units yes time yes sort -1
dump renamed all custom 20 renamed.dump id type x y z {COLUMNS}
dump_modify renamed colname 6 Variant colname -1 cz colname x X
dump unknown all custom 20 unknown.dump id type x y z {COLUMNS}
dump_modify unknown colname x east {" ".join(f"colname {k + 6} n{k}" for k in range(21))}
dump empty nobody custom 20 empty.dump id type x y z {COLUMNS}
run 100
"""
LOGS = {
    "pre-no": "run 0 post no\nrun 100 pre no",
    "printed": 'fix note all print 5 "$(step) 1 2 3 4 5 6 7 8 9"\nrun 100',
    "printed-padded": 'fix note all print 5 "$(step:%10.0f)   1 2 3 4 5 6 7 8 9"\nrun 100',
    "halted": "variable now equal step\nfix stop all halt 1 v_now >= 100 error continue\nrun 300",
    "yaml": 'thermo_modify line yaml\nfix note all print 5 "at $(step)"\nrun 100',
    "multi": 'thermo_modify line multi format float %.9g\nfix note all print 5 "a = 1"\nrun 100',
    "renamed": "thermo_modify colname 3 first colname -1 undefined\nrun 100",
    "energy-first": f"thermo_style custom pe step {COLUMNS}\nthermo_modify line yaml\nrun 100",
    "unpadded": "thermo_modify format float %.9g format int %d\nrun 100",
}
STAGES = "run 20\nthermo_style custom step c_q[*]\nrun 10\nthermo_style one\nminimize 0 0 2 4"


@pytest.fixture(scope="module")
def folder(tmp_path_factory, lammps_program):
    folder = tmp_path_factory.mktemp("awkward")
    start = SCRIPT[: SCRIPT.index("log plain.log")]
    logs = LOGS | {"stages": STAGES}
    scripts = [SCRIPT, *(f"{start}log {name}.log\n{text}\n" for name, text in logs.items())]
    for script in scripts:
        command = [lammps_program, "-sf", "opt", "-screen", "none"]
        subprocess.run(command, input=script, text=True, cwd=folder, check=True, timeout=300)
    return folder


def assert_same_rows(history, plain):
    np.testing.assert_array_equal(history["Step"], np.arange(0, 101, 10))
    np.testing.assert_allclose(history["PotEng"], plain["PotEng"], rtol=1e-7)
    np.testing.assert_allclose(history.fractions, plain.fractions, atol=1e-7)


def assert_same_frames(frames, folder):
    plain = ms.read_frames(folder / "plain.dump")
    assert [atoms.step for atoms in frames] == list(range(0, 101, 20))
    for atoms, expected in zip(frames, plain, strict=True):
        apart = atoms.fractional_positions - expected.fractional_positions
        np.testing.assert_allclose(apart - np.rint(apart), 0, atol=2e-5)
        np.testing.assert_array_equal(atoms.labels, expected.labels)
        np.testing.assert_array_equal(atoms.c_axes, expected.c_axes)


def test_plain_positions_are_from_the_corner_of_the_box(folder):
    atoms = ms.read_dump(folder / "plain.dump", frame=0)
    expected = [[4, 0, 0], [-1, 4, 0], [0, 1, 4]]
    np.testing.assert_allclose(atoms.cell / 3.324, expected, atol=1e-12)
    np.testing.assert_allclose(atoms.positions / 1.662, np.rint(atoms.positions / 1.662), atol=1e-4)


@pytest.mark.parametrize("name", LOGS)
def test_log_has_the_rows_of_the_plain_one(folder, name):
    assert_same_rows(ms.read_log(folder / f"{name}.log"), ms.read_log(folder / "plain.log"))


def test_runs_without_setup_count_as_runs(folder):
    assert list(ms.read_log(folder / "pre-no.log", run=0)["Step"]) == [0]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: b"# r\xe9f\xe9rence \xc5\n" + text,
        lambda text: text.replace(b"\n", b"\r\n"),
        lambda text: text.replace(b"\n        50 ", b"\nWARNING: 1 2 3\nof two lines\n        50 "),
        lambda text: text[: text.index(b"Loop time")] + b"       110  -4",
        gzip.compress,
    ],
    ids=["Latin-1", "CRLF", "warning", "killed", "gzip"],
)
def test_changed_log_has_the_same_rows(folder, tmp_path, change):
    text = (folder / "plain.log").read_bytes()
    assert change(text) != text
    (tmp_path / "log").write_bytes(change(text))
    assert_same_rows(ms.read_log(tmp_path / "log"), ms.read_log(folder / "plain.log"))


@pytest.mark.parametrize(
    "name", ["scaled", "unwrapped", "series.*", "untyped", "labels", "q", "padded", "renamed"]
)
def test_dump_has_the_atoms_of_the_plain_one(folder, name):
    assert_same_frames(ms.read_frames(folder / f"{name}.dump"), folder)
    assert [ms.read_dump(folder / f"{name}.dump", frame=k).step for k in (-1, -5, 2)] == [
        100,
        20,
        40,
    ]


def test_a_position_under_another_name_must_be_named(folder):
    with pytest.raises(ValueError, match=r"no positions.*rename"):
        ms.read_dump(folder / "unknown.dump")
    assert_same_frames(ms.read_frames(folder / "unknown.dump", rename={"east": "x"}), folder)


@pytest.mark.parametrize("module", [gzip, bz2, lzma, pyzstd, lz4.frame])
def test_compressed_dump(folder, tmp_path, module):
    (tmp_path / "dump").write_bytes(module.compress((folder / "plain.dump").read_bytes()))
    assert_same_frames(ms.read_frames(tmp_path / "dump"), folder)
    assert ms.read_dump(tmp_path / "dump", frame=-2).step == 80


@pytest.mark.parametrize(
    "change",
    [
        lambda text: (
            b"# ITEM: TIMESTEP is next\n\n" + text.replace(b"ITEM: TIM", b"# a: 1\nITEM: TIM")
        ),
        lambda text: text[:-1],
        lambda text: text.replace(b"\n", b" \n"),
        lambda text: b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n"),
        lambda text: text.replace(b"\n", b"\r"),
        lambda text: text.replace(b" ", b"\t").replace(b"ITEM:\t", b"ITEM: ") + b"\n\n# end",
    ],
    ids=["comments", "no newline", "blanks", "Windows", "CR", "tabs"],
)
def test_changed_dump_has_the_same_atoms(folder, tmp_path, monkeypatch, change):
    monkeypatch.setattr("martensite.io.files.BLOCK", 4099)
    (tmp_path / "dump").write_bytes(change((folder / "plain.dump").read_bytes()))
    assert_same_frames(ms.read_frames(tmp_path / "dump"), folder)
    assert [ms.read_dump(tmp_path / "dump", frame=k).step for k in (-1, -6)] == [100, 0]


def test_a_cut_inside_the_last_number_shows_in_a_fixed_format(folder, tmp_path):
    frames = (folder / "plain.dump").read_text().splitlines()
    fixed = [
        f"{line.rpartition(' ')[0]} 0.500" if len(line.split()) == 26 else line for line in frames
    ]
    (tmp_path / "dump").write_text("\n".join(fixed)[:-1])
    with pytest.warns(UserWarning, match="step 100 is cut short"):
        assert ms.read_dump(tmp_path / "dump").step == 80


def test_a_yaml_log_keeps_the_sign_of_its_first_column(folder):
    energies = ms.read_log(folder / "energy-first.log")["PotEng"]
    np.testing.assert_allclose(energies, ms.read_log(folder / "plain.log")["PotEng"], rtol=1e-7)
    assert energies.max() < 0


def test_all_runs_that_have_the_compute_are_joined(folder):
    history = ms.read_log(folder / "stages.log", run=None)
    assert list(history["Step"]) == [0, 10, 20, 20, 30]
    assert list(np.isnan(history["PotEng"])) == [False] * 3 + [True] * 2
    np.testing.assert_allclose(history.fractions[2], history.fractions[3])
    with pytest.raises(ValueError, match="0 computes"):
        ms.read_log(folder / "stages.log")


def test_frames_without_atoms(folder):
    frames = ms.read_frames(folder / "empty.dump")
    assert [atoms.gradient.shape for atoms in frames] == [(0, 3, 3)] * 6


@pytest.mark.parametrize("block", [11, 4096])
def test_a_dump_cut_anywhere_gives_its_whole_frames(folder, tmp_path, monkeypatch, block):
    monkeypatch.setattr("martensite.io.files.BLOCK", block * 97)
    text = (folder / "plain.dump").read_bytes()
    last = text.rindex(b"ITEM: TIMESTEP")
    cuts = np.random.default_rng(5).integers(last + 400, text.rindex(b" "), 8)
    for cut in (
        *range(last + 14, last + 400, 23),
        *cuts,
        text.rindex(b"\n", 0, -1) + 1,
        text.rindex(b" "),
    ):
        (tmp_path / "dump").write_bytes(text[:cut])
        with pytest.warns(UserWarning, match="cut short"):
            assert [len(atoms.labels) for atoms in ms.iter_frames(tmp_path / "dump")] == [128] * 5
        with pytest.warns(UserWarning, match="cut short"):
            assert ms.read_dump(tmp_path / "dump").step == 80


def test_a_cut_gzip_file_gives_its_whole_frames(folder, tmp_path):
    (tmp_path / "dump").write_bytes(gzip.compress((folder / "plain.dump").read_bytes())[:-900])
    with pytest.warns(UserWarning, match="step 100 is cut short"):
        assert ms.read_dump(tmp_path / "dump").step == 80


def test_a_job_killed_after_it_flushed_its_gzip_file_loses_no_frame(folder, tmp_path):
    packer = zlib.compressobj(wbits=31)
    packed = packer.compress((folder / "plain.dump").read_bytes()) + packer.flush(zlib.Z_SYNC_FLUSH)
    (tmp_path / "dump.gz").write_bytes(packed)
    assert_same_frames(ms.read_frames(tmp_path / "dump.gz"), folder)


def test_a_name_may_keep_the_suffix_of_a_compression_that_was_undone(folder, tmp_path):
    (tmp_path / "dump.gz").write_bytes((folder / "plain.dump").read_bytes())
    assert_same_frames(ms.read_frames(tmp_path / "dump.gz"), folder)


def test_the_last_frame_is_found_without_parsing_another(folder, monkeypatch):
    parsed, parse = [], Frame.parse
    monkeypatch.setattr(Frame, "parse", lambda frame: parsed.append(frame.step) or parse(frame))
    ms.read_dump(folder / "plain.dump")
    assert parsed == [100]


def test_a_log_may_have_only_some_of_the_fractions():
    Path("log").write_text("Per MPI rank memory\nStep PotEng c_v[7]\n0 -3.5 1\n10 -4.5 0.25\n")
    history = ms.read_log("log", "v")
    assert (history["PotEng"].tolist(), history["c_v[7]"].tolist()) == ([-3.5, -4.5], [1, 0.25])
    with pytest.raises(ValueError, match=r"no column c_v\[1\*8\]"):
        _ = history.fractions


def test_a_frame_is_told_from_another_of_its_step(folder, tmp_path):
    text = (folder / "padded.dump").read_text()
    (tmp_path / "dump").write_text(2 * text)
    series = Series.of(tmp_path / "dump")
    last = series.frame(-1).parsed()
    assert [frame.is_copy_of(last) for frame in series.frames()] == [False] * 11 + [True]
    # A run knows its ends again, though it keeps only some of their columns.
    assert last.without_computes().names != last.names
    assert last.without_computes().is_copy_of(last)


def test_report_on_many_frames_needs_the_memory_of_a_few(folder, tmp_path):
    text = (folder / "plain.dump").read_text()
    header, names, body = text[text.rindex("ITEM: TIMESTEP") :].partition("c_variant[21]\n")
    frame = header.replace("\n128\n", "\n3840\n") + names + 30 * body
    script = (
        "import resource; from martensite.__main__ import main; main();"
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )

    def kilobytes(frames):
        with (tmp_path / "dump").open("w") as file:
            file.writelines([frame] * frames)
        command = [sys.executable, "-c", script, "report", folder / "plain.log", "dump"]
        return int(subprocess.check_output(command, cwd=tmp_path).split()[-1])

    # All 200 would take 160,000 kB.
    assert kilobytes(200) - kilobytes(5) < 25_000
